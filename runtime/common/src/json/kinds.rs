//! Sets of the kinds of JSON value, which a schema's `type` names.

use std::ops::{BitAnd, BitOr};

use super::Json;

/// A set of the kinds of JSON value.
///
/// The integers are a part of the numbers. The generator tells them apart, since they get other Rust types,
/// by [`Self::exactly`] and [`Self::from_name`]. A decoder picks a type before it has read a number, so
/// [`Self::of`] and [`Self::named`] count an integer as any other number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kinds(u8);

impl Kinds {
    /// No kind.
    pub const NONE: Self = Self(0);
    /// `null`.
    pub const NULL: Self = Self(1);
    /// Booleans.
    pub const BOOLEAN: Self = Self(2);
    /// Whole numbers.
    pub const INTEGER: Self = Self(4);
    /// Numbers, whole or not.
    pub const NUMBER: Self = Self(4 | 64);
    /// Strings.
    pub const STRING: Self = Self(8);
    /// Arrays.
    pub const ARRAY: Self = Self(16);
    /// Objects.
    pub const OBJECT: Self = Self(32);
    /// Every kind.
    pub const ALL: Self = Self(127);
    /// Every kind but `null`.
    pub const NOT_NULL: Self = Self::ALL.without(Self::NULL);

    /// The names of JSON Schema. Generated enums have their variants in this order.
    const NAMES: [(Self, &str); 7] = [
        (Self::STRING, "string"),
        (Self::NUMBER, "number"),
        (Self::INTEGER, "integer"),
        (Self::BOOLEAN, "boolean"),
        (Self::ARRAY, "array"),
        (Self::OBJECT, "object"),
        (Self::NULL, "null"),
    ];

    /// Whether the sets share a kind.
    #[inline]
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether it has every kind of the other.
    pub fn contains(self, other: Self) -> bool {
        self & other == other
    }

    /// Its kinds, less those of the other.
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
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

    /// The kind of a value, which is [`Self::INTEGER`] for a whole number.
    pub fn exactly(value: &Json) -> Self {
        match value {
            Json::Number(number) if number.as_f64().fract() == 0.0 => Self::INTEGER,
            _ => Self::of(value),
        }
    }

    /// What one name in a schema's `type` stands for.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(_, known)| *known == name).map(|(kinds, _)| *kinds)
    }

    /// The kinds that a schema's `type` names.
    pub fn named(names: &Json) -> Self {
        let names = names.as_array().unwrap_or(std::slice::from_ref(names)).iter().filter_map(Json::as_str);
        names.filter_map(|name| Self::from_name(if name == "integer" { "number" } else { name })).collect()
    }

    /// The kinds one by one, with their names. The numbers stand for the integers too.
    pub fn each(self) -> impl Iterator<Item = (Self, &'static str)> {
        let is_covered = move |kinds: Self| kinds == Self::INTEGER && self.contains(Self::NUMBER);
        Self::NAMES.into_iter().filter(move |(kinds, _)| self.contains(*kinds) && !is_covered(*kinds))
    }

    /// What is said of a value of another kind.
    pub fn demand(self) -> String {
        const WORDS: [(Kinds, &str); 6] = [
            (Kinds::BOOLEAN, "a boolean"),
            (Kinds::NUMBER, "a number"),
            (Kinds::STRING, "a string"),
            (Kinds::ARRAY, "an array"),
            (Kinds::OBJECT, "an object"),
            (Kinds::NULL, "null"),
        ];
        let names: Vec<&str> =
            WORDS.iter().filter(|(kind, _)| self.has(*kind)).map(|(_, name)| *name).collect();
        if names.is_empty() { "is not allowed".to_owned() } else { format!("must be {}", names.join(" or ")) }
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integer_is_a_number_unless_it_is_asked_for_exactly() {
        assert_eq!(Kinds::of(&1.into()), Kinds::NUMBER);
        assert_eq!(Kinds::named(&"integer".into()).demand(), "must be a number");
        assert_eq!(Kinds::exactly(&1.into()), Kinds::INTEGER);
        assert!(Kinds::NUMBER.contains(Kinds::INTEGER) && !Kinds::INTEGER.contains(Kinds::NUMBER));
        let names = Vec::from_iter((Kinds::NULL | Kinds::NUMBER).each().map(|(_, name)| name));
        assert_eq!(names, ["number", "null"]);
    }
}
