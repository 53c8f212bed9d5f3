//! What each value of a document is, by where it stands. One table serves Swagger 2.0 to OpenAPI 3.2.
//!
//! Only this tells a reference from data that happens to have a `$ref` key. The walk itself is that of
//! `specus-common`, whose `Position` says why the export has a more lenient table.

use specus_common::applicator::{LIST_OF_SCHEMAS, MAP_OF_SCHEMAS, ONE_SCHEMA};
use specus_common::openapi::{ADDITIONAL_FIELDS, Position, is_method, walk_at};
use specus_common::{Json, pointer};

use super::uri;

/// The sections of `components`, with what they hold.
pub(super) const SECTIONS: [(&str, Role); 11] = [
    ("schemas", Role::Schema),
    ("parameters", Role::Parameter),
    ("requestBodies", Role::RequestBody),
    ("responses", Role::Response),
    ("headers", Role::Header),
    ("examples", Role::Example),
    ("links", Role::Link),
    ("callbacks", Role::Callback),
    ("securitySchemes", Role::SecurityScheme),
    ("mediaTypes", Role::MediaType),
    ("pathItems", Role::PathItem),
];

/// An object of the standard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Root,
    Components,
    Paths,
    PathItem,
    Operation,
    Parameter,
    RequestBody,
    Responses,
    Response,
    Header,
    MediaType,
    Encoding,
    Callback,
    Example,
    Link,
    SecurityScheme,
    Requirement,
    Schema,
    Discriminator,
    Mapping,
    /// A part that only documents, such as `info` or a description.
    Prose,
    /// An extension or an unknown field, which may hold anything.
    Extension,
    /// A value such as an example or a default, in which nothing is a keyword.
    Data,
}

/// What a value is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    One(Role),
    /// A list, or a map whose keys the author chose.
    Many(Role),
}

impl Kind {
    pub const ROOT: Self = Self::One(Role::Root);
    pub const SCHEMA: Self = Self::One(Role::Schema);
    pub const EXTENSION: Self = Self::One(Role::Extension);
    pub const DATA: Self = Self::One(Role::Data);

    /// The kind of a member of an object of this kind.
    fn below(self, key: &str) -> Self {
        use Kind::{Many, One};
        use Role::*;
        let role = match self {
            Many(role) | One(role @ (Data | Extension)) => return One(role),
            One(role) => role,
        };
        match (role, key) {
            (Mapping | Requirement, _) => One(Data),
            (PathItem, _) if ADDITIONAL_FIELDS.contains(&key) => Many(Operation),
            _ if key.starts_with("x-") => One(Extension),
            (Paths | Callback, _) => One(PathItem),
            (Responses, _) => One(Response),
            (Schema, _) => in_schema(key),
            (Components, _) => {
                SECTIONS.iter().find(|(name, _)| *name == key).map_or(One(Extension), |(_, role)| Many(*role))
            }
            (Root, "paths") => One(Paths),
            (Root, "webhooks") => Many(PathItem),
            (Root, "components") => One(Components),
            (Root, "definitions") => Many(Schema),
            (Root, "responses") => Many(Response),
            (Root, "securityDefinitions") => Many(SecurityScheme),
            (Root | Operation, "security") => Many(Requirement),
            (Root | PathItem | Operation, "parameters") => Many(Parameter),
            (PathItem, _) if is_method(key) => One(Operation),
            (Operation, "requestBody") => One(RequestBody),
            (Operation, "responses") => One(Responses),
            (Operation, "callbacks") => Many(Callback),
            (Parameter | Header | MediaType | Response, "schema" | "itemSchema" | "items") => One(Schema),
            (Parameter | Header | RequestBody | Response, "content") => Many(MediaType),
            (Parameter | Header | MediaType, "examples") => Many(Example),
            (Response | Encoding, "headers") => Many(Header),
            (Response, "links") => Many(Link),
            (MediaType | Encoding, "encoding" | "prefixEncoding") => Many(Encoding),
            (MediaType | Encoding, "itemEncoding") => One(Encoding),
            (Discriminator, "mapping") => One(Mapping),
            (Link, "parameters" | "requestBody") | (Example, "value" | "dataValue") => One(Data),
            (Parameter | Header | MediaType | Response, "example" | "examples" | "default" | "enum") => {
                One(Data)
            }
            _ => One(Prose),
        }
    }

    /// The kind of the value at `pointer` below one of this kind.
    pub fn at(self, pointer: &str) -> Self {
        pointer::steps(pointer).fold(self, |kind, step| kind.below(&step))
    }

    /// Whether code depends on the value, so that a reference to it has to resolve.
    pub fn shapes_code(self) -> bool {
        !matches!(
            self.item(),
            Self::One(Role::Example | Role::Link | Role::Prose | Role::Extension | Role::Data)
        )
    }
}

impl Position for Kind {
    fn member(self, key: &str) -> Option<Self> {
        Some(self.below(key))
    }

    fn item(self) -> Self {
        let (Self::One(role) | Self::Many(role)) = self;
        Self::One(role)
    }
}

fn in_schema(key: &str) -> Kind {
    match key {
        "dependencies" | "$defs" | "definitions" => Kind::Many(Role::Schema),
        "additionalItems" | "contentSchema" => Kind::SCHEMA,
        "example" | "examples" | "default" | "enum" | "const" | "dependentRequired" => Kind::DATA,
        "discriminator" => Kind::One(Role::Discriminator),
        "description" | "title" | "externalDocs" | "xml" | "required" | "type" | "format" | "pattern" => {
            Kind::One(Role::Prose)
        }
        _ if MAP_OF_SCHEMAS.contains(&key) || LIST_OF_SCHEMAS.contains(&key) => Kind::Many(Role::Schema),
        _ if ONE_SCHEMA.contains(&key) => Kind::SCHEMA,
        _ => Kind::EXTENSION,
    }
}

/// How a reference is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    /// `$ref`.
    Static,
    /// `$dynamicRef`.
    Dynamic,
    /// A value of a discriminator's mapping, which may also be a schema's name.
    Mapping,
}

/// A member of an object whose value refers to something.
pub(super) struct Reference<'t> {
    pub key: &'t str,
    pub value: &'t Json,
    pub text: &'t str,
    pub notation: Notation,
    /// What it refers to.
    pub kind: Kind,
}

/// The references among an object's own members.
pub(super) fn references_in(object: &Json, kind: Kind) -> impl Iterator<Item = Reference<'_>> {
    object.members().filter_map(move |(key, value)| {
        let (notation, kind) = match (kind, key) {
            (Kind::DATA, "$ref") if !names_a_file(object) => return None,
            (_, "$ref") => (Notation::Static, kind),
            (Kind::SCHEMA, "$dynamicRef") => (Notation::Dynamic, kind),
            (Kind::One(Role::Mapping), _) | (Kind::One(Role::Discriminator), "defaultMapping") => {
                (Notation::Mapping, Kind::SCHEMA)
            }
            _ => return None,
        };
        Some(Reference { key, value, text: value.as_str()?, notation, kind })
    })
}

/// Data has no keywords, but people do keep a long example or `enum` in a file of its own.
fn names_a_file(object: &Json) -> bool {
    let location = object.text("$ref").map(|text| uri::split(text).0);
    object.members().count() == 1 && location.is_some_and(|file| !file.is_empty() && !uri::is_absolute(file))
}

/// Visits every object, outermost first, with its kind and its pointer.
pub(super) fn walk<'t>(node: &'t Json, kind: Kind, at: &str, visit: &mut impl FnMut(&'t Json, Kind, &str)) {
    walk_at(node, kind, &mut at.to_owned(), visit);
}
