//! Steps through either source of values in the same way.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::HashSet;

use super::{Decoded, Decoder, Invalid, Node, costs};
use crate::model::Kinds;
use specus_common::json::{Malformed, Reader};

/// What the next value is.
#[derive(Clone, Copy)]
pub(in crate::model) enum Next<'a> {
    Of(Kinds),
    /// Text, which can be read as several kinds.
    Text(&'a str),
}

/// The members of an object or array that are still to be read.
pub(super) enum Members<'a> {
    Json { first: bool },
    Entries(std::slice::Iter<'a, (Cow<'a, str>, Node<'a>)>),
    Items(std::slice::Iter<'a, Node<'a>>),
    Indexed(std::vec::IntoIter<&'a Node<'a>>),
}

/// The keys of one object so far. Few objects have enough to be worth hashing.
#[derive(Default)]
pub(super) struct Keys<'a> {
    /// The first that have no escapes, which then need no allocation.
    first: [&'a str; 8],
    first_count: usize,
    rest: Vec<Cow<'a, str>>,
    /// Of the rest, once they are many. A table of the keys themselves would outgrow the cache sooner.
    digests: Option<HashSet<u64>>,
    /// The memory that was taken for them since.
    held: usize,
}

impl<'a> Keys<'a> {
    fn len(&self) -> usize {
        self.first_count + self.rest.len()
    }

    #[inline]
    fn is_among_first(&self, key: &str) -> bool {
        self.first.iter().take(self.first_count).any(|known| *known == key)
    }

    pub(super) fn contains(&self, key: &str) -> bool {
        self.is_among_first(key)
            || self.digests.as_ref().is_none_or(|digests| digests.contains(&digests.hasher().hash_one(key)))
                && self.rest.iter().any(|known| known == key)
    }

    /// Adds a key, and says whether it is new.
    #[inline]
    fn insert(&mut self, key: Cow<'a, str>) -> bool {
        match (self.is_among_first(&key), self.first.get_mut(self.first_count), key) {
            (true, ..) => false,
            (false, Some(free), Cow::Borrowed(key)) if self.rest.is_empty() => {
                (*free, self.first_count) = (key, self.first_count + 1);
                true
            }
            (.., key) => self.insert_further(key),
        }
    }

    fn insert_further(&mut self, key: Cow<'a, str>) -> bool {
        const FEW: usize = 8;
        let note = |digests: &mut HashSet<u64>, key: &str| digests.insert(digests.hasher().hash_one(key));
        if self.digests.is_none() && self.rest.len() == FEW {
            let digests = self.digests.insert(HashSet::default());
            self.rest.iter().for_each(|key| _ = note(digests, key));
        }
        // A digest only rules equality out.
        let is_new = self.digests.as_mut().is_some_and(|it| note(it, &key)) || !self.rest.contains(&key);
        if is_new {
            self.rest.push(key);
        }
        is_new
    }
}

pub(super) const REPEATED: &str = "is given more than once";

impl<'a> Decoder<'a> {
    /// Adds a key to those of its object, and says whether it is new.
    #[inline]
    pub(super) fn note_key(&mut self, keys: &mut Keys<'a>, key: Cow<'a, str>) -> Decoded<bool> {
        if keys.digests.is_some() {
            self.spend(costs::KEY)?;
            keys.held += self.take_measured(costs::TABLE_ENTRY)?;
        } else {
            self.budget.count(costs::VALUE + keys.len());
        }
        let is_new = keys.insert(key);
        if !is_new {
            self.spend(2 * keys.len())?;
        }
        Ok(is_new)
    }

    /// Gives back the memory of an object's keys.
    #[inline]
    pub(super) fn drop_keys(&mut self, keys: Keys<'a>) {
        self.budget.release(keys.held);
    }

    #[cold]
    pub(super) fn malformed(&mut self, _: Malformed) -> Invalid {
        if self.at.reader.rest().is_empty() {
            return self.halt("is not valid JSON: it ends too early");
        }
        self.halt(format!("is {}", self.at.reader.error()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn expect(&mut self, byte: u8) -> Decoded<()> {
        if self.at.reader.eat(byte) { Ok(()) } else { Err(self.malformed(Malformed)) }
    }

    #[inline]
    pub(super) fn end(&mut self) -> Decoded<()> {
        self.at.reader.end().map_err(|fault| self.malformed(fault))
    }

    /// Makes a node the next value.
    #[inline]
    pub(super) fn enter(&mut self, node: &'a Node<'a>) -> Decoded<()> {
        match node {
            Node::Json(text) => return self.enter_json(text),
            Node::Text(text) => self.budget.count(text.len()),
            // Its keys may be looked over for the indices of a list.
            Node::Map(entries) => self.budget.count(entries.len() * costs::VALUE),
            _ => {}
        }
        self.at.node = Some(node);
        Ok(())
    }

    /// Makes JSON text within a tree the next value. Nothing later looks past its end, so this does.
    fn enter_json(&mut self, text: &'a str) -> Decoded<()> {
        (self.at.node, self.at.reader) = (None, Reader::new(text));
        self.spend(text.len() * 2)?;
        self.skip().and_then(|()| self.end())?;
        self.at.reader.at = 0;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::model) fn next(&mut self) -> Decoded<Next<'a>> {
        Ok(Next::Of(match self.at.node {
            None => self.kind_in_text().ok_or_else(|| self.malformed(Malformed))?,
            Some(Node::Text(text) | Node::Json(text)) => return Ok(Next::Text(text)),
            Some(Node::Null) => Kinds::NULL,
            Some(Node::List(_)) => Kinds::ARRAY,
            Some(Node::Map(_)) => Kinds::OBJECT,
            Some(Node::File(_)) => Kinds::STRING,
        }))
    }

    /// The kind of the next value of JSON text, going by its first byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn kind_in_text(&mut self) -> Option<Kinds> {
        Some(match self.at.reader.peek()? {
            b'"' => Kinds::STRING,
            b'{' => Kinds::OBJECT,
            b'[' => Kinds::ARRAY,
            b'-' | b'0'..=b'9' => Kinds::NUMBER,
            b't' | b'f' => Kinds::BOOLEAN,
            b'n' => Kinds::NULL,
            _ => return None,
        })
    }

    /// Refuses the next value for its kind, unless it is not even JSON.
    #[cold]
    pub(in crate::model) fn mismatch(&mut self, detail: &'static str) -> Invalid {
        if !self.quiet && self.skip().is_ok() {
            self.refuse(detail);
            self.mismatched = true;
        }
        Invalid
    }

    /// Where this value was refused for its kind, adds that null would have done.
    #[cold]
    pub(in crate::model) fn or_null(&mut self) -> Invalid {
        if std::mem::take(&mut self.mismatched)
            && !self.halted
            && let Some(fault) = self.faults.last_mut().filter(|fault| fault.place().is_empty())
        {
            fault.detail += ", or null";
        }
        Invalid
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, members: Members<'a>) -> Decoded<Members<'a>> {
        self.deepen().map(|()| members)
    }

    /// Goes into an object or an array.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn deepen(&mut self) -> Decoded<()> {
        self.at.depth += 1;
        if self.at.depth > self.reading.max_depth {
            return Err(self.too_deep());
        }
        self.descend()
    }

    #[cold]
    fn too_deep(&mut self) -> Invalid {
        self.halt(format!("is nested more than {} levels deep", self.reading.max_depth))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_object(&mut self) -> Decoded<Members<'a>> {
        match self.at.node {
            None if self.at.reader.eat(b'{') => self.open(Members::Json { first: true }),
            Some(Node::Map(entries)) => self.open(Members::Entries(entries.iter())),
            _ => self.open_other_object(),
        }
    }

    #[cold]
    fn open_other_object(&mut self) -> Decoded<Members<'a>> {
        if let Some(Node::Text(text)) = self.at.node
            && text.starts_with('{')
            && Reader::is_json(text)
        {
            self.enter_json(text)?;
            return self.open_object();
        }
        Err(self.mismatch("must be an object"))
    }

    #[inline]
    pub(super) fn open_array(&mut self) -> Decoded<Members<'a>> {
        let members = match self.at.node {
            None if self.at.reader.eat(b'[') => Members::Json { first: true },
            None | Some(Node::Null) => return Err(self.mismatch("must be an array")),
            Some(Node::List(items)) => Members::Items(items.iter()),
            Some(node @ Node::Map(entries)) => {
                Members::Indexed(by_index(entries).unwrap_or_else(|| vec![node]).into_iter())
            }
            Some(node) => Members::Items(std::slice::from_ref(node).iter()),
        };
        self.open(members)
    }

    /// Steps to the next member in JSON text, and says whether there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn more(&mut self, first: &mut bool, close: u8) -> Decoded<bool> {
        if self.at.reader.eat(close) {
            self.at.depth -= 1;
            return Ok(false);
        }
        if !std::mem::take(first) {
            self.expect(b',')?;
        }
        Ok(true)
    }

    /// Reads a key and its colon from JSON text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn key(&mut self) -> Decoded<Cow<'a, str>> {
        if let Some(key) = self.at.reader.plain_string() {
            return self.expect(b':').map(|()| Cow::Borrowed(key));
        }
        self.escaped_key()
    }

    #[cold]
    fn escaped_key(&mut self) -> Decoded<Cow<'a, str>> {
        if self.at.reader.peek() != Some(b'"') {
            return Err(self.malformed(Malformed));
        }
        let key = self.quoted()?;
        self.expect(b':').map(|()| key)
    }

    /// Reads a string whose opening quote is next.
    #[inline]
    pub(super) fn quoted(&mut self) -> Decoded<Cow<'a, str>> {
        self.at.reader.plain_string().map_or_else(|| self.escaped().map(Cow::Owned), |text| Ok(text.into()))
    }

    /// The same for one with escapes, which is put together piece by piece.
    pub(super) fn escaped(&mut self) -> Decoded<String> {
        let text = self.at.reader.escaped(&mut self.buffer).map_err(|fault| self.malformed(fault))?;
        self.budget.count(costs::KEY + 2 * text.len());
        Ok(text)
    }

    /// Steps to the value of the next property, and gives its name.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_key(&mut self, members: &mut Members<'a>) -> Decoded<Option<Cow<'a, str>>> {
        let Members::Json { first } = members else { return self.next_key_of_tree(members) };
        if self.more(first, b'}')? { self.key().map(Some) } else { Ok(None) }
    }

    fn next_key_of_tree(&mut self, members: &mut Members<'a>) -> Decoded<Option<Cow<'a, str>>> {
        let entry = if let Members::Entries(entries) = members { entries.next() } else { None };
        let Some((key, node)) = entry else {
            self.at.depth -= 1;
            return Ok(None);
        };
        let known = self.faults.len();
        self.budget.count(key.len());
        self.enter(node).or_else(|_| self.locate(known, key))?;
        Ok(Some(Cow::Borrowed(key)))
    }

    /// Steps to the next item, and says whether there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_item(&mut self, members: &mut Members<'a>) -> Decoded<bool> {
        let node = match members {
            Members::Json { first } => return self.more(first, b']'),
            Members::Items(items) => items.next(),
            Members::Indexed(items) => items.next(),
            Members::Entries(_) => None,
        };
        self.at.depth -= usize::from(node.is_none());
        node.map_or(Ok(false), |node| self.enter(node).map(|()| true))
    }

    /// Steps over the next value.
    pub(super) fn skip(&mut self) -> Decoded<()> {
        self.pass(false)
    }

    /// Steps over a value that nothing else will read, and so must have no key twice.
    pub(super) fn discard(&mut self) -> Decoded<()> {
        self.pass(true)
    }

    fn pass(&mut self, strict: bool) -> Decoded<()> {
        if self.at.node.is_some() {
            return Ok(());
        }
        if !strict && self.leap().is_some() {
            return Ok(());
        }
        self.budget.count(costs::VALUE);
        let reader = &mut self.at.reader;
        let (first, start) = (reader.peek(), reader.at);
        let passed = match first {
            Some(b'{') => {
                let (mut members, mut keys) = (self.open_object()?, Keys::default());
                while let Some(key) = self.next_key(&mut members)? {
                    if strict && !self.note_key(&mut keys, key)? {
                        return Err(self.refuse("has a key more than once"));
                    }
                    self.pass(strict)?;
                }
                self.drop_keys(keys);
                Ok(())
            }
            Some(b'[') => {
                let mut members = self.open_array()?;
                while self.next_item(&mut members)? {
                    self.pass(strict)?;
                }
                Ok(())
            }
            Some(b'"') => return self.quoted().map(drop),
            _ => reader.skip_scalar(),
        };
        passed.map_err(|fault| self.malformed(fault))?;
        // Unions within unions would otherwise pass the same text once for each level.
        const WORTH_KEEPING: usize = 128;
        let Reader { text, at } = self.at.reader;
        if let Some(lengths) = self.lengths.as_mut().filter(|_| at - start >= WORTH_KEEPING)
            && matches!(first, Some(b'{' | b'['))
            && lengths.insert(text.as_ptr().addr() + start, at - start).is_none()
        {
            self.remember()?;
        }
        Ok(())
    }

    /// Steps over the next value if its length is known, and gives that.
    #[inline]
    pub(super) fn leap(&mut self) -> Option<usize> {
        let lengths = self.lengths.as_ref().filter(|_| self.at.node.is_none())?;
        let reader = &mut self.at.reader;
        reader.peek().filter(|first| matches!(first, b'{' | b'['))?;
        let length = *lengths.get(&(reader.text.as_ptr().addr() + reader.at))?;
        reader.at += length;
        self.leapt += length;
        Some(length)
    }
}

/// The values of a map whose keys are indices, in their order.
pub(super) fn by_index<'a>(entries: &'a [(Cow<'a, str>, Node<'a>)]) -> Option<Vec<&'a Node<'a>>> {
    let indexed = entries.iter().map(|(key, node)| Some((key.parse::<usize>().ok()?, node)));
    let mut indexed: Vec<(usize, &Node<'_>)> = indexed.collect::<Option<_>>()?;
    indexed.sort_by_key(|(index, _)| *index);
    Some(indexed.into_iter().map(|(_, node)| node).collect())
}
