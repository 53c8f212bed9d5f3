//! The rules by which YAML's nodes become a tree: the budget for aliases, merge keys and repeated keys.

use foldhash::HashSet;
use specus_common::{Json, Number, Object};

use super::faults;
use crate::load::read::fault::{Fault, MAX_BYTES};
use crate::load::read::repeats::Repeats;

/// What a value counts for against the budget, besides its text.
pub(super) const VALUE_COST: usize = 16;

/// What is kept while one file's tree is built.
pub(super) struct Builder {
    budget: usize,
    pub repeats: Repeats,
}

/// Why a tree cannot be built. The parser knows the place.
#[derive(Clone, Copy)]
pub(super) enum Flaw {
    TooManyAliases,
    IndentedByNoBreakSpace,
}

impl Flaw {
    pub fn at(self, text: &str, byte: usize) -> Fault {
        match self {
            Self::TooManyAliases => faults::too_many_aliases(text, byte),
            Self::IndentedByNoBreakSpace => faults::indented_by_no_break_space(text, byte),
        }
    }
}

impl Builder {
    pub fn new(text: &str) -> Self {
        // No text without aliases comes near this, and with them the tree stays linear in the file's size.
        let budget = (16 << 20) + text.len().saturating_mul(VALUE_COST + 4).min(4 * MAX_BYTES as usize);
        Self { budget, repeats: Repeats::default() }
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), Flaw> {
        self.budget = self.budget.checked_sub(bytes).ok_or(Flaw::TooManyAliases)?;
        Ok(())
    }

    pub fn accept_key(&mut self, key: &str) -> Result<(), Flaw> {
        // Read on, the key would silently belong to an outer mapping.
        if key.starts_with('\u{a0}') {
            return Err(Flaw::IndentedByNoBreakSpace);
        }
        self.spend(key.len())
    }
}

/// Keeps the one document of a file that is not empty.
pub(super) fn add_document(tree: &mut Json, document: Json, text: &str) -> Result<(), Fault> {
    match document {
        Json::Null => {}
        first if tree.is_null() => *tree = first,
        _ => return Err(faults::second_document(text)),
    }
    Ok(())
}

pub(super) fn unsigned(value: u128) -> Json {
    i128::try_from(value).map_or(Number::Float(value as f64), Number::Int).into()
}

pub(super) fn float(value: f64) -> Json {
    // JSON has no number for these, so they stay the words that they were.
    match value {
        f64::INFINITY => ".inf".into(),
        f64::NEG_INFINITY => "-.inf".into(),
        _ if value.is_nan() => ".nan".into(),
        _ => Number::Float(value).into(),
    }
}

/// A mapping that is being read.
#[derive(Default)]
pub(super) struct Mapping {
    object: Object,
    /// The keys that a merge brought, which the mapping's own may replace.
    merged: HashSet<String>,
}

impl Mapping {
    pub fn insert(&mut self, key: String, value: Json, repeats: &mut Repeats) {
        if key == "<<" && is_mergeable(&value) {
            for (key, value) in merge_members(value) {
                if !self.object.contains_key(&key) {
                    self.merged.insert(key.clone());
                    self.object.insert(key, value);
                }
            }
            return;
        }
        if self.object.contains_key(&key) && !self.merged.remove(&key) {
            repeats.found(&key);
        }
        self.object.insert(key, value);
    }

    pub fn finish(mut self) -> Json {
        self.object.shrink_to_fit();
        self.object.into()
    }
}

fn is_mergeable(value: &Json) -> bool {
    let is_map = |value: &Json| value.as_object().is_some();
    is_map(value) || value.as_array().is_some_and(|items| items.iter().all(is_map))
}

/// The members that a merge key brings, those that take precedence first.
fn merge_members(value: Json) -> Vec<(String, Json)> {
    match value {
        Json::Object(object) => object.into_iter().collect(),
        Json::Array(items) => items.into_iter().flat_map(merge_members).collect(),
        _ => Vec::new(),
    }
}
