//! Lists, maps, and the wrappers of the standard library.

use std::collections::{BTreeMap, HashMap};
use std::hash::BuildHasher;
use std::sync::Arc;

use crate::model::{Decoded, Decoder, Describe, Encoder, Model, Rest, Rules, Type};

/// An object whose property names are not fixed. It keeps their order.
pub type Map<T> = indexmap::IndexMap<String, T>;

impl<T: Model> Model for Vec<T> {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        let mut items: Rest<Self> = Rest::new();
        decoder.list(&mut items, rules)?;
        Ok(items.0)
    }

    fn encode(&self, encoder: &mut Encoder) {
        encoder.list(self.iter());
    }

    fn describe() -> Type {
        Type::List(Describe::of::<T>())
    }
}

impl<T: Model> Model for Map<T> {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        let mut members: Rest<Self> = Rest::new();
        decoder.map(&mut members, rules)?;
        Ok(members.0)
    }

    fn encode(&self, encoder: &mut Encoder) {
        encoder.map(self.iter());
    }

    fn describe() -> Type {
        Type::Map(Describe::of::<T>())
    }
}

macro_rules! std_map {
    ($type:ty, $($parameters:tt)*) => {
        impl<$($parameters)*> Model for $type {
            fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
                let members = Map::<T>::decode(decoder, rules)?;
                decoder.convert_map(members.len(), members.capacity(), size_of::<T>())?;
                Ok(members.into_iter().collect())
            }

            fn encode(&self, encoder: &mut Encoder) {
                encoder.map(self.iter());
            }

            fn describe() -> Type {
                Type::Map(Describe::of::<T>())
            }
        }
    };
}

std_map!(BTreeMap<String, T>, T: Model);
std_map!(HashMap<String, T, S>, T: Model, S: BuildHasher + Default + Send + Sync + 'static);

/// As a field's own type, `Option` means that it may be absent; anywhere else, that it may be null.
impl<T: Model> Model for Option<T> {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        if decoder.null(Describe::of::<T>()) {
            return Ok(None);
        }
        T::decode(decoder, rules).map(Some).map_err(|_| decoder.or_null())
    }

    fn encode(&self, encoder: &mut Encoder) {
        match self {
            Some(value) => value.encode(encoder),
            None => encoder.null(),
        }
    }

    fn describe() -> Type {
        Type::Nullable(Describe::of::<T>())
    }

    fn is_absent(&self) -> bool {
        self.is_none()
    }
}

macro_rules! pointer {
    ($name:ident) => {
        impl<T: Model> Model for $name<T> {
            fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
                decoder.take(size_of::<T>())?;
                T::decode(decoder, rules).map(Self::new)
            }

            fn encode(&self, encoder: &mut Encoder) {
                T::encode(self, encoder);
            }

            fn describe() -> Type {
                T::describe()
            }
        }
    };
}

pointer!(Box);
pointer!(Arc);
