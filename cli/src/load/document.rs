//! A loaded document, and what its references name.
//!
//! One step along a reference is taken here, since from 3.1 on it can depend on `$id` and anchors. Whole
//! chains are followed by the `Resolver` of `specus-common`.

use std::borrow::Cow;

use foldhash::HashMap;
use specus_common::Json;
use specus_common::openapi::OpenApiVersion;

use super::resources::Resources;
use super::structure::{Kind, references_in, walk};
use super::uri;
use crate::report::Origins;
use crate::tree::{address, below};

/// One self-contained OpenAPI 3 tree. Nodes are known by their addresses, so `root` must not change.
#[derive(Debug)]
pub(crate) struct Document {
    pub root: Json,
    pub version: OpenApiVersion,
    pub origins: Origins,
    /// The pointer that a reference's text stands for, where `$id` or an anchor has a say in it.
    targets: HashMap<usize, String>,
    /// The names and pointers of the dynamic anchors of each resource that has any.
    anchors: Vec<Vec<(String, String)>>,
    /// For each schema in such a resource, its index in `anchors`.
    resources: HashMap<usize, usize>,
}

impl Document {
    pub(super) fn new(root: Json, version: OpenApiVersion, origins: Origins, uri: &str) -> Self {
        let (targets, anchors, resources) = Default::default();
        let mut document = Self { root, version, origins, targets, anchors, resources };
        if version >= OpenApiVersion::V3_1 {
            let mut resources = Resources::new(&document.root, uri);
            resources.index(&document.root, Kind::ROOT, "");
            if !resources.is_empty() {
                document.link(&resources);
            }
        }
        document
    }

    /// What the `$ref` of a node of `root` names. It may be a reference itself.
    pub fn target(&self, holder: &Json) -> Option<&Json> {
        self.root.pointer(&self.pointer(holder.get("$ref")?)?)
    }

    /// What the `$dynamicRef` of a node of `root` names, before dynamic scope is considered.
    pub fn dynamic_target(&self, holder: &Json) -> Option<&Json> {
        self.root.pointer(&self.pointer(holder.get("$dynamicRef")?)?)
    }

    /// The `$dynamicAnchor`s of the schema resource that holds a schema of `root`.
    pub fn dynamic_anchors(&self, node: &Json) -> Vec<(&str, &Json)> {
        let anchors = self.resources.get(&address(node)).and_then(|index| self.anchors.get(*index));
        anchors
            .into_iter()
            .flatten()
            .filter_map(|(name, at)| Some((name.as_str(), self.root.pointer(at)?)))
            .collect()
    }

    /// What a value of a discriminator's `mapping` names: a component, or else what it refers to.
    pub fn mapping_target(&self, value: &Json) -> Option<&Json> {
        self.root.pointer(&self.mapping_pointer(value)?)
    }

    pub(super) fn mapping_pointer<'a>(&'a self, value: &'a Json) -> Option<Cow<'a, str>> {
        let named = below("/components/schemas", value.as_str()?);
        if self.root.pointer(&named).is_some() { Some(named.into()) } else { self.pointer(value) }
    }

    /// The pointer that the text of a reference stands for.
    pub(super) fn pointer<'a>(&'a self, reference: &'a Json) -> Option<Cow<'a, str>> {
        if let Some(pointer) = self.targets.get(&address(reference)) {
            return Some(pointer.into());
        }
        let fragment = reference.as_str()?.strip_prefix('#')?;
        let decoded = uri::decode(fragment);
        if !decoded.starts_with('/') && !decoded.is_empty() {
            return None;
        }
        Some(if decoded != fragment && self.root.pointer(&decoded).is_none() {
            fragment.into()
        } else {
            decoded
        })
    }

    fn link(&mut self, resources: &Resources) {
        let mut indexes: HashMap<&str, usize> = HashMap::default();
        let mut all: Vec<_> = resources.dynamic_anchors().collect();
        all.sort_unstable();
        for group in all.chunk_by(|left, right| left.0 == right.0) {
            indexes.extend(group.first().map(|(resource, ..)| (*resource, self.anchors.len())));
            self.anchors.push(group.iter().map(|(_, name, at)| (name.to_string(), at.to_string())).collect());
        }
        walk(&self.root, Kind::ROOT, "", &mut |node, kind, at| {
            let (own, base) = resources.scope(at);
            self.resources.extend(indexes.get(own).map(|index| (address(node), *index)));
            for reference in references_in(node, kind) {
                let (location, fragment) = uri::split(reference.text);
                let resource = match location {
                    "" => Some(own),
                    _ => uri::resolve(base, location).and_then(|uri| resources.named(&uri)),
                };
                // A pointer that its own resource lacks is left to be read from the document's root.
                let target = resource.and_then(|resource| resources.fragment(&self.root, resource, fragment));
                self.targets.extend(target.map(|target| (address(reference.value), target)));
            }
        });
    }
}
