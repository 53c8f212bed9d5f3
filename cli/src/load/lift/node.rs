//! Reads the 2.0 document so that each value keeps its pointer, by which diagnostics find it after it has
//! moved.

use specus_common::Json;

use crate::load::uri;
use crate::tree::below;

/// A value of the 2.0 document, with its pointer.
#[derive(Clone)]
pub(super) struct Located<'s> {
    pub node: &'s Json,
    pub at: String,
}

impl<'s> Located<'s> {
    pub fn get(&self, key: &str) -> Option<Self> {
        Some(Self { node: self.node.get(key)?, at: below(&self.at, key) })
    }

    pub fn members(&self) -> impl Iterator<Item = (&'s str, Self)> + use<'s> {
        let at = self.at.clone();
        self.node.members().map(move |(key, node)| (key, Self { node, at: below(&at, key) }))
    }

    pub fn members_of(&self, key: &str) -> impl Iterator<Item = (&'s str, Self)> + use<'s> {
        self.get(key).into_iter().flat_map(|map| map.members())
    }

    pub fn list(&self, key: &str) -> impl Iterator<Item = Self> + use<'s> {
        let at = below(&self.at, key);
        self.node
            .list(key)
            .iter()
            .enumerate()
            .map(move |(index, node)| Self { node, at: format!("{at}/{index}") })
    }

    /// A copy of the members for which `keep` holds.
    pub fn copy(&self, keep: impl Fn(&str) -> bool) -> Json {
        Json::object(
            self.node.members().filter(|(key, _)| keep(key)).map(|(key, value)| (key, value.clone())),
        )
    }
}

/// The pointer that a reference names, if `root` has it.
pub(super) fn pointer_of(reference: &str, root: &Json) -> Option<String> {
    uri::pointer_within(root, "", reference.strip_prefix('#').filter(|fragment| fragment.starts_with('/'))?)
}
