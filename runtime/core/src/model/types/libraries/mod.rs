//! Other libraries' types as models, each behind the feature of its library's name.
//!
//! They are read and written through our own types, so the grammar on the wire is the same.

#[cfg(feature = "chrono")]
mod chrono;
#[cfg(feature = "rust_decimal")]
mod rust_decimal;
#[cfg(feature = "schemars")]
mod schemars;
#[cfg(feature = "sqlx")]
mod sqlx;
#[cfg(feature = "time")]
mod time;
#[cfg(feature = "url")]
mod url;

#[cfg(feature = "schemars")]
pub use self::schemars::Serde;

/// Makes a type a model by way of one of ours. Each function gives an error for what the other cannot hold.
#[cfg(any(feature = "chrono", feature = "time", feature = "rust_decimal"))]
macro_rules! by_way_of {
    ($ours:ty => $theirs:ty, $from_ours:expr, $to_ours:expr) => {
        impl $crate::Model for $theirs {
            fn decode(
                decoder: &mut $crate::model::Decoder<'_>,
                rules: &$crate::model::Rules,
            ) -> $crate::model::Decoded<Self> {
                let convert: fn($ours) -> Result<Self, $crate::ParseError> = $from_ours;
                convert(<$ours as $crate::Model>::decode(decoder, rules)?)
                    .map_err(|error| decoder.refuse(error.0))
            }

            fn encode(&self, encoder: &mut $crate::model::Encoder) {
                let convert: fn(Self) -> Result<$ours, $crate::ParseError> = $to_ours;
                match convert(*self) {
                    Ok(ours) => $crate::Model::encode(&ours, encoder),
                    Err(error) => encoder.fail(error),
                }
            }

            fn describe() -> $crate::model::Type {
                <$ours as $crate::Model>::describe()
            }
        }
    };
}
#[cfg(any(feature = "chrono", feature = "time", feature = "rust_decimal"))]
use by_way_of;
