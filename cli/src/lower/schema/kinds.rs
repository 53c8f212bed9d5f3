//! The kinds of JSON value that the names, values and keywords of a schema speak of.
//!
//! Null is in none of these sets. It becomes an `Option` around the type of the rest, so a view keeps it
//! apart.

use specus_common::format::Format;
use specus_common::{Json, Kinds};

use crate::edition::Edition;

/// What a name in `type` stands for. Documents write these in any case, and keep Swagger's `file`.
pub(super) fn kinds_named(name: &str) -> Option<Kinds> {
    let sloppy = || match name.to_ascii_lowercase().as_str() {
        "file" => Some(Kinds::STRING),
        name => Kinds::from_name(name),
    };
    Some(Kinds::from_name(name).or_else(sloppy)?.without(Kinds::NULL))
}

/// The kind of a value, or none for null.
pub(super) fn kind_of(value: &Json) -> Kinds {
    Kinds::exactly(value).without(Kinds::NULL)
}

/// The kinds that a keyword constrains.
pub(crate) fn constrained_by(keyword: &str) -> Kinds {
    match keyword {
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf" => Kinds::NUMBER,
        "minLength" | "maxLength" | "pattern" => Kinds::STRING,
        "items" | "prefixItems" | "minItems" | "maxItems" | "uniqueItems" | "contains"
        | "unevaluatedItems" => Kinds::ARRAY,
        "properties"
        | "patternProperties"
        | "additionalProperties"
        | "propertyNames"
        | "required"
        | "minProperties"
        | "maxProperties"
        | "dependentRequired"
        | "dependentSchemas"
        | "unevaluatedProperties" => Kinds::OBJECT,
        "enum" | "const" | "oneOf" | "anyOf" | "not" | "if" | "$dynamicRef" => Kinds::NOT_NULL,
        _ => Kinds::NONE,
    }
}

/// The kinds that a format is enforced on.
pub(super) fn formatted_as(format: &str, edition: Edition) -> Kinds {
    match format {
        "int32" | "int64" | "uint32" | "uint64" => Kinds::NUMBER,
        "date" | "date-time" | "uuid" | "byte" | "binary" => Kinds::STRING,
        _ if !edition.checks_formats() => Kinds::NONE,
        "int8" | "int16" | "uint8" | "uint16" | "decimal" | "decimal128" => Kinds::NUMBER,
        _ => Format::named(format).map_or(Kinds::NONE, |_| Kinds::STRING),
    }
}
