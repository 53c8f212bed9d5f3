//! A JSON tree that keeps the order of keys, and integers beyond 64 bits.
//!
//! `serde_json::Value` does either only under features that would leak into users' builds.

mod kinds;
mod number;
mod object;
mod parse;
mod reader;
#[cfg(feature = "serde")]
mod serde;
mod skim;
mod write;
mod yaml;

use std::fmt;

pub use kinds::Kinds;
pub use number::Number;
pub use object::Object;
pub use reader::{Malformed, Numeral, Reader, Short, SyntaxError, copy_plain_run, plain_run};
pub use write::write_string;

use crate::pointer;

/// Any JSON value. Equality ignores the order of keys, and takes `1.0` for `1`.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Json {
    /// `null`.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number),
    /// A string.
    String(String),
    /// An array.
    Array(Vec<Json>),
    /// An object.
    Object(Object),
}

impl Json {
    /// Reads JSON text. Of a repeated key, the last counts.
    pub fn parse(text: &str) -> Result<Self, SyntaxError> {
        parse::parse(text)
    }

    /// An object of the given members.
    pub fn object<K: Into<String>>(members: impl IntoIterator<Item = (K, Json)>) -> Self {
        Self::Object(members.into_iter().collect())
    }

    /// The member of an object.
    pub fn get(&self, key: &str) -> Option<&Json> {
        self.as_object()?.get(key)
    }

    /// The member of an object, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Json> {
        self.as_object_mut()?.get_mut(key)
    }

    /// The member of an object, if it is a string.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    /// Whether the member of an object is `true`.
    pub fn flag(&self, key: &str) -> bool {
        matches!(self.get(key), Some(Self::Bool(true)))
    }

    /// The items of the array under `key`; none where there is no such array.
    pub fn list(&self, key: &str) -> &[Json] {
        self.get(key).and_then(Self::as_array).unwrap_or_default()
    }

    /// The members of this object; none where it is another kind of value.
    pub fn members(&self) -> impl Iterator<Item = (&str, &Json)> {
        self.as_object().into_iter().flat_map(Object::iter)
    }

    /// The members of the object under `key`; none where there is no such object.
    pub fn members_of<'a>(&'a self, key: &str) -> impl Iterator<Item = (&'a str, &'a Json)> + use<'a> {
        self.get(key).into_iter().flat_map(Self::members)
    }

    /// Sets a member, if this is an object.
    pub fn set(&mut self, key: impl Into<String>, value: impl Into<Json>) {
        if let Self::Object(object) = self {
            object.insert(key, value.into());
        }
    }

    /// Takes a member out, if this is an object that has it.
    pub fn remove(&mut self, key: &str) -> Option<Json> {
        self.as_object_mut()?.remove(key)
    }

    /// The value that a JSON pointer names.
    pub fn pointer(&self, pointer: &str) -> Option<&Json> {
        pointer::steps(pointer).try_fold(self, |value, step| match value {
            Self::Array(items) => items.get(step.parse::<usize>().ok()?),
            other => other.get(&step),
        })
    }

    /// The value that a JSON pointer names, to change.
    pub fn pointer_mut(&mut self, pointer: &str) -> Option<&mut Json> {
        pointer::steps(pointer).try_fold(self, |value, step| match value {
            Self::Array(items) => items.get_mut(step.parse::<usize>().ok()?),
            other => other.get_mut(&step),
        })
    }

    /// Whether this is `null`.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The boolean, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(value) => Some(*value),
            _ => None,
        }
    }

    /// The number, if this is one.
    pub fn as_number(&self) -> Option<Number> {
        match self {
            Self::Number(value) => Some(*value),
            _ => None,
        }
    }

    /// The string, if this is one.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(value) => Some(value),
            _ => None,
        }
    }

    /// The items, if this is an array.
    pub fn as_array(&self) -> Option<&[Json]> {
        match self {
            Self::Array(items) => Some(items),
            _ => None,
        }
    }

    /// The items to change, if this is an array.
    pub fn as_array_mut(&mut self) -> Option<&mut Vec<Json>> {
        match self {
            Self::Array(items) => Some(items),
            _ => None,
        }
    }

    /// The object, if this is one.
    pub fn as_object(&self) -> Option<&Object> {
        match self {
            Self::Object(object) => Some(object),
            _ => None,
        }
    }

    /// The object to change, if this is one.
    pub fn as_object_mut(&mut self) -> Option<&mut Object> {
        match self {
            Self::Object(object) => Some(object),
            _ => None,
        }
    }

    /// Appends its compact JSON text.
    pub fn write_to(&self, out: &mut String) {
        write::write(out, self, None);
    }

    /// Indented JSON text, without a final line break.
    pub fn to_pretty(&self) -> String {
        let mut out = String::new();
        write::write(&mut out, self, Some(0));
        out
    }

    /// YAML text that readers of YAML 1.1 and 1.2 read alike.
    pub fn to_yaml(&self) -> String {
        yaml::write(self)
    }
}

/// Compact JSON text.
impl fmt::Display for Json {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = String::new();
        self.write_to(&mut out);
        formatter.write_str(&out)
    }
}

impl From<bool> for Json {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<&str> for Json {
    fn from(value: &str) -> Self {
        Self::String(value.to_owned())
    }
}

impl From<String> for Json {
    fn from(value: String) -> Self {
        Self::String(value)
    }
}

impl From<Number> for Json {
    fn from(value: Number) -> Self {
        Self::Number(value)
    }
}

impl From<i64> for Json {
    fn from(value: i64) -> Self {
        Self::Number(Number::Int(value.into()))
    }
}

impl From<Object> for Json {
    fn from(value: Object) -> Self {
        Self::Object(value)
    }
}

impl From<Vec<Json>> for Json {
    fn from(items: Vec<Json>) -> Self {
        Self::Array(items)
    }
}

impl<T: Into<Json>> FromIterator<T> for Json {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Array(items.into_iter().map(Into::into).collect())
    }
}
