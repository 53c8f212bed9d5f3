//! Finds inline schemas that are equal, so that they share a type.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use specus_common::Json;

use super::{Schemas, View};
use crate::api::TypeId;
use crate::tree::{address, children};

/// What is said of a place, and not of the type there.
const OF_THE_PLACE: &[&str] =
    &["default", "deprecated", "example", "examples", "nullable", "readOnly", "writeOnly", "xml"];

/// An inline schema, less what is said where it is used.
pub(super) fn inline_schema(node: &Json, documented: bool) -> Json {
    let is_kept =
        |keyword: &str| !(OF_THE_PLACE.contains(&keyword) || documented && keyword == "description");
    let without_null = |keyword: &str, value: &Json| match (keyword, value.as_array()) {
        ("type", Some([kind, null])) if null.as_str() == Some("null") => kind.clone(),
        ("enum", Some([values @ .., Json::Null])) => values.to_vec().into(),
        _ => value.clone(),
    };
    let members = node.members().filter(|(keyword, _)| is_kept(keyword));
    Json::object(members.map(|(keyword, value)| (keyword, without_null(keyword, value))))
}

fn hash(value: impl std::hash::Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl<'a> Schemas<'a> {
    /// A hash of an inline schema, and of what the references in it name: under two `$id`s, the same text
    /// names different things.
    pub(super) fn fingerprint(&self, inline_schema: &Json, view: &View<'a>) -> u64 {
        let mut targets: u64 = 0;
        if !self.reader.is_3_0 {
            self.sum_targets(view.place(), &mut targets);
        }
        hash((hash_of_content(inline_schema), targets, view.kinds))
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
            && inline_schema(one, true) == inline_schema(other, true)
    }

    pub(super) fn equal(&self, hash: u64, inline_schema: Option<&Json>) -> Option<TypeId> {
        self.shared
            .get(&hash)?
            .iter()
            .copied()
            .find(|id| self.sources[*id].inline_schema.as_ref() == inline_schema)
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
        Json::Object(members) => {
            let order = value.members_of("properties").fold(2, |so_far: u64, (name, _)| hash((so_far, name)));
            members
                .iter()
                .fold(order, |sum, (key, member)| sum.wrapping_add(hash((key, hash_of_content(member)))))
        }
    }
}
