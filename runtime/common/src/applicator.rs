//! The keywords of JSON Schema 2020-12 that apply other schemas to a value or to its parts.

/// Those whose value is a schema.
pub const ONE_SCHEMA: [&str; 10] = [
    "additionalProperties",
    "contains",
    "else",
    "if",
    "items",
    "not",
    "propertyNames",
    "then",
    "unevaluatedItems",
    "unevaluatedProperties",
];

/// Those whose value is a list of schemas.
pub const LIST_OF_SCHEMAS: [&str; 4] = ["allOf", "anyOf", "oneOf", "prefixItems"];

/// Those whose value has a schema for each of its names.
pub const MAP_OF_SCHEMAS: [&str; 3] = ["dependentSchemas", "patternProperties", "properties"];

/// What a `$ref` in a check begins with, where it names one of the definitions that many checks share.
pub const SHARED: &str = "definitions:";
