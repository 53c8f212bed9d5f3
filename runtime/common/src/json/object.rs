//! An object that keeps its keys in order.

use std::collections::HashMap;
use std::fmt;

use foldhash::fast::RandomState;

use super::Json;

/// Up to this size a scan beats hashing, and nearly every object of a document is smaller.
const SCANNED: usize = 16;

type Index = HashMap<String, usize, RandomState>;

/// The members of a JSON object, in the order of their insertion.
#[derive(Clone)]
pub struct Object(Members);

/// As an enum it is no larger than a `Vec`, which keeps every value of a tree at 32 bytes.
#[derive(Clone)]
enum Members {
    Scanned(Vec<(String, Json)>),
    Indexed(Box<(Vec<(String, Json)>, Index)>),
}

impl Default for Object {
    fn default() -> Self {
        Self::new()
    }
}

impl Object {
    /// An empty object.
    pub const fn new() -> Self {
        Self(Members::Scanned(Vec::new()))
    }

    #[inline]
    fn members(&self) -> &[(String, Json)] {
        match &self.0 {
            Members::Scanned(members) => members,
            Members::Indexed(both) => &both.0,
        }
    }

    #[inline]
    fn members_mut(&mut self) -> &mut Vec<(String, Json)> {
        match &mut self.0 {
            Members::Scanned(members) => members,
            Members::Indexed(both) => &mut both.0,
        }
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.members().len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.members().is_empty()
    }

    /// Where a key stands.
    #[inline]
    pub fn position(&self, key: &str) -> Option<usize> {
        match &self.0 {
            Members::Indexed(both) => both.1.get(key).copied(),
            // Keywords often share a length, and seldom also their first letter.
            Members::Scanned(members) => members.iter().position(|(name, _)| {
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
        self.members().get(self.position(key)?).map(|(_, value)| value)
    }

    /// The member of that name, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Json> {
        let position = self.position(key)?;
        self.members_mut().get_mut(position).map(|(_, value)| value)
    }

    /// The member of that name, which is added last, from `make`, if it is missing.
    pub fn get_or_insert_with(&mut self, key: &str, make: impl FnOnce() -> Json) -> &mut Json {
        let position = self.position(key).unwrap_or_else(|| self.push(key.to_owned(), make()));
        &mut self.members_mut()[position].1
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
        let position = self.position(key)?;
        let (_, value) = self.members_mut().remove(position);
        self.reindex();
        Some(value)
    }

    /// Keeps the members for which `keep` holds.
    pub fn retain(&mut self, mut keep: impl FnMut(&str, &mut Json) -> bool) {
        self.members_mut().retain_mut(|(key, value)| keep(key, value));
        self.reindex();
    }

    /// Gives back the room that was kept for growth.
    pub fn shrink_to_fit(&mut self) {
        self.members_mut().shrink_to_fit();
    }

    /// The members, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, &Json)> + ExactSizeIterator + Clone {
        self.members().iter().map(|(key, value)| (key.as_str(), value))
    }

    /// The members to change, in order.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&str, &mut Json)> {
        self.members_mut().iter_mut().map(|(key, value)| (key.as_str(), value))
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
        let position = self.members().len();
        if let Members::Indexed(both) = &mut self.0 {
            both.1.insert(key.clone(), position);
        }
        self.members_mut().push((key, value));
        if position == SCANNED {
            self.reindex();
        }
        position
    }

    fn reindex(&mut self) {
        let members = std::mem::take(self.members_mut());
        self.0 = if members.len() > SCANNED {
            let index =
                members.iter().enumerate().map(|(position, (key, _))| (key.clone(), position)).collect();
            Members::Indexed(Box::new((members, index)))
        } else {
            Members::Scanned(members)
        };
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

    fn into_iter(mut self) -> Self::IntoIter {
        std::mem::take(self.members_mut()).into_iter()
    }
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    #[test]
    fn a_value_is_four_words() {
        assert_eq!(size_of::<super::Json>(), 32);
    }
}
