//! The types that are models without being derived.

mod base64;
mod collections;
mod decimal;
mod duration;
mod libraries;
mod loose;
mod maybe;
mod scalars;
mod text;
mod time;
mod time_of_day;

use std::fmt;

pub use collections::Map;
pub use decimal::Decimal;
pub use duration::IsoDuration;
#[cfg(feature = "schemars")]
pub use libraries::Serde;
pub use loose::Loose;
pub use maybe::Maybe;
pub use scalars::{Never, Null};
pub use text::Text;
pub use time::DateTime;
pub use time_of_day::TimeOfDay;

pub use self::base64::{Base64, Base64Url};

/// Text or a value is not one of the type that it was to become.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParseError(String);

impl ParseError {
    pub(super) fn new(demand: impl Into<String>) -> Self {
        Self(demand.into())
    }

    fn range() -> Self {
        Self::new("is out of range")
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the value {}", self.0)
    }
}

impl std::error::Error for ParseError {}

/// Makes one of these types a serde type, as a derived model is.
macro_rules! serde_by_bridge {
    ($name:ident $(<$parameter:ident>)?) => {
        impl $(<$parameter: $crate::Model>)? serde::Serialize for $name $(<$parameter>)? {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $crate::model::bridge::serialize(self, serializer)
            }
        }

        impl<'de $(, $parameter: $crate::Model)?> serde::Deserialize<'de> for $name $(<$parameter>)? {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::model::bridge::deserialize(deserializer)
            }
        }
    };
}

serde_by_bridge!(Base64);
serde_by_bridge!(Base64Url);
serde_by_bridge!(DateTime);
serde_by_bridge!(IsoDuration);
serde_by_bridge!(Loose<T>);
serde_by_bridge!(Maybe<T>);
serde_by_bridge!(Null);
serde_by_bridge!(TimeOfDay);
