//! Small steps on a JSON tree and its pointers, which every stage takes.

use std::collections::HashMap;

pub(crate) use specus_common::openapi::is_collection;
use specus_common::{Json, Number, pointer};

/// What tells one node of a tree from an equal one elsewhere.
pub(crate) fn address(node: &Json) -> usize {
    std::ptr::from_ref(node).addr()
}

/// The members of an object or the items of an array.
pub(crate) fn children(node: &Json) -> impl Iterator<Item = &Json> {
    node.members().map(|(_, child)| child).chain(node.as_array().unwrap_or_default())
}

/// A value as JSON, with `1.0` as `1`. Equal values have equal text, but for the order of an object's keys.
pub(crate) fn canonical(value: &Json) -> String {
    value
        .as_number()
        .and_then(Number::as_integer)
        .map_or_else(|| value.to_string(), |whole| whole.to_string())
}

/// The pointer of a member.
pub(crate) fn below(at: &str, key: &str) -> String {
    [at, "/", &pointer::escape(key)].concat()
}

/// Sets the member at `pointer`, making the objects on the way to it where they are missing.
pub(crate) fn put(root: &mut Json, pointer: &str, value: Json) {
    let mut node = root;
    for step in pointer::steps(pointer) {
        if node.as_object().is_none() {
            *node = Json::Object(Default::default());
        }
        let Json::Object(object) = node else { return };
        node = object.get_or_insert_with(&step, Json::default);
    }
    *node = value;
}

/// A pointer and each pointer above it, longest first, ending with the empty one.
pub(crate) fn prefixes(pointer: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(pointer), |pointer| pointer.rsplit_once('/').map(|(parent, _)| parent))
}

/// The entry of `map` for the longest prefix of `pointer`, and the rest of the pointer.
pub(crate) fn longest_prefix<'m, 'p, V, S: std::hash::BuildHasher>(
    map: &'m HashMap<String, V, S>,
    pointer: &'p str,
) -> Option<(&'m V, &'p str)> {
    prefixes(pointer).find_map(|prefix| Some((map.get(prefix)?, pointer.strip_prefix(prefix)?)))
}
