//! A value whose schema describes one kind and forbids no other.

use serde_json::Value;

use crate::model::decode::Next;
use crate::model::{Decoded, Decoder, Describe, Encoder, Kinds, Model, Rules, Type};

/// A `T`, or a value of another kind.
///
/// From OpenAPI 3.1 on, a schema with `properties` or `items` but no `type` also allows strings,
/// numbers and the rest. An object that is not a valid `T` is still refused. Adding the `type` to the
/// document gives a plain `T`.
#[derive(Debug, Clone, PartialEq)]
pub enum Loose<T> {
    /// The kind of value that the schema describes.
    Typed(T),
    /// Any other kind.
    Other(Value),
}

impl<T> Loose<T> {
    /// The `T`, if it is one.
    pub fn typed(&self) -> Option<&T> {
        if let Self::Typed(value) = self { Some(value) } else { None }
    }

    /// Takes the `T`, if it is one.
    pub fn into_typed(self) -> Option<T> {
        if let Self::Typed(value) = self { Some(value) } else { None }
    }
}

impl<T> From<T> for Loose<T> {
    fn from(value: T) -> Self {
        Self::Typed(value)
    }
}

impl Decoder<'_> {
    /// Whether the next value is of a kind that the type within a `Loose` describes.
    pub(in crate::model) fn is_meant_for(&mut self, describe: Describe) -> Decoded<bool> {
        /// The work of finding the kinds of a type.
        const STEPS: usize = 40;
        self.spend(STEPS)?;
        Ok(match self.next()? {
            Next::Of(kind @ (Kinds::OBJECT | Kinds::ARRAY)) => describe().kinds().has(kind),
            Next::Text(text) => text.starts_with('{') || describe().kinds().has(Kinds::ARRAY),
            Next::Of(_) => false,
        })
    }
}

impl<T: Model> Model for Loose<T> {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        let typed = decoder.is_meant_for(Describe::of::<T>())?;
        if typed { T::decode(decoder, rules).map(Self::Typed) } else { decoder.value(rules).map(Self::Other) }
    }

    fn encode(&self, encoder: &mut Encoder) {
        match self {
            Self::Typed(value) => encoder.variant(value),
            Self::Other(value) => encoder.variant(value),
        }
    }

    fn describe() -> Type {
        Type::Loose(Describe::of::<T>())
    }
}
