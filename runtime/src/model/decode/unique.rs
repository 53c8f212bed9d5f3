//! Finds equal items of a list, in time that is linear however such lists nest.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::RandomState;
use foldhash::{HashMap, HashSet};
use specus_common::{Json, Number};

use super::reader::Reader;
use crate::model::canonical;

/// The items of one list so far.
pub(super) type Items<'a> = HashSet<Item<'a>>;

/// JSON text, with a digest that equal values share.
pub(super) struct Item<'a> {
    digest: u64,
    text: Cow<'a, str>,
}

impl Hash for Item<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest);
    }
}

/// A digest only rules equality out. Where two are the same, the values decide.
impl PartialEq for Item<'_> {
    fn eq(&self, other: &Self) -> bool {
        let spelled = |text| Json::parse(text).map_or_else(|_| text.to_owned(), |value| canonical(&value));
        self.digest == other.digest && spelled(&self.text) == spelled(&other.text)
    }
}

impl Eq for Item<'_> {}

/// Makes digests. Its key is random, so a client cannot choose values that collide.
#[derive(Default)]
pub(super) struct Digests {
    key: RandomState,
    /// The length and digest of the item at an address, for the item that holds its list.
    known: HashMap<usize, (usize, u64)>,
}

impl Digests {
    /// Takes text that the decoder has read, which so is well-formed and within the limit on depth.
    pub(super) fn item<'a>(&mut self, text: Cow<'a, str>) -> Item<'a> {
        const WORTH_KEEPING: usize = 128;
        let digest = self.value(&mut Reader::new(&text)).unwrap_or_default();
        if matches!(text, Cow::Borrowed(_)) && text.len() >= WORTH_KEEPING {
            self.known.insert(text.as_ptr().addr(), (text.len(), digest));
        }
        Item { digest, text }
    }

    fn value(&self, reader: &mut Reader<'_>) -> Option<u64> {
        let first = reader.peek()?;
        Some(match first {
            b'[' | b'{' => self.container(reader, first)?,
            b'"' => self.key.hash_one(reader.string().ok()?),
            _ if reader.eat_all(b"true") || reader.eat_all(b"false") || reader.eat_all(b"null") => {
                first.into()
            }
            _ => {
                let number = reader.number().ok()?.exact().unwrap_or(Number::Float(f64::INFINITY));
                self.key.hash_one(number.as_integer().ok_or_else(|| number.as_f64().to_bits()))
            }
        })
    }

    fn container(&self, reader: &mut Reader<'_>, open: u8) -> Option<u64> {
        if let Some((length, digest)) = self.known.get(&(reader.text.as_ptr().addr() + reader.at)) {
            reader.at += length;
            return Some(*digest);
        }
        reader.at += 1;
        let mut digest = 0_u64;
        while !reader.eat(if open == b'[' { b']' } else { b'}' }) {
            let first = self.value(reader)?;
            digest = match reader.eat(b':') {
                // A sum, since the order of properties does not count.
                true => digest.wrapping_add(self.key.hash_one((first, self.value(reader)?))),
                false => self.key.hash_one((digest, first)),
            };
            reader.eat(b',');
        }
        Some(self.key.hash_one((open, digest)))
    }
}
