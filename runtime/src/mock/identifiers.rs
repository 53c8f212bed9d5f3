//! References by `$id` and anchor, which only the whole document can resolve.

use std::collections::HashMap;

use referencing::uri;
use specus_common::openapi::{Place, local_pointer, local_reference, members_mut, walk};
use specus_common::{Json, pointer};

/// The URI of a document that gives itself none. Nothing is fetched from it.
const BASE: &str = "specus://export/openapi.json";

/// Whether a part of a document has identifiers, or references other than pointers from the root.
pub(super) fn has_identifiers(part: &Json, place: Place) -> bool {
    let mut found = false;
    walk(part, place, &mut |node, _| {
        found |= node.text("$id").or(node.text("$dynamicRef")).is_some()
            || node.text("$ref").is_some_and(|reference| !reference.starts_with("#/"));
    });
    found
}

/// Turns references by `$id` and anchor into pointers. A dynamic one gets its static target.
pub(super) fn resolve_identifiers(root: &mut Json) {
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
