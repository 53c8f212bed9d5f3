//! A property that can be absent, null or a value.

use crate::model::{Decoded, Decoder, Describe, Encoder, Model, Rules, Type};

/// An optional property that may also be null, as in a patch: leave it, clear it, or set it.
///
/// ```
/// # extern crate specus_core as specus;
/// use specus::Maybe;
///
/// let mut nickname = Some("Rex".to_owned());
/// Maybe::Absent.apply_to(&mut nickname);
/// assert_eq!(nickname.as_deref(), Some("Rex"));
/// Maybe::Null.apply_to(&mut nickname);
/// assert_eq!(nickname, None);
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Maybe<T> {
    /// The property is not there.
    #[default]
    Absent,
    /// It is `null`.
    Null,
    /// It has a value.
    Value(T),
}

impl<T> Maybe<T> {
    /// Whether the property is not there.
    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    /// Whether it is `null`.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// Its value, if it has one.
    pub fn value(&self) -> Option<&T> {
        self.as_ref().into_value()
    }

    /// Takes its value, if it has one.
    #[doc(alias = "into_option")]
    pub fn into_value(self) -> Option<T> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    /// The same, with a reference to the value.
    pub fn as_ref(&self) -> Maybe<&T> {
        match self {
            Self::Absent => Maybe::Absent,
            Self::Null => Maybe::Null,
            Self::Value(value) => Maybe::Value(value),
        }
    }

    /// Changes the value, if it has one.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Maybe<U> {
        match self {
            Self::Absent => Maybe::Absent,
            Self::Null => Maybe::Null,
            Self::Value(value) => Maybe::Value(change(value)),
        }
    }

    /// Sets or clears `target`, unless the property is absent.
    pub fn apply_to(self, target: &mut Option<T>) {
        if !self.is_absent() {
            *target = self.into_value();
        }
    }
}

impl<T> From<T> for Maybe<T> {
    fn from(value: T) -> Self {
        Self::Value(value)
    }
}

/// `None` is null.
impl<T> From<Option<T>> for Maybe<T> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Self::Value)
    }
}

impl<T: Model> Model for Maybe<T> {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        Option::<T>::decode(decoder, rules).map(Self::from)
    }

    fn encode(&self, encoder: &mut Encoder) {
        match self {
            Self::Value(value) => value.encode(encoder),
            Self::Absent | Self::Null => encoder.null(),
        }
    }

    fn describe() -> Type {
        Type::Maybe(Describe::of::<T>())
    }

    fn is_absent(&self) -> bool {
        Self::is_absent(self)
    }
}
