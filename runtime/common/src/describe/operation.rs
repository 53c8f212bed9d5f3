//! The Operation Object, and the objects within it.

use super::{Dialect, decorate};
use crate::declaration::{Body, Parameter, Representation, Response};
use crate::{Json, Object};

/// What an Operation Object is made of.
#[derive(Debug, Default)]
pub struct OperationParts<'a> {
    /// Its tags.
    pub tags: Vec<&'a str>,
    /// Empty where it has none.
    pub summary: &'a str,
    /// Empty where it has none.
    pub description: &'a str,
    /// Its `operationId`.
    pub id: Option<&'a str>,
    /// Each from [`parameter`].
    pub parameters: Vec<Json>,
    /// From [`request_body`].
    pub body: Option<Json>,
    /// By status, each from [`response`].
    pub responses: Object,
    /// Whether it is marked as deprecated.
    pub deprecated: bool,
    /// Its list of Security Requirement Objects.
    pub security: Option<&'a Json>,
}

impl<'a> OperationParts<'a> {
    /// The parts that a doc comment gives. Its first paragraph is the summary.
    pub fn from_doc(doc: &'a str) -> Self {
        let (summary, description) = doc.split_once("\n\n").unwrap_or((doc, ""));
        Self { summary, description, ..Self::default() }
    }
}

/// An object of the members that have content.
pub fn object<const N: usize>(members: [(&str, Option<Json>); N]) -> Json {
    let has_content = |value: &Json| match value {
        Json::Array(items) => !items.is_empty(),
        Json::Object(members) => !members.is_empty(),
        Json::String(text) => !text.is_empty(),
        _ => true,
    };
    Json::object(members.into_iter().filter_map(|(key, value)| Some((key, value.filter(has_content)?))))
}

/// The Operation Object.
pub fn operation(parts: OperationParts<'_>) -> Json {
    object([
        ("tags", Some(parts.tags.into_iter().collect())),
        ("summary", Some(parts.summary.into())),
        ("description", Some(parts.description.into())),
        ("operationId", parts.id.map(Json::from)),
        ("parameters", Some(parts.parameters.into())),
        ("requestBody", parts.body),
        ("responses", Some(parts.responses.into())),
        ("deprecated", parts.deprecated.then_some(true.into())),
        ("security", parts.security.cloned()),
    ])
}

/// The Parameter Object, given the schema of the parameter's Rust type.
pub fn parameter(declared: &Parameter, schema: Json, dialect: Dialect) -> Json {
    let mut parameter = object([
        ("name", Some(declared.name.as_str().into())),
        ("in", Some(declared.location.as_str().into())),
        ("description", declared.description.as_deref().map(Json::from)),
        ("required", declared.is_required().then_some(true.into())),
        ("style", declared.style.map(|style| style.as_str().into())),
        ("explode", declared.explode.map(Json::from)),
        ("allowEmptyValue", declared.allow_empty.map(Json::from)),
        ("allowReserved", declared.allow_reserved.map(Json::from)),
    ]);
    let schema = decorate(schema, &declared.keywords, dialect);
    match &declared.content {
        Some(media_type) => {
            parameter.set("content", Json::object([(media_type, media(schema, declared.encoding.as_ref()))]));
        }
        None => parameter.set("schema", schema),
    }
    parameter
}

/// The Media Type Object.
fn media(schema: Json, encoding: Option<&Json>) -> Json {
    Json::object([("schema", schema)].into_iter().chain(encoding.map(|it| ("encoding", it.clone()))))
}

/// The entries of a `content` map for one representation, given the schema of its Rust type and the media
/// types that hold for it.
pub fn content<'a>(
    declared: &Representation,
    schema: Json,
    media_types: impl IntoIterator<Item = &'a str>,
    dialect: Dialect,
) -> Object {
    let media = media(decorate(schema, &declared.keywords, dialect), declared.encoding.as_ref());
    media_types.into_iter().map(|media_type| (media_type, media.clone())).collect()
}

/// The Request Body Object, given the [`content`] of all its representations.
pub fn request_body(declared: &Body, mut content: Object, dialect: Dialect) -> Json {
    let of_json =
        content.iter_mut().filter(|(media_type, _)| declared.null_is_absent && media_type.contains("json"));
    for schema in of_json.filter_map(|(_, media)| media.get_mut("schema")) {
        *schema = super::nullable(std::mem::take(schema), dialect);
    }
    object([
        ("description", declared.description.as_deref().map(Json::from)),
        ("content", Some(content.into())),
        ("required", declared.required.then_some(true.into())),
    ])
}

/// The Response Object, given the schema of each header's Rust type and the [`content`] of all its
/// representations. OpenAPI demands a description, so `reason` stands in for a missing one.
pub fn response(
    declared: &Response,
    reason: &str,
    header_schemas: Vec<Json>,
    content: Object,
    dialect: Dialect,
) -> Json {
    let headers = declared.headers.iter().zip(header_schemas).map(|(header, schema)| {
        // A Header Object is a Parameter Object whose name and place follow from where it stands.
        let mut described = parameter(header, schema, dialect);
        described.remove("name");
        described.remove("in");
        (header.name.as_str(), described)
    });
    let description = declared.description.as_deref().unwrap_or(reason);
    let parts = [("headers", headers.collect::<Object>()), ("content", content)];
    let parts = parts.into_iter().filter(|(_, part)| !part.is_empty()).map(|(key, part)| (key, part.into()));
    Json::object([("description", description.into())].into_iter().chain(parts))
}
