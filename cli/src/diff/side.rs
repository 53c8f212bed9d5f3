//! Reads the two documents through their references.
//!
//! An object is seen as its fields, wherever they are defined, so that the rules need not know of `$ref`.

use std::cell::RefCell;

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use specus_common::Json;
use specus_common::openapi::{OpenApiVersion, Resolver};
use typed_arena::Arena;

use super::change::{Effect, Finding};
use super::rule::Rule;
use crate::budget::Budget;
use crate::load::Document;

/// The members of an object of the standard.
pub(super) type Fields<'a> = IndexMap<&'a str, &'a Json, foldhash::fast::RandomState>;

/// How many references in a row may add fields to an object.
const HOPS: usize = 64;
/// Values that took fewer steps than this to find equal are not worth remembering.
const WORTH_REMEMBERING: usize = 64;

/// Fields that only explain, or whose meaning is compared elsewhere, as that of a scheme's `flows` is.
const PROSE: [&str; 15] = [
    "$comment",
    "bearerFormat",
    "deprecated",
    "description",
    "example",
    "examples",
    "externalDocs",
    "flows",
    "info",
    "links",
    "operationId",
    "scopes",
    "summary",
    "tags",
    "title",
];

/// The work that is left for a comparison, and what spares it from doing any twice.
pub(super) struct Work<'a> {
    budget: Budget,
    /// Where the references that say nothing else lead.
    resolver: Resolver<'a>,
    /// Old and new objects that are known to be equal.
    equal: RefCell<HashSet<(*const Json, *const Json)>>,
    /// Whether each schema allows null.
    nulls: RefCell<HashMap<*const Json, bool>>,
    made: Arena<Json>,
}

impl Work<'_> {
    pub(super) fn new(budget: Budget) -> Self {
        Self {
            budget,
            resolver: Resolver::default(),
            equal: RefCell::default(),
            nulls: RefCell::default(),
            made: Arena::new(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Side<'a>(pub(super) &'a Document, pub(super) &'a Work<'a>);

impl<'a> Side<'a> {
    pub(super) fn root(self) -> &'a Json {
        &self.0.root
    }

    /// Whether what stands beside a `$ref` is ignored, and `nullable` is a keyword.
    pub(super) fn is_3_0(self) -> bool {
        matches!(self.0.version, OpenApiVersion::V3_0)
    }

    /// Counts work, and says whether it may go on. Once it may not, answers are cut short, and the
    /// comparison has to fail.
    pub(super) fn spend(self, steps: usize) -> bool {
        self.1.budget.spend(steps)
    }

    /// Keeps a value for as long as the documents, whose nodes are known by their addresses.
    pub(super) fn keep(self, value: Json) -> &'a Json {
        self.1.made.alloc(value)
    }

    /// Works out once whether a schema allows null. One that leads back to itself is taken to.
    pub(super) fn remembering_null(self, schema: &Json, decide: impl FnOnce() -> bool) -> bool {
        if let Some(known) = self.1.nulls.borrow().get(&std::ptr::from_ref(schema)) {
            return *known;
        }
        self.1.nulls.borrow_mut().insert(schema, true);
        let allows = decide();
        self.1.nulls.borrow_mut().insert(schema, allows);
        allows
    }

    pub(super) fn target(self, holder: &'a Json) -> Option<&'a Json> {
        holder.text("$ref").and_then(|_| self.0.target(holder))
    }

    /// What the `$ref` and the `$dynamicRef` of a schema name, the latter before dynamic scope is considered.
    pub(super) fn targets(self, schema: &'a Json) -> impl Iterator<Item = &'a Json> {
        self.target(schema).into_iter().chain(self.0.dynamic_target(schema))
    }

    fn chain(self, node: &'a Json) -> impl Iterator<Item = &'a Json> {
        let next = move |node: &&'a Json| Some(self.skip_references(self.target(node)?));
        std::iter::successors(Some(self.skip_references(node)), next).take(HOPS)
    }

    /// Follows references for as long as they say nothing else.
    pub(super) fn skip_references(self, node: &'a Json) -> &'a Json {
        let says_nothing_else = |holder: &Json| self.is_3_0() || holder.members().nth(1).is_none();
        self.1.resolver.resolve(node, |holder| self.target(holder).filter(|_| says_nothing_else(holder)))
    }

    /// The fields of an object, wherever it is defined.
    pub(super) fn fields(self, node: &'a Json) -> Fields<'a> {
        let mut fields = Fields::default();
        for node in self.chain(node) {
            let is_reference = self.target(node).is_some();
            for (key, value) in
                node.members().filter(|(key, _)| !is_reference || !self.is_3_0() && *key != "$ref")
            {
                fields.entry(key).or_insert(value);
            }
        }
        self.spend(fields.len());
        fields
    }
}

/// An object of the standard, under the name that it has where it is used.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub(super) name: &'a str,
    /// What stands where it is used, and where it is defined.
    pub(super) node: &'a Json,
    pub(super) target: &'a Json,
    pub(super) fields: Fields<'a>,
}

impl<'a> Entry<'a> {
    pub(super) fn new(side: Side<'a>, name: &'a str, node: &'a Json) -> Self {
        Self { name, node, target: side.skip_references(node), fields: side.fields(node) }
    }

    pub(super) fn get(&self, key: &str) -> Option<&'a Json> {
        self.fields.get(key).copied()
    }
}

/// The old document and the new one.
#[derive(Clone, Copy)]
pub(super) struct Sides<'a> {
    pub(super) old: Side<'a>,
    pub(super) new: Side<'a>,
}

impl<'a> Sides<'a> {
    pub(super) fn both(self) -> [Side<'a>; 2] {
        [self.old, self.new]
    }

    /// Gives the next stage of the work a budget of its own.
    pub(super) fn refill(self, budget: &Budget) {
        self.old.1.budget.refill(budget);
    }

    /// As [`Side::spend`]: both sides spend from one budget.
    pub(super) fn spend(self, steps: usize) -> bool {
        self.old.spend(steps)
    }

    /// Whether two values are equal once their references are followed.
    pub(super) fn same(self, old: &'a Json, new: &'a Json) -> bool {
        let mut pending = vec![(old, new)];
        let (mut assumed, mut steps) = (HashSet::default(), 0);
        while let Some((old, new)) = pending.pop().filter(|_| self.spend(1)) {
            steps += 1;
            let (old, new) = (self.old.skip_references(old), self.new.skip_references(new));
            match (old, new) {
                (Json::Object(_), Json::Object(_)) => {
                    let pair = (std::ptr::from_ref(old), std::ptr::from_ref(new));
                    if self.old.1.equal.borrow().contains(&pair) || !assumed.insert(pair) {
                        continue;
                    }
                    let (old, new) = (self.old.fields(old), self.new.fields(new));
                    if old.len() != new.len() {
                        return false;
                    }
                    for (key, value) in old {
                        let Some(other) = new.get(key) else { return false };
                        pending.push((value, other));
                    }
                }
                (Json::Array(old), Json::Array(new)) if old.len() == new.len() => {
                    pending.extend(old.iter().zip(new))
                }
                _ if old == new => {}
                _ => return false,
            }
        }
        if steps >= WORTH_REMEMBERING {
            self.old.1.equal.borrow_mut().extend(assumed);
        }
        true
    }

    /// Compares the fields that no rule has `handled`, so that no change is passed over.
    pub(super) fn remaining(self, old: &Fields<'a>, new: &Fields<'a>, handled: &[&str]) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (key, old, new) in pair_up(old, new).filter(|(key, ..)| !handled.contains(key)) {
            let said = |value: Option<&&'a Json>| value.copied().filter(|value| !is_default(key, value));
            let verb = match (said(old), said(new)) {
                (None, None) => continue,
                (Some(old), Some(new)) if self.same(old, new) => continue,
                (Some(_), Some(_)) => "changed",
                (None, Some(_)) => "was added",
                (Some(_), None) => "was removed",
            };
            let effect = if is_prose(key) { Effect::Compatible } else { Effect::Unclassified };
            findings.push(Finding::new(rule_of(key), effect, format!("`{key}` {verb}")));
        }
        findings
    }

    /// Compares the extensions of an object whose other keys are the author's, such as `paths`.
    pub(super) fn extensions(self, old: Option<&&'a Json>, new: Option<&&'a Json>) -> Vec<Finding> {
        let of = |node: Option<&&'a Json>| -> Fields<'a> {
            node.copied()
                .into_iter()
                .flat_map(Json::members)
                .filter(|(key, _)| key.starts_with("x-"))
                .collect()
        };
        self.remaining(&of(old), &of(new), &[])
    }
}

/// The rule for a field that has none of its own.
pub(super) fn rule_of(key: &str) -> Rule {
    match key {
        "deprecated" => Rule::DeprecationChanged,
        "operationId" => Rule::OperationIdChanged,
        _ if is_prose(key) => Rule::ProseChanged,
        _ => Rule::FieldChanged,
    }
}

pub(super) fn is_prose(key: &str) -> bool {
    PROSE.contains(&key) || key.starts_with("x-")
}

/// Whether a field says no more than its absence would.
fn is_default(key: &str, value: &Json) -> bool {
    match value {
        _ if key.starts_with("x-") || key == "example" => false,
        Json::Bool(flag) => !flag,
        Json::String(text) => text.is_empty(),
        Json::Array(items) => items.is_empty(),
        Json::Object(object) => object.is_empty(),
        _ => false,
    }
}

/// Every key of either map with its two values: the old map's first.
pub(super) fn pair_up<'m, K: std::hash::Hash + Eq + Clone, V, S: std::hash::BuildHasher>(
    old: &'m IndexMap<K, V, S>,
    new: &'m IndexMap<K, V, S>,
) -> impl Iterator<Item = (K, Option<&'m V>, Option<&'m V>)> {
    let added = new.iter().filter(|(key, _)| !old.contains_key(*key));
    let known = old.iter().map(|(key, value)| (key.clone(), Some(value), new.get(key)));
    known.chain(added.map(|(key, value)| (key.clone(), None, Some(value))))
}

pub(super) fn is_set(fields: &Fields<'_>, key: &str) -> bool {
    fields.get(key).is_some_and(|value| **value == Json::Bool(true))
}

pub(super) fn text<'a>(fields: &Fields<'a>, key: &str) -> Option<&'a str> {
    fields.get(key)?.as_str()
}

/// The members of the object under a key.
pub(super) fn entries<'a>(
    fields: &Fields<'a>,
    key: &str,
) -> impl Iterator<Item = (&'a str, &'a Json)> + use<'a> {
    fields.get(key).copied().into_iter().flat_map(Json::members)
}
