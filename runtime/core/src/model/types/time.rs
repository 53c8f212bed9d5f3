//! Dates and times, by the grammar of RFC 3339. jiff's own parsers accept much more.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use jiff::civil::{self, Date};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use specus_common::describe::Scalar;

use super::ParseError;
use super::scalars::scalar;
use crate::model::{Decoded, Decoder, Encoder, Model, Rules, Type};

const NOT_A_DATE_TIME: &str = "must be a date and time with an offset, such as 2024-01-31T09:30:00Z";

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

    fn parse(text: &str) -> Option<Self> {
        let (date, rest) = text.as_bytes().split_at_checked(10)?;
        let [b'T' | b't', h1, h2, b':', m1, m2, b':', s1, s2, rest @ ..] = rest else { return None };
        let (fraction, rest) = match rest {
            [b'.', b'0'..=b'9', ..] => {
                rest[1..].split_at(rest[1..].iter().take_while(|byte| byte.is_ascii_digit()).count())
            }
            _ => (&[][..], rest),
        };
        let minutes = match *rest {
            [b'Z' | b'z'] => 0,
            [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
                let size = i32::from(pair(h1, h2).filter(|h| *h < 24)?) * 60
                    + i32::from(pair(m1, m2).filter(|m| *m < 60)?);
                if sign == b'-' { -size } else { size }
            }
            _ => return None,
        };
        let (hour, minute, second) = (pair(*h1, *h2)?, pair(*m1, *m2)?, pair(*s1, *s2)?);
        let leap =
            second == 60 && (i32::from(hour) * 60 + i32::from(minute) - minutes).rem_euclid(1440) == 1439;
        let padded = fraction.iter().chain(&[b'0'; 9]).take(9);
        let nanoseconds = padded.fold(0, |value, digit| value * 10 + i32::from(digit - b'0'));
        let time = civil::Time::new(hour, minute, second - i8::from(leap), nanoseconds).ok()?;
        let offset = Offset::from_seconds(minutes * 60).ok()?;
        let civil = civil::DateTime::from_parts(parse_date(date)?, time);
        Some(Self { civil, offset, leap, digits: fraction.len().min(9) as u8 })
    }

    fn spell(&self) -> Spelling {
        // RFC 3339 has no offset in seconds, or of a day and more.
        if (self.offset.seconds() % 60 != 0 || self.offset.seconds().abs() >= 86_400)
            && let Ok(instant) = self.timestamp()
        {
            return Self::from(instant).spell();
        }
        let (civil, mut out) = (self.civil, Spelling::date(self.civil.date()));
        out.put(b'T', civil.hour().into(), 2);
        out.put(b':', civil.minute().into(), 2);
        out.put(b':', i32::from(civil.second()) + i32::from(self.leap), 2);
        let (mut fraction, mut digits) = (civil.subsec_nanosecond(), 9);
        while digits > self.digits && fraction % 10 == 0 {
            (fraction, digits) = (fraction / 10, digits - 1);
        }
        if digits > 0 {
            out.put(b'.', fraction, digits);
        }
        match self.offset.seconds() / 60 {
            0 => out.put(b'Z', 0, 0),
            minutes => {
                out.put(if minutes < 0 { b'-' } else { b'+' }, minutes.abs() / 60, 2);
                out.put(b':', minutes.abs() % 60, 2);
            }
        }
        out
    }
}

fn pair(tens: u8, ones: u8) -> Option<i8> {
    (tens.is_ascii_digit() && ones.is_ascii_digit()).then(|| ((tens - b'0') * 10 + (ones - b'0')) as i8)
}

fn parse_date(text: &[u8]) -> Option<Date> {
    let [y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = *text else { return None };
    Date::new(i16::from(pair(y1, y2)?) * 100 + i16::from(pair(y3, y4)?), pair(m1, m2)?, pair(d1, d2)?).ok()
}

/// The text of a date or time, without an allocation.
struct Spelling {
    bytes: [u8; 40],
    length: usize,
}

impl Spelling {
    fn date(date: Date) -> Self {
        let mut out = Self { bytes: [0; 40], length: 0 };
        out.put(if date.year() < 0 { b'-' } else { 0 }, date.year().abs().into(), 4);
        out.put(b'-', date.month().into(), 2);
        out.put(b'-', date.day().into(), 2);
        out
    }

    /// Adds a sign, unless it is zero, and a number of so many digits.
    fn put(&mut self, sign: u8, mut value: i32, digits: u8) {
        self.bytes[self.length] = sign;
        let start = self.length + usize::from(sign != 0);
        self.length = start + usize::from(digits);
        for digit in self.bytes[start..self.length].iter_mut().rev() {
            (*digit, value) = (b'0' + (value % 10) as u8, value / 10);
        }
    }

    fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.length]).unwrap_or_default()
    }

    fn encode(&self, encoder: &mut Encoder) {
        match self.as_str() {
            text if text.starts_with('-') => encoder.fail("a date is before the year 0"),
            text => encoder.string(text),
        }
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
        Self::parse(text).ok_or_else(|| ParseError::new(NOT_A_DATE_TIME))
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
        parse_date(decoder.string(rules)?.as_bytes())
            .ok_or_else(|| decoder.refuse("must be a date, such as 2024-01-31"))
    },
    |value, encoder| Spelling::date(*value).encode(encoder)
);

scalar!(
    DateTime,
    Scalar::DATE_TIME,
    |decoder, rules| Self::parse(&decoder.string(rules)?).ok_or_else(|| decoder.refuse(NOT_A_DATE_TIME)),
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
