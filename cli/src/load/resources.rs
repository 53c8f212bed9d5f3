//! The schema resources of one tree: what `$id`, `$anchor` and `$dynamicAnchor` name.

use foldhash::{HashMap, HashSet};
use specus_common::Json;

use super::structure::{Kind, walk};
use super::uri;
use crate::tree::prefixes;

/// Everything here is keyed by, or leads to, a JSON pointer into the tree.
#[derive(Debug, Default)]
pub(super) struct Resources {
    /// The base URI of the tree itself.
    base: String,
    /// The URI of each schema that has an `$id`.
    identified: HashMap<String, String>,
    by_uri: HashMap<String, String>,
    /// By the pointer of their resource, and their name.
    anchors: HashMap<(String, String), String>,
    dynamic: HashSet<(String, String)>,
}

impl Resources {
    /// The resources of a tree that was found at `uri`, or that says with `$self` where it belongs.
    pub fn new(tree: &Json, uri: &str) -> Self {
        let own = tree.text("$self").and_then(|own| uri::resolve(uri, uri::split(own).0));
        let by_uri = own.iter().map(|own| (own.clone(), String::new())).collect();
        Self { base: own.unwrap_or_else(|| uri.to_owned()), by_uri, ..Self::default() }
    }

    /// Adds the identifiers in a part of the tree, and returns the URIs that the part declares.
    pub fn index(&mut self, part: &Json, kind: Kind, at: &str) -> Vec<String> {
        let mut declared = Vec::from_iter((kind == Kind::ROOT).then(|| self.base.clone()));
        walk(part, kind, at, &mut |node, kind, at| {
            if kind == Kind::SCHEMA && node.members().any(|(key, _)| key.starts_with('$') && key != "$ref") {
                self.add(node, at);
                declared.extend(self.identified.get(at).cloned());
            }
        });
        declared
    }

    fn add(&mut self, schema: &Json, at: &str) {
        let (id, old_anchor) = schema.text("$id").map(uri::split).unwrap_or_default();
        if !id.is_empty()
            && !self.identified.contains_key(at)
            && let Some(uri) = uri::resolve(self.scope(at).1, id)
        {
            self.by_uri.entry(uri.clone()).or_insert_with(|| at.to_owned());
            self.identified.insert(at.to_owned(), uri);
        }
        let dynamic = schema.text("$dynamicAnchor");
        // Before 2019, an anchor was written as the fragment of an `$id`.
        let old_anchor = Some(old_anchor).filter(|name| !name.is_empty() && !name.starts_with('/'));
        for name in [dynamic, schema.text("$anchor"), old_anchor].into_iter().flatten() {
            let key = (self.scope(at).0.to_owned(), name.to_owned());
            if dynamic == Some(name) {
                self.dynamic.insert(key.clone());
            }
            self.anchors.entry(key).or_insert_with(|| at.to_owned());
        }
    }

    /// Whether a reference can be anything but a pointer from the tree's root.
    pub fn is_empty(&self) -> bool {
        self.by_uri.is_empty() && self.anchors.is_empty()
    }

    /// The innermost resource that holds `at`, and its URI.
    pub fn scope<'p>(&self, at: &'p str) -> (&'p str, &str) {
        let mut around = prefixes(at).take_while(|_| !self.identified.is_empty());
        around
            .find_map(|prefix| Some((prefix, self.identified.get(prefix)?.as_str())))
            .unwrap_or(("", &self.base))
    }

    /// The outermost schema with an `$id` that holds `at`.
    pub fn outermost<'p>(&self, at: &'p str) -> Option<&'p str> {
        prefixes(at).filter(|prefix| self.identified.contains_key(*prefix)).last()
    }

    /// The resource that an `$id` or `$self` gives this URI.
    pub fn named(&self, uri: &str) -> Option<&str> {
        self.by_uri.get(uri).map(String::as_str)
    }

    /// What a fragment names within a resource, if the tree has it.
    pub fn fragment(&self, tree: &Json, resource: &str, fragment: &str) -> Option<String> {
        let decoded = uri::decode(fragment);
        if !fragment.is_empty() && !decoded.starts_with('/') {
            return self.anchors.get(&(resource.to_owned(), decoded.into_owned())).cloned();
        }
        uri::pointer_within(tree, resource, fragment)
    }

    /// Each dynamic anchor: its resource, its name and its schema.
    pub fn dynamic_anchors(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        self.dynamic
            .iter()
            .filter_map(|key| Some((key.0.as_str(), key.1.as_str(), self.anchors.get(key)?.as_str())))
    }
}
