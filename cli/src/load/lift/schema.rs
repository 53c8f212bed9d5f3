//! The few ways in which a 2.0 schema differs from a 3.0 one.

use foldhash::HashSet;
use specus_common::{Json, Object};

use super::node::pointer_of;
use crate::load::uri;
use crate::report::{Moves, Origins, Report};
use crate::tree::{below, put};

/// Changes one schema, and not those within it.
pub(super) fn lift(schema: &mut Json, at: &str, moves: &mut Moves, origins: &Origins, report: &mut Report) {
    let is_nullable = schema.remove("x-nullable") == Some(Json::Bool(true));
    if lift_type(schema) || is_nullable {
        allow_null(schema, at, moves);
    }
    if let Some(property) = schema.text("discriminator") {
        schema.set("discriminator", Json::object([("propertyName", property.into())]));
    }
    if let Some(format) = schema.remove("collectionFormat") {
        schema.set("x-collection-format", format);
    }
    if matches!(schema.get("required"), Some(Json::Array(names)) if names.is_empty()) {
        schema.remove("required");
    }
    match schema.get("items") {
        None if schema.text("type") == Some("array") => schema.set("items", Object::new()),
        Some(Json::Array(positions)) => {
            let message = "OpenAPI 3.0 has no tuples, so each item may match any of these schemas";
            report
                .warn_at("tuple", origins.trace(&below(at, "items")), message)
                .help("use `prefixItems`, of OpenAPI 3.1");
            moves.moved(below(at, "items"), format!("{at}/items/anyOf"));
            schema.set(
                "items",
                Json::object((!positions.is_empty()).then(|| ("anyOf", positions.clone().into()))),
            );
        }
        _ => {}
    }
}

/// Leaves `type` a single type of 3.0, and says whether it allowed null.
fn lift_type(schema: &mut Json) -> bool {
    let mut types = match schema.get("type") {
        Some(Json::String(name)) if name == "file" => {
            schema.set("type", "string");
            schema.set("format", "binary");
            return false;
        }
        Some(name @ Json::String(text)) if text == "null" => vec![name.clone()],
        Some(Json::Array(types)) => types.clone(),
        _ => return false,
    };
    let allows_null = types.contains(&"null".into());
    types.retain(|name| name.as_str() != Some("null"));
    schema.remove("type");
    match &types[..] {
        [] if allows_null => schema.set("enum", vec![Json::Null]),
        [] => {}
        [only] => schema.set("type", only.clone()),
        several => {
            let member = |name: &Json| {
                let items = schema
                    .get("items")
                    .filter(|_| name.as_str() == Some("array"))
                    .map(|items| ("items", items.clone()));
                let nullable = allows_null.then(|| ("nullable", true.into()));
                Json::object([("type", name.clone())].into_iter().chain(items).chain(nullable))
            };
            let members: Json = several.iter().map(member).collect();
            match schema.get("anyOf") {
                None => schema.set("anyOf", members),
                Some(_) => schema
                    .set("allOf", [schema.list("allOf"), &[Json::object([("anyOf", members)])]].concat()),
            }
        }
    }
    allows_null
}

fn allow_null(schema: &mut Json, at: &str, moves: &mut Moves) {
    // 3.0 ignores whatever stands beside a reference.
    if let Some(reference) = schema.remove("$ref") {
        moves.moved(at, format!("{at}/allOf/0"));
        schema.set("allOf", vec![Json::object([("$ref", reference)])]);
    }
    schema.set("nullable", true);
    if let Some(Json::Array(values)) = schema.get_mut("enum")
        && !values.contains(&Json::Null)
    {
        values.push(Json::Null);
    }
}

/// 2.0 has no `mapping`; by convention, a child whose tag is not its name says so in an extension.
pub(super) fn map_discriminators(root: &mut Json) {
    let mut entries = Vec::new();
    for (name, child) in root.pointer("/components/schemas").into_iter().flat_map(Json::members) {
        let Some(tag) = child.text("x-discriminator-value").or(child.text("x-ms-discriminator-value")) else {
            continue;
        };
        let own = below("/components/schemas", name);
        let (mut ancestors, mut seen) = (vec![own.clone()], HashSet::default());
        while let Some(at) = ancestors.pop() {
            let Some(schema) = root.pointer(&at).filter(|_| seen.insert(at.clone())) else { continue };
            if schema.pointer("/discriminator/propertyName").is_some() {
                entries.push((at, tag.to_owned(), uri::local(&own)));
            }
            ancestors
                .extend(schema.list("allOf").iter().filter_map(|part| pointer_of(part.text("$ref")?, root)));
        }
    }
    for (parent, tag, child) in entries {
        if let Some(parent) = root.pointer_mut(&parent) {
            put(parent, &below("/discriminator/mapping", &tag), child.into());
        }
    }
}
