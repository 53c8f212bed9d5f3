//! Sets of the kinds of JSON value, which a schema's `type` names.

use std::ops::BitOr;

use super::Json;

/// A set of the kinds of JSON value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    /// No kind.
    pub const NONE: Self = Self(0);
    /// `null`.
    pub const NULL: Self = Self(1);
    /// Booleans.
    pub const BOOLEAN: Self = Self(2);
    /// Numbers, whole or not.
    pub const NUMBER: Self = Self(4);
    /// Strings.
    pub const STRING: Self = Self(8);
    /// Arrays.
    pub const ARRAY: Self = Self(16);
    /// Objects.
    pub const OBJECT: Self = Self(32);
    /// Every kind.
    pub const ALL: Self = Self(63);

    const NAMES: [(Self, &str, &str); 6] = [
        (Self::BOOLEAN, "boolean", "a boolean"),
        (Self::NUMBER, "number", "a number"),
        (Self::STRING, "string", "a string"),
        (Self::ARRAY, "array", "an array"),
        (Self::OBJECT, "object", "an object"),
        (Self::NULL, "null", "null"),
    ];

    /// Whether the sets share a kind.
    #[inline]
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The kinds of both sets.
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The kind of a value.
    pub fn of(value: &Json) -> Self {
        match value {
            Json::Null => Self::NULL,
            Json::Bool(_) => Self::BOOLEAN,
            Json::Number(_) => Self::NUMBER,
            Json::String(_) => Self::STRING,
            Json::Array(_) => Self::ARRAY,
            Json::Object(_) => Self::OBJECT,
        }
    }

    /// The kinds that a schema's `type` names.
    pub fn named(names: &Json) -> Self {
        let names = names.as_array().unwrap_or(std::slice::from_ref(names)).iter().filter_map(Json::as_str);
        names.fold(Self::NONE, |kinds, name| {
            let name = if name == "integer" { "number" } else { name };
            Self::NAMES
                .iter()
                .filter(|(_, known, _)| *known == name)
                .fold(kinds, |kinds, (kind, ..)| kinds | *kind)
        })
    }

    /// What is said of a value of another kind.
    pub fn demand(self) -> String {
        let names: Vec<&str> =
            Self::NAMES.iter().filter(|(kind, ..)| self.has(*kind)).map(|(.., name)| *name).collect();
        if names.is_empty() { "is not allowed".to_owned() } else { format!("must be {}", names.join(" or ")) }
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
    }
}
