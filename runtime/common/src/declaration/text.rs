//! Writes a declaration as JSON text, and reads it back.

use crate::Json;
use crate::json::write_string;

/// A declaration, or a part of one, that travels in a string literal.
pub trait Literal: Sized {
    /// Appends its JSON text.
    fn write(&self, out: &mut String);

    /// Takes it from JSON. A key that the type does not have is an error.
    fn from_json(json: Json) -> Result<Self, String>;

    /// Whether it is what a missing key stands for, and so need not be written.
    fn is_default(&self) -> bool {
        false
    }

    /// Its JSON text.
    fn to_text(&self) -> String {
        let mut out = String::with_capacity(256);
        self.write(&mut out);
        out
    }

    /// Reads what [`Self::to_text`] wrote.
    fn from_text(text: &str) -> Result<Self, String> {
        Self::from_json(Json::parse(text).map_err(|error| error.to_string())?)
    }
}

impl Literal for bool {
    fn write(&self, out: &mut String) {
        out.push_str(if *self { "true" } else { "false" });
    }

    fn from_json(json: Json) -> Result<Self, String> {
        json.as_bool().ok_or_else(|| "expected `true` or `false`".to_owned())
    }

    fn is_default(&self) -> bool {
        !self
    }
}

impl Literal for String {
    fn write(&self, out: &mut String) {
        write_string(out, self);
    }

    fn from_json(json: Json) -> Result<Self, String> {
        if let Json::String(text) = json { Ok(text) } else { Err("expected a string".to_owned()) }
    }

    fn is_default(&self) -> bool {
        self.is_empty()
    }
}

/// As a field, it holds keywords, of which null and `{}` both have none.
impl Literal for Json {
    fn write(&self, out: &mut String) {
        self.write_to(out);
    }

    fn from_json(json: Json) -> Result<Self, String> {
        Ok(json)
    }

    fn is_default(&self) -> bool {
        self.is_null() || self.as_object().is_some_and(|object| object.is_empty())
    }
}

/// `None` is a missing key, so that `Some` can hold anything, even null.
impl<T: Literal> Literal for Option<T> {
    fn write(&self, out: &mut String) {
        if let Some(value) = self {
            value.write(out);
        }
    }

    fn from_json(json: Json) -> Result<Self, String> {
        T::from_json(json).map(Some)
    }

    fn is_default(&self) -> bool {
        self.is_none()
    }
}

impl<T: Literal> Literal for Vec<T> {
    fn write(&self, out: &mut String) {
        out.push('[');
        for item in self {
            separate(out);
            item.write(out);
        }
        out.push(']');
    }

    fn from_json(json: Json) -> Result<Self, String> {
        let Json::Array(items) = json else { return Err("expected a list".to_owned()) };
        items.into_iter().map(T::from_json).collect()
    }

    fn is_default(&self) -> bool {
        self.is_empty()
    }
}

/// Writes a comma, unless a list or an object has only just been opened.
pub(super) fn separate(out: &mut String) {
    if !matches!(out.as_bytes().last(), Some(b'[' | b'{')) {
        out.push(',');
    }
}

/// Defines structs that are written as objects, with a key for each field that is not at its default.
macro_rules! structs {
    ($(
        $(#[$about:meta])*
        pub struct $name:ident { $($(#[$field_about:meta])* pub $field:ident: $type:ty,)* }
    )*) => {$(
        $(#[$about])*
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct $name { $($(#[$field_about])* pub $field: $type,)* }

        impl Literal for $name {
            fn write(&self, out: &mut String) {
                out.push('{');
                $(if !self.$field.is_default() {
                    super::text::separate(out);
                    out.push_str(concat!("\"", stringify!($field), "\":"));
                    self.$field.write(out);
                })*
                out.push('}');
            }

            fn from_json(json: Json) -> Result<Self, String> {
                let Json::Object(members) = json else { return Err("expected an object".to_owned()) };
                let mut this = Self::default();
                for (key, value) in members {
                    let read = match key.as_str() {
                        $(stringify!($field) => Literal::from_json(value).map(|value| this.$field = value),)*
                        _ => Err("unknown key".to_owned()),
                    };
                    read.map_err(|cause| format!("`{key}`: {cause}"))?;
                }
                Ok(this)
            }

            fn is_default(&self) -> bool {
                $(self.$field.is_default())&&*
            }
        }
    )*};
}

/// Defines enums that are written as one word each.
macro_rules! enums {
    ($(
        $(#[$about:meta])*
        pub enum $name:ident { $($(#[$variant_about:meta])* $variant:ident = $word:literal,)* }
    )*) => {$(
        $(#[$about])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
        pub enum $name { $($(#[$variant_about])* $variant,)* }

        impl $name {
            /// The words of all variants.
            pub const WORDS: &[&str] = &[$($word),*];

            /// Its word.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }

            /// The variant that has this word.
            pub fn named(word: &str) -> Option<Self> {
                match word { $($word => Some(Self::$variant),)* _ => None }
            }
        }

        impl Literal for $name {
            fn write(&self, out: &mut String) {
                out.extend(["\"", self.as_str(), "\""]);
            }

            fn from_json(json: Json) -> Result<Self, String> {
                let found = json.as_str().and_then(Self::named);
                found.ok_or_else(|| format!("expected one of {}", Self::WORDS.join(", ")))
            }

            fn is_default(&self) -> bool {
                *self == Self::default()
            }
        }
    )*};
}

pub(super) use {enums, structs};

#[cfg(test)]
mod tests {
    use super::super::{Member, Model, ModelKind, Role};
    use super::*;

    #[test]
    fn a_declaration_comes_back_as_it_was_written() {
        let null = Member { value: Some(Json::Null), ..Member::default() };
        let named = Member { name: Some(String::new()), role: Role::Required, ..Member::default() };
        let model = Model {
            kind: ModelKind::AnyOf,
            name: Some("a \"[\n{".to_owned()),
            keywords: Json::object([("maximum", 3.into())]),
            members: vec![null, named, Member::default()],
            ..Model::default()
        };
        assert_eq!(Model::from_text(&model.to_text()), Ok(model));
    }

    #[test]
    fn an_unknown_key_or_word_is_an_error_that_names_its_place() {
        let read = |text| Model::from_text(text).unwrap_err();
        assert_eq!(read(r#"{"members":[{"requried":true}]}"#), "`members`: `requried`: unknown key");
        assert!(read(r#"{"kind":"struct"}"#).starts_with("`kind`: expected one of record, "));
    }
}
