//! Null, booleans, numbers, strings and untyped values.

use serde_json::Value;
use specus_common::describe::Scalar;
use specus_common::format::Format;
use uuid::Uuid;

use crate::model::{Decoded, Decoder, Describe, Encoder, Model, Rules, Type};

/// The value of a schema that allows only `null`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Null;

/// The value of a schema that allows nothing. A field of `Option<Never>` must be absent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Never {}

/// Implements `Model` for a scalar from how it is read and written.
macro_rules! scalar {
    ($type:ty, $scalar:expr, |$decoder:ident, $rules:pat_param| $decode:expr, |$value:ident, $encoder:pat_param| $encode:expr) => {
        impl Model for $type {
            #[inline]
            fn decode($decoder: &mut Decoder<'_>, $rules: &Rules) -> Decoded<Self> {
                $decode
            }

            #[inline]
            fn encode(&self, $encoder: &mut Encoder) {
                let $value = self;
                $encode
            }

            fn describe() -> Type {
                Type::Scalar($scalar)
            }
        }
    };
}
pub(super) use scalar;

macro_rules! integers {
    ($($type:ty => $scalar:expr,)*) => {$(
        scalar!(
            $type,
            $scalar,
            // The range was checked, so the cast is exact.
            |decoder, rules| decoder.integer(rules, Self::MIN as i128, Self::MAX as i128).map(|value| value as Self),
            |value, encoder| encoder.integer(*value)
        );
    )*};
}

integers! {
    i8 => Scalar::I8,
    i16 => Scalar::I16,
    i32 => Scalar::I32,
    i64 => Scalar::I64,
    i128 => Scalar::I128,
    isize => Scalar::I64,
    u8 => Scalar::U8,
    u16 => Scalar::U16,
    u32 => Scalar::U32,
    u64 => Scalar::U64,
    usize => Scalar::U64,
}

scalar!(f64, Scalar::F64, |decoder, rules| decoder.float(rules), |value, encoder| encoder
    .float(*value, value.is_finite()));

scalar!(
    f32,
    Scalar::Number(Some("float")),
    |decoder, rules| {
        let value = decoder.float(rules)? as f32;
        if value.is_finite() { Ok(value) } else { Err(decoder.refuse("is too large a number")) }
    },
    |value, encoder| encoder.float(*value, value.is_finite())
);

scalar!(bool, Scalar::Boolean, |decoder, _| decoder.boolean(), |value, encoder| {
    if *value { encoder.literal("true") } else { encoder.literal("false") }
});

scalar!(String, Scalar::TEXT, |decoder, rules| decoder.owned_string(rules), |value, encoder| {
    encoder.text(value)
});

scalar!(
    Uuid,
    Scalar::UUID,
    |decoder, rules| {
        // Of the spellings that the parser takes, only the hyphenated one has this length.
        let text = decoder.string(rules)?;
        Self::try_parse(&text)
            .ok()
            .filter(|_| text.len() == 36)
            .ok_or_else(|| decoder.refuse(Format::UUID.demand))
    },
    |value, encoder| encoder.text(value.hyphenated().encode_lower(&mut Self::encode_buffer()))
);

scalar!(Value, Scalar::Any, |decoder, rules| decoder.value(rules), |value, encoder| match value {
    Value::Null => encoder.null(),
    Value::Bool(value) => value.encode(encoder),
    Value::Number(number) => match number.as_i64() {
        Some(whole) => encoder.literal(itoa::Buffer::new().format(whole)),
        None => encoder.raw(&number.to_string()),
    },
    Value::String(text) => encoder.text(text),
    Value::Array(items) => encoder.list(items.iter()),
    Value::Object(members) => encoder.map(members.iter()),
});

scalar!(
    Null,
    Scalar::Null,
    |decoder, _| if decoder.null(Describe::of::<Self>()) {
        Ok(Self)
    } else {
        Err(decoder.mismatch("must be null"))
    },
    |_value, encoder| encoder.raw("null")
);

scalar!(
    Never,
    Scalar::Never,
    |decoder, _| Err(decoder.mismatch("is not allowed")),
    |value, _| match *value {}
);
