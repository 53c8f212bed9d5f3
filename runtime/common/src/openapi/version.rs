//! The versions of OpenAPI, and the way from 3.0 to the later ones.

use super::place::{Place, walk_mut};
use super::tree::{ADDITIONAL, ADDITIONAL_EXTENSION, ADDITIONAL_FIELDS, METHODS, members_mut};
use crate::describe::Dialect;
use crate::{Json, Object};

/// A version of the OpenAPI standard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OpenApiVersion {
    /// OpenAPI 3.0, which the most tools read.
    V3_0,
    /// OpenAPI 3.1, whose schemas are JSON Schema 2020-12.
    V3_1,
    /// OpenAPI 3.2, which can describe streams and any method.
    V3_2,
}

// `specus` re-exports the type, but these are not for its users.
#[doc(hidden)]
impl OpenApiVersion {
    /// The version that a document follows.
    pub fn of(document: &Json) -> Self {
        Self::named(document.text("openapi").unwrap_or_default())
    }

    /// The version that an `openapi` field names.
    pub fn named(number: &str) -> Self {
        match number.split('.').nth(1) {
            None | Some("0") => Self::V3_0,
            Some("1") => Self::V3_1,
            Some(_) => Self::V3_2,
        }
    }

    /// How its schemas are spelled.
    pub fn dialect(self) -> Dialect {
        if self == Self::V3_0 { Dialect::V3_0 } else { Dialect::V3_1 }
    }

    /// What a new document of this version has as its `openapi` field.
    pub fn number(self) -> &'static str {
        match self {
            Self::V3_0 => "3.0.3",
            Self::V3_1 => "3.1.0",
            Self::V3_2 => "3.2.0",
        }
    }
}

/// Where a path item holds the operation of a method. A place that is missing is added, with `null`.
pub fn operation_place<'a>(
    item: &'a mut Object,
    method: &str,
    version: OpenApiVersion,
) -> Option<&'a mut Json> {
    let has_it = |key: &&str| item.get(key).is_some_and(|more| more.get(method).is_some());
    let stated = ADDITIONAL_FIELDS.into_iter().find(has_it);
    let field = method.to_ascii_lowercase();
    let is_new = version >= OpenApiVersion::V3_2;
    let is_field =
        METHODS.contains(&field.as_str()) || field == "query" && (is_new || item.contains_key("query"));
    if is_field && stated.is_none() {
        return Some(item.get_or_insert_with(&field, Json::default));
    }
    let key = stated.unwrap_or(if is_new { ADDITIONAL } else { ADDITIONAL_EXTENSION });
    let more = item.get_or_insert_with(key, || Object::new().into()).as_object_mut()?;
    Some(more.get_or_insert_with(method, Json::default))
}

/// Respells a document for a later version. One of that version or beyond stays as it is.
pub fn upgrade(document: &mut Json, to: OpenApiVersion) {
    let from = OpenApiVersion::of(document);
    if from >= to {
        return;
    }
    document.set("openapi", to.number());
    if from == OpenApiVersion::V3_0 {
        walk_mut(document, Place::Object, &mut |node, place| {
            if let (Place::Schema, Some(schema)) = (place, node.as_object_mut()) {
                upgrade_schema(schema);
            }
        });
    }
    if to >= OpenApiVersion::V3_2 {
        members_mut(document.get_mut("paths")).for_each(|(_, item)| adopt_methods(item, to));
    }
}

/// Gives the operations that were kept in an extension their standard places.
fn adopt_methods(item: &mut Json, version: OpenApiVersion) {
    let Some(item) = item.as_object_mut() else { return };
    let extensions = ADDITIONAL_FIELDS.into_iter().filter(|field| *field != ADDITIONAL);
    let kept: Vec<Json> = extensions.filter_map(|field| item.remove(field)).collect();
    for (method, operation) in kept.iter().flat_map(Json::members) {
        if let Some(place) = operation_place(item, method, version) {
            *place = operation.clone();
        }
    }
}

fn upgrade_schema(schema: &mut Object) {
    if schema.contains_key("$ref") {
        // 3.0 ignores what stands beside a reference, and 3.1 would enforce it.
        schema.retain(|key, _| matches!(key, "$ref" | "description" | "title") || key.starts_with("x-"));
        return;
    }
    for (flag, bound) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if let Some(exclusive) = schema.get(flag).and_then(Json::as_bool) {
            match exclusive.then(|| schema.remove(bound)).flatten() {
                Some(bound) => schema.insert(flag, bound),
                None => schema.remove(flag),
            };
        }
    }
    for (keyword, implied) in [("properties", "object"), ("items", "array")] {
        if schema.contains_key(keyword) && !schema.contains_key("type") {
            schema.insert("type", implied.into());
        }
    }
    if schema.remove("nullable") == Some(Json::Bool(true)) {
        allow_null(schema);
    }
}

fn allow_null(schema: &mut Object) {
    const COMBINING: [&str; 4] = ["allOf", "anyOf", "oneOf", "not"];
    if let Some(kind @ Json::String(_)) = schema.get_mut("type") {
        *kind = vec![std::mem::take(kind), "null".into()].into();
    }
    if COMBINING.iter().any(|keyword| schema.contains_key(keyword)) {
        let keywords = COMBINING.into_iter().chain(["discriminator"]);
        let combined = Json::object(keywords.filter_map(|keyword| Some((keyword, schema.remove(keyword)?))));
        schema.insert("anyOf", vec![combined, Json::object([("type", "null".into())])].into());
    }
}
