//! Sets of the kinds of JSON value. Null is not among them: it becomes an `Option` around the rest.

use std::ops::{BitAnd, BitOr};

use specus_common::Json;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::lower) struct Kinds(u8);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const BOOLEAN: Self = Self(1);
    pub const INTEGER: Self = Self(2);
    /// Integers and fractions.
    pub const NUMBER: Self = Self(6);
    pub const STRING: Self = Self(8);
    pub const ARRAY: Self = Self(16);
    pub const OBJECT: Self = Self(32);
    pub const ALL: Self = Self(63);

    const NAMES: [(Self, &str); 6] = [
        (Self::STRING, "string"),
        (Self::NUMBER, "number"),
        (Self::INTEGER, "integer"),
        (Self::BOOLEAN, "boolean"),
        (Self::ARRAY, "array"),
        (Self::OBJECT, "object"),
    ];

    /// What a name in `type` stands for.
    pub fn named(name: &str) -> Option<Self> {
        let others = [(Self::NONE, "null"), (Self::STRING, "file")];
        Self::NAMES
            .iter()
            .chain(&others)
            .find(|(_, known)| known.eq_ignore_ascii_case(name))
            .map(|(kinds, _)| *kinds)
    }

    pub fn of(value: &Json) -> Self {
        match value {
            Json::Null => Self::NONE,
            Json::Bool(_) => Self::BOOLEAN,
            Json::Number(number) if number.as_f64().fract() == 0.0 => Self::INTEGER,
            Json::Number(_) => Self::NUMBER,
            Json::String(_) => Self::STRING,
            Json::Array(_) => Self::ARRAY,
            Json::Object(_) => Self::OBJECT,
        }
    }

    /// The kinds that a keyword constrains.
    pub fn constrained_by(keyword: &str) -> Self {
        match keyword {
            "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf" => Self::NUMBER,
            "minLength" | "maxLength" | "pattern" => Self::STRING,
            "items" | "prefixItems" | "minItems" | "maxItems" | "uniqueItems" | "contains"
            | "unevaluatedItems" => Self::ARRAY,
            "properties"
            | "patternProperties"
            | "additionalProperties"
            | "propertyNames"
            | "required"
            | "minProperties"
            | "maxProperties"
            | "dependentRequired"
            | "dependentSchemas"
            | "unevaluatedProperties" => Self::OBJECT,
            "enum" | "const" | "oneOf" | "anyOf" | "not" | "if" | "$dynamicRef" => Self::ALL,
            _ => Self::NONE,
        }
    }

    /// The kinds that a format is enforced on.
    pub fn formatted_as(format: &str) -> Self {
        match format {
            "int32" | "int64" | "uint32" | "uint64" => Self::NUMBER,
            "date" | "date-time" | "uuid" | "byte" | "binary" => Self::STRING,
            _ => Self::NONE,
        }
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub fn contains(self, other: Self) -> bool {
        self & other == other
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The kinds one by one, with their names.
    pub fn each(self) -> impl Iterator<Item = (Self, &'static str)> {
        let is_covered = move |kinds: Self| kinds == Self::INTEGER && self.contains(Self::NUMBER);
        Self::NAMES.into_iter().filter(move |(kinds, _)| self.contains(*kinds) && !is_covered(*kinds))
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl FromIterator<Kinds> for Kinds {
    fn from_iter<I: IntoIterator<Item = Self>>(all: I) -> Self {
        all.into_iter().fold(Self::NONE, BitOr::bitor)
    }
}
