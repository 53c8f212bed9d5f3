//! The skeleton: what is left of a document once all that the declarations give is taken out.
//!
//! A null keeps the place of each declaration, so that the export has the order of the source.

use foldhash::HashSet;
use specus_common::openapi::{Place, local_pointer, walk};
use specus_common::{Json, pointer};

use crate::api::Model;
use crate::lower::schema::Schemas;
use crate::tree::{prefixes, put};

/// The document with null in the place of all that the declarations give.
pub(in crate::lower) fn skeleton(root: &Json, models: &[Model], embedded: &HashSet<String>) -> Json {
    let declared =
        models.iter().filter(|model| model.shape.is_declared()).filter_map(|model| model.component.as_ref());
    let schemas: HashSet<String> =
        declared.map(|name| format!("/components/schemas/{}", pointer::escape(name))).collect();
    without(root, &mut String::new(), 0, &|at| embedded.contains(at) || schemas.contains(at))
}

/// The skeleton of an API that has no operations to export. A server that uses its models exports those, for
/// which it needs only the version, the schemas that no model declares, and whatever else a schema
/// refers to.
pub(in crate::lower) fn skeleton_of_models(schemas: &Schemas<'_>) -> Json {
    const SCHEMAS: &str = "/components/schemas/";
    let root = &schemas.reader.document.root;
    let mut excerpt = Json::object(root.get("openapi").map(|version| ("openapi", version.clone())));
    let mut pending = Vec::from_iter(schemas.sources.iter().filter_map(|it| Some((it.node?, Place::Schema))));
    let undeclared =
        schemas.models.iter().zip(&schemas.sources).filter(|(model, _)| !model.shape.is_declared());
    for (name, schema) in undeclared.filter_map(|(model, source)| model.component.as_ref().zip(source.node)) {
        put(&mut excerpt, &[SCHEMAS, &pointer::escape(name)].concat(), schema.clone());
    }
    while let Some((node, place)) = pending.pop() {
        walk(node, place, &mut |object, _| {
            let Some(target) = object.text("$ref").and_then(local_pointer) else { return };
            // Three steps lead to a whole component or operation. A part of one would not be valid alone.
            let at = prefixes(&target).find(|at| at.matches('/').count() <= 3).unwrap_or_default();
            if !at.starts_with(SCHEMAS)
                && excerpt.pointer(at).is_none()
                && let Some(part) = root.pointer(at)
            {
                put(&mut excerpt, at, part.clone());
                pending.push((part, Place::Object));
            }
        });
    }
    excerpt
}

fn without(node: &Json, at: &mut String, depth: usize, is_given: &dyn Fn(&str) -> bool) -> Json {
    // The deepest are the parameters of a path item.
    const DEEPEST: usize = 4;
    let mut member = |step: &str, child: &Json| {
        let length = at.len();
        at.extend(["/", step]);
        let copy = if is_given(at) { Json::Null } else { without(child, at, depth + 1, is_given) };
        at.truncate(length);
        copy
    };
    match node {
        Json::Object(members) if depth < DEEPEST => {
            Json::object(members.iter().map(|(key, child)| (key, member(&pointer::escape(key), child))))
        }
        Json::Array(items) if depth < DEEPEST => {
            items.iter().enumerate().map(|(index, item)| member(&index.to_string(), item)).collect()
        }
        _ => node.clone(),
    }
}
