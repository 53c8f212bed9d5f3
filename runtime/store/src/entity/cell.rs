//! Values as the databases hold them.
//!
//! A field's value gets there by way of its JSON form, so that any model can be a column, generated
//! enums and newtypes included, without a trait of ours.

use std::cmp::Ordering;

use jiff::{SignedDuration, civil};
use specus::__private::store::{Direction, Encode, Reading, Rules, Type, decode_json, encode_json};
use specus::{Base64, Date, DateTime, Model};
use specus_common::Json;
use specus_common::describe::Scalar;
use specus_common::json::Numeral;

use super::declaration::Reason;

/// The type of a column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Boolean,
    /// An integer of at most 32 bits.
    SmallInteger,
    Integer,
    Float,
    Text,
    Bytes,
    Date,
    Timestamp,
    Uuid,
    Json,
}

/// A stored value. Dates, timestamps and UUIDs are text that sorts as they do; JSON is text as well.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Cell {
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Text(String),
    Bytes(Vec<u8>),
}

const OUT_OF_TIME: &str = "must be within the years 1 to 9999";

/// PostgreSQL cannot store it, and both databases should accept the same values.
const HAS_NUL: &str = "must not contain the character U+0000";

impl Kind {
    pub(super) fn of(ty: Type) -> Self {
        match ty.scalar() {
            Some(Scalar::Boolean) => Self::Boolean,
            Some(Scalar::Integer(Some("int32"), ..)) => Self::SmallInteger,
            Some(Scalar::Integer(..)) => Self::Integer,
            // A column of floats would round it.
            Some(Scalar::DECIMAL) => Self::Json,
            Some(Scalar::Number(_)) => Self::Float,
            Some(Scalar::DATE) => Self::Date,
            Some(Scalar::DATE_TIME) => Self::Timestamp,
            Some(Scalar::UUID) => Self::Uuid,
            Some(Scalar::BASE64) => Self::Bytes,
            Some(Scalar::String(_)) => Self::Text,
            _ => Self::Json,
        }
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Self::SmallInteger | Self::Integer)
    }

    pub(crate) fn is_number(self) -> bool {
        self.is_integer() || self == Self::Float
    }

    /// The cell for JSON text that is not `null`, unless the column holds JSON.
    pub(super) fn cell(self, json: &str) -> Result<Cell, Reason> {
        // A newtype may write its number as a string.
        let unquoted = Some(json.trim_matches('"')).filter(|it| Numeral::parse(it).is_some()).unwrap_or(json);
        Ok(match self {
            Self::Boolean => Cell::Boolean(decode(json)?),
            Self::SmallInteger | Self::Integer => Cell::Integer(decode(unquoted)?),
            Self::Float => Cell::Float(decode(unquoted)?),
            Self::Bytes => Cell::Bytes(decode::<Base64>(json)?.0),
            Self::Uuid => Cell::Text(decode::<specus::Uuid>(json)?.to_string()),
            Self::Text => match decode::<String>(json)? {
                text if text.contains('\0') => return Err(HAS_NUL.into()),
                text => Cell::Text(text),
            },
            Self::Date => match decode::<Date>(json)? {
                date if date.year() < 1 => return Err(OUT_OF_TIME.into()),
                date => Cell::Text(date.to_string()),
            },
            Self::Timestamp => {
                let time: DateTime = decode(json)?;
                let utc = time.civil().checked_sub(SignedDuration::from_secs(time.offset().seconds().into()));
                timestamp_cell(utc.ok().filter(|utc| utc.year() >= 1).ok_or(OUT_OF_TIME)?)
            }
            Self::Json if escapes_nul(json) => return Err(HAS_NUL.into()),
            Self::Json => Cell::Text(json.to_owned()),
        })
    }

    /// The JSON text of a cell.
    pub(crate) fn json(self, cell: &Cell) -> Result<String, Reason> {
        match (self, cell) {
            (_, Cell::Null) => Ok("null".to_owned()),
            (_, Cell::Boolean(value)) => encode(value),
            (Self::Boolean, Cell::Integer(value)) => encode(&(*value != 0)),
            (_, Cell::Integer(value)) => encode(value),
            (_, Cell::Float(value)) => encode(value),
            (_, Cell::Bytes(bytes)) => encode(&Base64(bytes.clone())),
            (Self::Json, Cell::Text(json)) => Ok(json.clone()),
            (Self::Timestamp, Cell::Text(text)) => {
                // SQLite's own functions write a time in UTC without saying so.
                let utc = text.strip_suffix('Z').unwrap_or(text);
                match (utc.len() == text.len()).then(|| text.parse::<DateTime>().ok()).flatten() {
                    Some(time) => encode(&time),
                    None => {
                        let utc = utc.parse().map_err(|_| "is not a date and time")?;
                        encode(&DateTime::new(utc, jiff::tz::Offset::UTC))
                    }
                }
            }
            (_, Cell::Text(text)) => encode(text),
        }
    }
}

impl Cell {
    /// The order of two values of one column.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(one), Self::Integer(other)) => Some(one.cmp(other)),
            (Self::Float(one), Self::Float(other)) => one.partial_cmp(other),
            (Self::Text(one), Self::Text(other)) => Some(one.cmp(other)),
            _ => None,
        }
    }
}

/// A time in UTC, cut to PostgreSQL's precision and of one width.
pub(crate) fn timestamp_cell(utc: civil::DateTime) -> Cell {
    Cell::Text(format!("{utc:.6}Z"))
}

fn escapes_nul(json: &str) -> bool {
    json.split("\\\\").any(|part| part.contains("\\u0000"))
}

pub(crate) fn encode(value: &dyn Encode) -> Result<String, Reason> {
    let bytes = encode_json(value, Direction::Any).map_err(|error| format!("cannot be stored: {error}"))?;
    String::from_utf8(bytes).map_err(|_| "is not UTF-8".into())
}

/// Whatever was let in must be readable, even where the router's limit on nesting was raised.
pub(crate) const READING: Reading = Reading { max_depth: usize::MAX, ..Reading::new(Direction::Any) };

pub(super) fn decode<T: Model>(json: &str) -> Result<T, Reason> {
    let mut slot = None;
    match decode_json(json, &mut slot, Rules::none(), READING) {
        Ok(()) => slot.ok_or_else(|| "is invalid".into()),
        Err(violations) => {
            Err(violations.into_iter().next().map_or("is invalid".into(), |first| first.detail))
        }
    }
}

/// A value as it stands in a URL: a string without its quotes.
pub(super) fn plain(json: String) -> String {
    match Json::parse(&json) {
        Ok(Json::String(text)) => text,
        _ => json,
    }
}
