//! Finds inline schemas that are equal, so that they share a type.

use std::borrow::{Borrow, Cow};
use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use specus_common::Json;

use super::{Schemas, View};
use crate::api::TypeId;
use crate::tree::{address, children};

/// What is said of a place, and not of the type there.
const OF_THE_PLACE: &[&str] =
    &["default", "deprecated", "example", "examples", "nullable", "readOnly", "writeOnly", "xml"];

/// An inline schema, less what is said where it is used. It is no copy, since schemas nest deeply.
#[derive(Clone, Copy)]
pub(in crate::lower) struct InlineSchema<'a> {
    pub node: &'a Json,
    /// Whether its description is that of its place.
    pub documented: bool,
}

impl<'a> InlineSchema<'a> {
    pub fn get(self, keyword: &str) -> Option<Cow<'a, Json>> {
        self.kept(keyword, self.node.get(keyword)?)
    }

    fn kept(self, keyword: &str, value: &'a Json) -> Option<Cow<'a, Json>> {
        if OF_THE_PLACE.contains(&keyword) || self.documented && keyword == "description" {
            return None;
        }
        Some(match (keyword, value.as_array()) {
            ("type", Some([kind, null])) if null.as_str() == Some("null") => Cow::Borrowed(kind),
            ("enum", Some([values @ .., Json::Null])) => Cow::Owned(values.to_vec().into()),
            _ => Cow::Borrowed(value),
        })
    }

    fn members(self) -> impl Iterator<Item = (&'a str, Cow<'a, Json>)> {
        self.node.members().filter_map(move |(keyword, value)| Some((keyword, self.kept(keyword, value)?)))
    }

    pub fn to_json(self) -> Json {
        Json::object(self.members().map(|(keyword, value)| (keyword, value.into_owned())))
    }
}

impl PartialEq for InlineSchema<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.members().count() == other.members().count()
            && self.members().all(|(keyword, value)| other.get(keyword).is_some_and(|it| *it == *value))
    }
}

fn hash(value: impl std::hash::Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl<'a> Schemas<'a> {
    /// A hash of an inline schema, and of what the references in it name: under two `$id`s, the same text
    /// names different things.
    pub(super) fn fingerprint(&self, inline_schema: InlineSchema<'_>, view: &View<'a>) -> u64 {
        let mut targets: u64 = 0;
        if !self.reader.is_3_0 {
            self.sum_targets(view.place(), &mut targets);
        }
        hash((hash_of_members(inline_schema.node, inline_schema.members()), targets, view.kinds))
    }

    fn sum_targets(&self, node: &Json, sum: &mut u64) {
        *sum = sum.wrapping_add(self.reader.target(node).map_or(0, |target| hash(address(target))));

        children(node).for_each(|child| self.sum_targets(child, sum));
    }

    /// Whether two schemas differ at most in what they say of their places.
    pub fn are_equal(one: &Json, other: &Json) -> bool {
        let of_the_type =
            |node: &Json| (node.flag("nullable"), node.get("type").cloned(), node.get("xml").cloned());
        of_the_type(one) == of_the_type(other)
            && one.as_bool() == other.as_bool()
            && InlineSchema { node: one, documented: true } == InlineSchema { node: other, documented: true }
    }

    pub(super) fn equal(&self, hash: u64, inline_schema: Option<InlineSchema<'a>>) -> Option<TypeId> {
        self.shared.get(&hash)?.iter().copied().find(|id| self.sources[*id].inline_schema == inline_schema)
    }
}

/// The order of properties counts, since it is that of the fields. The order of keywords does not.
fn hash_of_content(value: &Json) -> u64 {
    match value {
        Json::Null => 0,
        Json::Bool(value) => hash(value),
        Json::Number(number) => hash(number.as_f64().to_bits()),
        Json::String(text) => hash(text),
        Json::Array(items) => items.iter().fold(1, |so_far, item| hash((so_far, hash_of_content(item)))),
        Json::Object(members) => hash_of_members(value, members.iter()),
    }
}

fn hash_of_members<'a>(object: &Json, members: impl Iterator<Item = (&'a str, impl Borrow<Json>)>) -> u64 {
    let order = object.members_of("properties").fold(2, |so_far: u64, (name, _)| hash((so_far, name)));
    members.fold(order, |sum, (key, member)| sum.wrapping_add(hash((key, hash_of_content(member.borrow())))))
}
