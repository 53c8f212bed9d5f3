//! The document, respelled so that its schemas say what a response may hold.

use std::collections::HashMap;

use referencing::uri;
use specus_common::{Json, Object, pointer};

use specus_common::openapi::{
    OpenApiVersion, Place, local_pointer, local_reference, members_mut, resolve, target, upgrade, walk_mut,
};

/// The URI of a document that gives itself none. Nothing is fetched from it.
const BASE: &str = "specus://export/openapi.json";

/// A document whose schemas are JSON Schema 2020-12, with pointers as their only references, and
/// without what is `writeOnly`.
pub(super) struct Contract {
    pub(super) root: Json,
}

impl Contract {
    pub(super) fn new(mut root: Json) -> Self {
        upgrade(&mut root, OpenApiVersion::V3_1);
        resolve_identifiers(&mut root);
        forbid_write_only(&mut root);
        Self { root }
    }

    /// The object itself, or the one at the end of its references.
    pub(super) fn resolve<'a>(&'a self, node: &'a Json) -> &'a Json {
        resolve(&self.root, node)
    }
}

/// Turns references by `$id` and anchor into pointers. A dynamic one gets its static target.
fn resolve_identifiers(root: &mut Json) {
    let base = root.text("$self").and_then(|own| join(BASE, own)).unwrap_or_else(|| BASE.to_owned());
    let mut places = HashMap::from([(base.clone(), String::new())]);
    visit_scoped(root, Place::Object, &base, &mut String::new(), &mut |node, base, at| {
        if node.text("$id").is_some() {
            places.insert(base.to_owned(), at.to_owned());
        }
        for anchor in ["$anchor", "$dynamicAnchor"].into_iter().filter_map(|key| node.text(key)) {
            places.insert(format!("{base}#{anchor}"), at.to_owned());
        }
    });
    visit_scoped(root, Place::Object, &base, &mut String::new(), &mut |node, base, _| {
        let found = node.text("$ref").or(node.text("$dynamicRef")).and_then(|reference| {
            let (resource, fragment) = reference.split_at(reference.find('#').unwrap_or(reference.len()));
            let resource = if resource.is_empty() { base.to_owned() } else { join(base, resource)? };
            match local_pointer(fragment) {
                Some(inner) => Some(format!("{}{inner}", places.get(&resource)?)),
                None => places.get(&format!("{resource}{}", fragment.trim_end_matches('#'))).cloned(),
            }
        });
        if let Some(pointer) = found {
            node.set("$ref", local_reference(&pointer));
        }
        for key in ["$id", "$schema", "$anchor", "$dynamicAnchor", "$dynamicRef"] {
            node.remove(key);
        }
    });
}

fn join(base: &str, reference: &str) -> Option<String> {
    let base = uri::from_str(base).ok()?;
    Some(uri::resolve_against(&base.borrow(), reference.trim_end_matches('#')).ok()?.into_string())
}

/// Visits each object with its base URI and its pointer.
fn visit_scoped(
    node: &mut Json,
    place: Place,
    base: &str,
    at: &mut String,
    visit: &mut dyn FnMut(&mut Json, &str, &str),
) {
    let own = node.text("$id").filter(|_| place == Place::Schema).and_then(|id| join(base, id));
    let base = own.as_deref().unwrap_or(base);
    if node.as_object().is_some() && matches!(place, Place::Object | Place::Schema) {
        visit(node, base, at);
    }
    let length = at.len();
    let mut descend = |step: &str, child: &mut Json, place| {
        at.extend(["/", step]);
        visit_scoped(child, place, base, at, visit);
        at.truncate(length);
    };
    for (index, item) in node.as_array_mut().into_iter().flatten().enumerate() {
        descend(&index.to_string(), item, place.item());
    }
    for (key, member) in members_mut(Some(node)) {
        if let Some(below) = place.below(key) {
            descend(&pointer::escape(key), member, below);
        }
    }
}

fn forbid_write_only(root: &mut Json) {
    let source = root.clone();
    let is_write_only = |schema: &Json| conjuncts(&source, schema).iter().any(|part| part.flag("writeOnly"));
    walk_mut(root, Place::Object, &mut |schema, place| {
        if place != Place::Schema
            || schema.get("required").or(schema.get("allOf")).or(schema.get("properties")).is_none()
        {
            return;
        }
        let parts = conjuncts(&source, schema);
        let properties = parts.iter().flat_map(|part| part.members_of("properties"));
        let secret: Vec<String> = properties
            .filter(|(_, property)| is_write_only(property))
            .map(|(name, _)| name.to_owned())
            .collect();
        if !secret.is_empty() {
            forbid(schema, &secret);
        }
    });
}

fn forbid(schema: &mut Json, names: &[String]) {
    let is_secret = |name: &str| names.iter().any(|secret| secret == name);
    if let Some(Json::Array(required)) = schema.get_mut("required") {
        required.retain(|name| !name.as_str().is_some_and(is_secret));
    }
    for (_, property) in members_mut(schema.get_mut("properties")).filter(|(name, _)| is_secret(name)) {
        property.set("not", Object::new());
    }
    for member in schema.get_mut("allOf").and_then(Json::as_array_mut).into_iter().flatten() {
        forbid(member, names);
    }
}

pub(super) fn conjuncts<'a>(root: &'a Json, schema: &'a Json) -> Vec<&'a Json> {
    specus_core::sample::conjuncts(schema, |holder| target(root, holder))
}
