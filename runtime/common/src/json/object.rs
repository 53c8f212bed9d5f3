//! An object that keeps its keys in order.

use std::collections::HashMap;
use std::fmt;

use foldhash::fast::RandomState;

use super::Json;

/// Up to this size a scan beats hashing, and nearly every object of a document is smaller.
const SCANNED: usize = 16;

type Index = HashMap<String, usize, RandomState>;

/// The members of a JSON object, in the order of their insertion.
#[derive(Clone, Default)]
pub struct Object {
    members: Vec<(String, Json)>,
    index: Option<Box<Index>>,
}

impl Object {
    /// An empty object.
    pub const fn new() -> Self {
        Self { members: Vec::new(), index: None }
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Where a key stands.
    #[inline]
    pub fn position(&self, key: &str) -> Option<usize> {
        match &self.index {
            Some(index) => index.get(key).copied(),
            // Keywords often share a length, and seldom also their first letter.
            None => self.members.iter().position(|(name, _)| {
                name.len() == key.len() && name.as_bytes().first() == key.as_bytes().first() && name == key
            }),
        }
    }

    /// Whether there is a member of that name.
    pub fn contains_key(&self, key: &str) -> bool {
        self.position(key).is_some()
    }

    /// The member of that name.
    pub fn get(&self, key: &str) -> Option<&Json> {
        self.members.get(self.position(key)?).map(|(_, value)| value)
    }

    /// The member of that name, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Json> {
        let position = self.position(key)?;
        self.members.get_mut(position).map(|(_, value)| value)
    }

    /// The member of that name, which is added last, from `make`, if it is missing.
    pub fn get_or_insert_with(&mut self, key: &str, make: impl FnOnce() -> Json) -> &mut Json {
        let position = self.position(key).unwrap_or_else(|| self.push(key.to_owned(), make()));
        &mut self.members[position].1
    }

    /// Sets a member and returns its former value. A known key keeps its place; a new one is last.
    pub fn insert(&mut self, key: impl Into<String>, value: Json) -> Option<Json> {
        let key = key.into();
        if let Some(known) = self.get_mut(&key) {
            return Some(std::mem::replace(known, value));
        }
        self.push(key, value);
        None
    }

    /// Takes a member out, keeping the others in order. To remove many, use [`Self::retain`].
    pub fn remove(&mut self, key: &str) -> Option<Json> {
        let (_, value) = self.members.remove(self.position(key)?);
        self.reindex();
        Some(value)
    }

    /// Keeps the members for which `keep` holds.
    pub fn retain(&mut self, mut keep: impl FnMut(&str, &mut Json) -> bool) {
        self.members.retain_mut(|(key, value)| keep(key, value));
        self.reindex();
    }

    /// Gives back the room that was kept for growth.
    pub fn shrink_to_fit(&mut self) {
        self.members.shrink_to_fit();
    }

    /// The members, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, &Json)> + ExactSizeIterator + Clone {
        self.members.iter().map(|(key, value)| (key.as_str(), value))
    }

    /// The members to change, in order.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&str, &mut Json)> {
        self.members.iter_mut().map(|(key, value)| (key.as_str(), value))
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|(key, _)| key)
    }

    /// The values, in order.
    pub fn values(&self) -> impl Iterator<Item = &Json> {
        self.iter().map(|(_, value)| value)
    }

    fn push(&mut self, key: String, value: Json) -> usize {
        let position = self.members.len();
        if let Some(index) = &mut self.index {
            index.insert(key.clone(), position);
        }
        self.members.push((key, value));
        if position == SCANNED {
            self.reindex();
        }
        position
    }

    fn reindex(&mut self) {
        let positions = self.members.iter().enumerate().map(|(position, (key, _))| (key.clone(), position));
        self.index = (self.members.len() > SCANNED).then(|| Box::new(positions.collect()));
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl fmt::Debug for Object {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}

impl<K: Into<String>> Extend<(K, Json)> for Object {
    fn extend<I: IntoIterator<Item = (K, Json)>>(&mut self, members: I) {
        for (key, value) in members {
            self.insert(key, value);
        }
    }
}

impl<K: Into<String>> FromIterator<(K, Json)> for Object {
    fn from_iter<I: IntoIterator<Item = (K, Json)>>(members: I) -> Self {
        let mut object = Self::new();
        object.extend(members);
        object
    }
}

impl IntoIterator for Object {
    type Item = (String, Json);
    type IntoIter = std::vec::IntoIter<(String, Json)>;

    fn into_iter(self) -> Self::IntoIter {
        self.members.into_iter()
    }
}
