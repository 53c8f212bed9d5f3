//! Dates and times, by the grammar of RFC 3339. jiff's own parsers accept much more.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::time::SystemTime;

use jiff::civil::{self, Date};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use specus_common::describe::Scalar;
use specus_common::format::{self, Format};

use super::ParseError;
use super::scalars::scalar;
use super::time_of_day::{Spelling, TimeOfDay, is_spellable};
use crate::model::{Decoded, Decoder, Encoder, Model, Rules, Type};

/// A date and a time of day with their offset from UTC: `format: date-time`.
///
/// It keeps the offset that it was given, and reaches to the end of the year 9999, which a
/// [`Timestamp`] does not. Two are equal if they are the same instant.
///
/// ```
/// # extern crate specus_core as specus;
/// use specus::DateTime;
///
/// let noon: DateTime = "2024-01-31T12:00:00+01:00".parse()?;
/// assert_eq!(noon.to_string(), "2024-01-31T12:00:00+01:00");
/// assert_eq!(noon.timestamp()?.to_string(), "2024-01-31T11:00:00Z");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct DateTime {
    civil: civil::DateTime,
    offset: Offset,
    /// jiff has no second 60.
    leap: bool,
    /// The least digits of a fraction to write, so that text comes back as it came.
    digits: u8,
}

impl DateTime {
    /// The given time of day, at an offset from UTC.
    pub fn new(civil: civil::DateTime, offset: Offset) -> Self {
        Self { civil, offset, leap: false, digits: 0 }
    }

    /// The present, in UTC.
    pub fn now() -> Self {
        Timestamp::now().into()
    }

    /// The date and the time of day. A leap second counts as second 59.
    pub fn civil(self) -> civil::DateTime {
        self.civil
    }

    /// The offset from UTC.
    pub fn offset(self) -> Offset {
        self.offset
    }

    /// The instant. It fails only in the last days of the year 9999.
    pub fn timestamp(self) -> Result<Timestamp, jiff::Error> {
        self.offset.to_timestamp(self.civil)
    }

    fn instant(&self) -> SignedDuration {
        self.civil.duration_since(civil::DateTime::ZERO)
            - SignedDuration::from_secs(self.offset.seconds().into())
    }

    /// The time of day, whose own offset does not count, on a date.
    pub(super) fn at(date: Date, time: TimeOfDay, offset: Offset) -> Self {
        Self { civil: date.to_datetime(time.civil), offset, leap: time.leap, digits: time.digits }
    }

    pub(super) fn time_of_day(self) -> TimeOfDay {
        TimeOfDay {
            civil: self.civil.time(),
            offset: Some(self.offset),
            leap: self.leap,
            digits: self.digits,
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let ((year, month, day), time) = format::date_time(text)?;
        let time = TimeOfDay::from_parsed(time)?;
        Some(Self::at(Date::new(year, month, day).ok()?, time, time.offset?))
    }

    fn spell(&self) -> Spelling {
        if !is_spellable(self.offset)
            && let Ok(instant) = self.timestamp()
        {
            return Self::from(instant).spell();
        }
        Spelling::date(self.civil.date()).with_time(b'T', self.time_of_day())
    }
}

/// It fails beyond the year 9999.
impl TryFrom<SystemTime> for DateTime {
    type Error = ParseError;

    fn try_from(instant: SystemTime) -> Result<Self, ParseError> {
        Timestamp::try_from(instant).map(Self::from).map_err(|_| ParseError::range())
    }
}

/// It fails beyond the range of the system's clock.
impl TryFrom<DateTime> for SystemTime {
    type Error = ParseError;

    fn try_from(time: DateTime) -> Result<Self, ParseError> {
        let since = time.instant() - DateTime::from(Timestamp::UNIX_EPOCH).instant();
        let instant = match since.is_negative() {
            true => Self::UNIX_EPOCH.checked_sub(since.unsigned_abs()),
            false => Self::UNIX_EPOCH.checked_add(since.unsigned_abs()),
        };
        instant.ok_or_else(ParseError::range)
    }
}

impl From<Timestamp> for DateTime {
    fn from(instant: Timestamp) -> Self {
        Self::new(Offset::UTC.to_datetime(instant), Offset::UTC)
    }
}

impl FromStr for DateTime {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text).ok_or_else(|| ParseError::new(Format::DATE_TIME.demand))
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.spell().as_str())
    }
}

impl fmt::Debug for DateTime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl PartialEq for DateTime {
    fn eq(&self, other: &Self) -> bool {
        self.instant() == other.instant()
    }
}

impl Eq for DateTime {}

impl PartialOrd for DateTime {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for DateTime {
    fn cmp(&self, other: &Self) -> Ordering {
        self.instant().cmp(&other.instant())
    }
}

impl Hash for DateTime {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.instant().hash(state);
    }
}

scalar!(
    Date,
    Scalar::DATE,
    |decoder, rules| {
        let parts = format::date(decoder.string(rules)?.as_bytes());
        let date = parts.and_then(|(year, month, day)| Self::new(year, month, day).ok());
        date.ok_or_else(|| decoder.refuse(Format::DATE.demand))
    },
    |value, encoder| Spelling::date(*value).encode(encoder)
);

scalar!(
    DateTime,
    Scalar::DATE_TIME,
    |decoder, rules| Self::parse(&decoder.string(rules)?)
        .ok_or_else(|| decoder.refuse(Format::DATE_TIME.demand)),
    |value, encoder| value.spell().encode(encoder)
);

scalar!(
    Timestamp,
    Scalar::DATE_TIME,
    |decoder, rules| DateTime::decode(decoder, rules)?
        .timestamp()
        .map_err(|_| decoder.refuse("is too far in the future")),
    |value, encoder| DateTime::from(*value).encode(encoder)
);
