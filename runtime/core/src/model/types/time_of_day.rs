//! Times of day, and the text of all dates and times.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use jiff::civil::{self, Date};
use jiff::tz::Offset;
use specus_common::describe::Scalar;
use specus_common::format::{self, Format};

use super::ParseError;
use super::scalars::scalar;
use crate::model::{Decoded, Decoder, Encoder, Model, Rules, Type};

/// A time of day, with its offset from UTC if it has one: `format: time`.
///
/// Two are equal if they have the same time and the same offset.
///
/// ```
/// # extern crate specus_core as specus;
/// use specus::TimeOfDay;
///
/// let opening: TimeOfDay = "09:30:00".parse()?;
/// assert_eq!((opening.civil().hour(), opening.offset()), (9, None));
/// assert_eq!("09:30:00.50+02:00".parse::<TimeOfDay>()?.to_string(), "09:30:00.50+02:00");
/// # Ok::<(), specus::ParseError>(())
/// ```
#[derive(Clone, Copy)]
pub struct TimeOfDay {
    pub(super) civil: civil::Time,
    pub(super) offset: Option<Offset>,
    /// jiff has no second 60.
    pub(super) leap: bool,
    /// The least digits of a fraction to write, so that text comes back as it came.
    pub(super) digits: u8,
}

impl TimeOfDay {
    /// The given time, at an offset from UTC or at none.
    pub fn new(civil: civil::Time, offset: Option<Offset>) -> Self {
        Self { civil, offset, leap: false, digits: 0 }
    }

    /// The time on the clock. A leap second counts as second 59.
    pub fn civil(self) -> civil::Time {
        self.civil
    }

    /// The offset from UTC.
    pub fn offset(self) -> Option<Offset> {
        self.offset
    }

    #[inline]
    pub(super) fn from_parsed(time: format::Time) -> Option<Self> {
        let format::Time { clock: [hour, minute, second], nanoseconds, digits, offset } = time;
        let civil = civil::Time::new(hour, minute, second.min(59), nanoseconds).ok()?;
        let offset = offset.map(|minutes| Offset::from_seconds(minutes * 60)).transpose().ok()?;
        Some(Self { civil, offset, leap: second == 60, digits })
    }

    /// The same, for a type that has no place for an offset.
    #[cfg(any(feature = "chrono", feature = "time"))]
    pub(super) fn without_offset(self) -> Result<Self, ParseError> {
        if self.offset.is_none() { Ok(self) } else { Err(ParseError::new("must have no offset")) }
    }

    fn parse(text: &str) -> Option<Self> {
        format::time(text.as_bytes()).and_then(Self::from_parsed)
    }

    fn spell(self) -> Spelling {
        let time = match self.offset.filter(|offset| !is_spellable(*offset)) {
            Some(offset) => {
                Self::new(self.civil.wrapping_sub(offset.duration_since(Offset::UTC)), Some(Offset::UTC))
            }
            None => self,
        };
        Spelling::EMPTY.with_time(0, time)
    }
}

/// RFC 3339 has no offset in seconds, or of a day and more.
pub(super) fn is_spellable(offset: Offset) -> bool {
    offset.seconds() % 60 == 0 && offset.seconds().abs() < 86_400
}

impl From<civil::Time> for TimeOfDay {
    fn from(civil: civil::Time) -> Self {
        Self::new(civil, None)
    }
}

impl FromStr for TimeOfDay {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text).ok_or_else(|| ParseError::new(Format::TIME.demand))
    }
}

impl fmt::Display for TimeOfDay {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.spell().as_str())
    }
}

impl fmt::Debug for TimeOfDay {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl PartialEq for TimeOfDay {
    fn eq(&self, other: &Self) -> bool {
        (self.civil, self.offset) == (other.civil, other.offset)
    }
}

impl Eq for TimeOfDay {}

impl Hash for TimeOfDay {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.civil, self.offset).hash(state);
    }
}

scalar!(
    TimeOfDay,
    Scalar::TIME,
    |decoder, rules| Self::parse(&decoder.string(rules)?).ok_or_else(|| decoder.refuse(Format::TIME.demand)),
    |value, encoder| value.spell().encode(encoder)
);

/// The text of a date or time, without an allocation.
pub(super) struct Spelling {
    bytes: [u8; 40],
    length: usize,
    is_leap: bool,
}

impl Spelling {
    const EMPTY: Self = Self { bytes: [0; 40], length: 0, is_leap: false };

    pub(super) fn date(date: Date) -> Self {
        let mut out = Self::EMPTY;
        out.put(if date.year() < 0 { b'-' } else { 0 }, date.year().abs().into(), 4);
        out.put(b'-', date.month().into(), 2);
        out.put(b'-', date.day().into(), 2);
        out
    }

    /// Adds a time behind a sign, unless that is zero.
    #[inline]
    pub(super) fn with_time(mut self, sign: u8, time: TimeOfDay) -> Self {
        self.is_leap = time.leap;
        self.put(sign, time.civil.hour().into(), 2);
        self.put(b':', time.civil.minute().into(), 2);
        self.put(b':', i32::from(time.civil.second()) + i32::from(time.leap), 2);
        let mut fraction = time.civil.subsec_nanosecond();
        let mut digits = if fraction == 0 { time.digits } else { 9 };
        while digits > time.digits && fraction % 10 == 0 {
            (fraction, digits) = (fraction / 10, digits - 1);
        }
        if digits > 0 {
            self.put(b'.', fraction, digits);
        }
        match time.offset.map(|offset| offset.seconds() / 60) {
            None => {}
            Some(0) => self.put(b'Z', 0, 0),
            Some(minutes) => {
                self.put(if minutes < 0 { b'-' } else { b'+' }, minutes.abs() / 60, 2);
                self.put(b':', minutes.abs() % 60, 2);
            }
        }
        self
    }

    /// Adds a sign, unless it is zero, and a number of so many digits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, sign: u8, mut value: i32, digits: u8) {
        self.bytes[self.length] = sign;
        let start = self.length + usize::from(sign != 0);
        self.length = start + usize::from(digits);
        for digit in self.bytes[start..self.length].iter_mut().rev() {
            (*digit, value) = (b'0' + (value % 10) as u8, value / 10);
        }
    }

    pub(super) fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.length]).unwrap_or_default()
    }

    pub(super) fn encode(&self, encoder: &mut Encoder) {
        match self.as_str() {
            text if text.starts_with('-') => encoder.fail("a date is before the year 0"),
            // A leap second is only valid at the end of a day.
            text if self.is_leap => encoder.string(text),
            text => encoder.text(text),
        }
    }
}
