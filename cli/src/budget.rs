//! A bound on the work that a document can cause, in proportion to its size.
//!
//! Inheritance and references let a small document stand for a huge one: a thousand subtypes of a
//! schema of a thousand properties have a million fields. A step is about one look at a schema or a value.

use std::cell::Cell;

use specus_common::Json;

/// The steps that any document gets, and those that it gets for each unit of its [`size`].
const BASE: usize = 8_000_000;
const PER_UNIT: usize = 32;

/// What a field, a variant or a parameter costs to make or to compare.
pub(crate) const MEMBER: usize = 16;
/// How many bytes of text count as much as one value.
pub(crate) const BYTES_PER_UNIT: usize = 16;

/// The steps that are left.
#[derive(Clone)]
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub fn new(documents: &[&Json]) -> Self {
        Self(Cell::new(BASE + PER_UNIT * documents.iter().map(|root| size(root)).sum::<usize>()))
    }

    /// Whether there were enough steps left.
    pub fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        !self.is_spent()
    }

    /// Has as many steps left again as another.
    pub fn refill(&self, other: &Self) {
        self.0.set(other.0.get());
    }

    pub fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}

/// What it costs to copy a value: a unit for each value within it, and for each piece of its text.
pub(crate) fn size(value: &Json) -> usize {
    1 + match value {
        Json::String(text) => text.len() / BYTES_PER_UNIT,
        Json::Array(items) => items.iter().map(size).sum(),
        Json::Object(members) => members.iter().map(|(key, it)| key.len() / BYTES_PER_UNIT + size(it)).sum(),
        _ => 0,
    }
}
