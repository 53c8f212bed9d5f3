//! Finds equal items of a list, in time that is linear however such lists nest.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::quality::RandomState;
use foldhash::{HashMap, HashSet};
use specus_common::Number;

use super::{Decoded, Decoder, Place, costs};
use crate::model::Encode;
use specus_common::json::Reader;

/// The JSON text of each item of one list so far, with a digest that equal values share.
#[derive(Default)]
pub(super) struct Items<'a> {
    all: Vec<(u64, Cow<'a, str>)>,
    /// A table of the texts as well would outgrow the cache sooner.
    digests: HashSet<u64>,
}

impl<'a> Decoder<'a> {
    /// Adds the item that was just read to those of its list, and refuses it if it is not new.
    pub(super) fn note_item(
        &mut self,
        items: &mut Items<'a>,
        start: Place<'a>,
        value: Option<&dyn Encode>,
    ) -> Decoded<()> {
        const WORTH_KEEPING: usize = 128;
        let text = self.text_of(start, value);
        let digests = self.digests.get_or_insert_default();
        // The decoder has read the text, which so is well-formed and within the limit on depth.
        let mut steps = costs::KEY;
        let digest = digests.value(&mut Reader::new(&text), &mut steps).unwrap_or_default();
        if matches!(text, Cow::Borrowed(_)) && text.len() >= WORTH_KEEPING {
            digests.known.insert(text.as_ptr().addr(), (text.len(), digest));
            self.remember()?;
        }
        self.spend(steps)?;
        // A digest only rules equality out. Where two are the same, the values decide.
        if !items.digests.insert(digest) {
            self.spend(items.all.len())?;
            for (_, known) in items.all.iter().filter(|(other, _)| *other == digest) {
                if self.are_equal(known, &text)? {
                    return Err(self.refuse("must differ from the other items"));
                }
            }
        }
        items.all.push((digest, text));
        Ok(())
    }

    fn are_equal(&mut self, one: &str, other: &str) -> Decoded<bool> {
        if one == other {
            return Ok(true);
        }
        let mark = self.mark();
        let (one, other) = (self.tree_of(one)?, self.tree_of(other)?);
        self.drop_since(mark);
        Ok(one.is_some() && one == other)
    }
}

/// Makes digests. Its key is random, so a client cannot choose values that collide.
#[derive(Default)]
pub(super) struct Digests {
    key: RandomState,
    /// The length and digest of the item at an address, for the item that holds its list.
    known: HashMap<usize, (usize, u64)>,
}

impl Digests {
    fn value(&self, reader: &mut Reader<'_>, steps: &mut usize) -> Option<u64> {
        let start = reader.at;
        let first = reader.peek()?;
        *steps += 2 * costs::VALUE;
        let digest = match first {
            b'[' | b'{' => return self.container(reader, first, steps),
            b'"' => self.key.hash_one(reader.string().ok()?),
            _ if reader.eat_all(b"true") || reader.eat_all(b"false") || reader.eat_all(b"null") => {
                first.into()
            }
            _ => {
                let number = reader.number().ok()?.exact().unwrap_or(Number::Float(f64::INFINITY));
                self.key.hash_one(number.as_integer().ok_or_else(|| number.as_f64().to_bits()))
            }
        };
        *steps += reader.at - start;
        Some(digest)
    }

    fn container(&self, reader: &mut Reader<'_>, open: u8, steps: &mut usize) -> Option<u64> {
        if let Some((length, digest)) = self.known.get(&(reader.text.as_ptr().addr() + reader.at)) {
            reader.at += length;
            return Some(*digest);
        }
        reader.at += 1;
        let mut digest = 0_u64;
        while !reader.eat(if open == b'[' { b']' } else { b'}' }) {
            let first = self.value(reader, steps)?;
            digest = match reader.eat(b':') {
                // A sum, since the order of properties does not count.
                true => digest.wrapping_add(self.key.hash_one((first, self.value(reader, steps)?))),
                false => self.key.hash_one((digest, first)),
            };
            reader.eat(b',');
        }
        Some(self.key.hash_one((open, digest)))
    }
}
