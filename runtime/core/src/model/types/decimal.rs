//! Numbers that keep every digit.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use specus_common::describe::Scalar;
use specus_common::format::{Format, numeral};

use super::ParseError;
use super::scalars::scalar;
use crate::model::rules::Digits;
use crate::model::{Decoded, Decoder, Encoder, Model, Rules, Type};

/// An exact decimal number of any size: `format: decimal`.
///
/// It carries and compares values, and does no arithmetic. For that, convert it to `rust_decimal`'s type
/// with the feature of that name, or have that type generated in its place. Two are equal if they are the same
/// number.
///
/// ```
/// # extern crate specus_core as specus;
/// use specus::Decimal;
///
/// let price: Decimal = "12.50".parse()?;
/// assert_eq!(price.to_string(), "12.50");
/// assert_eq!(price, "12.5".parse()?);
/// assert!(price < Decimal::from(13));
/// # Ok::<(), specus::ParseError>(())
/// ```
#[derive(Clone)]
pub struct Decimal {
    /// In JSON's spelling of a number.
    text: Box<str>,
    /// Whether it came as a number. Where it may be a string too, it goes back as it came.
    came_bare: bool,
}

impl Decimal {
    /// Its digits, as JSON spells a number.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The nearest float, which is infinite if it is beyond them all.
    pub fn to_f64(&self) -> f64 {
        self.text.parse().unwrap_or(f64::NAN)
    }
}

impl Default for Decimal {
    fn default() -> Self {
        0.into()
    }
}

macro_rules! from_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Decimal {
            fn from(value: $type) -> Self {
                Self { text: value.to_string().into(), came_bare: false }
            }
        }
    )*};
}

from_integers!(i32, i64, i128, u32, u64);

/// The shortest decimal that reads back as the float, if that is finite.
impl TryFrom<f64> for Decimal {
    type Error = ParseError;

    fn try_from(value: f64) -> Result<Self, ParseError> {
        value.to_string().parse()
    }
}

impl FromStr for Decimal {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let text = numeral(text).ok_or_else(|| ParseError::new(Format::DECIMAL.demand))?;
        Ok(Self { text: text.into(), came_bare: false })
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `pad` would take a precision for a length, and cut off the end of the number.
        formatter.pad_integral(!self.text.starts_with('-'), "", self.text.trim_start_matches('-'))
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        Digits::new(&self.text).compare(&Digits::new(&other.text))
    }
}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Digits::new(&self.text).significant().for_each(|digit| digit.hash(state));
    }
}

/// As a string, which no format rounds.
impl serde::Serialize for Decimal {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

/// From a string or a number.
impl<'de> serde::Deserialize<'de> for Decimal {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = specus_common::Json::deserialize(deserializer)?;
        value.as_str().map_or_else(|| value.to_string().parse(), str::parse).map_err(serde::de::Error::custom)
    }
}

scalar!(
    Decimal,
    Scalar::DECIMAL,
    |decoder, rules| decoder.decimal(rules).map(|(text, came_bare)| Self { text: text.into(), came_bare }),
    |value, encoder| encoder.decimal(&value.text, value.came_bare)
);
