//! Durations, as ISO 8601 writes them.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use jiff::{SignedDuration, Span, SpanRelativeTo};
use specus_common::describe::Scalar;
use specus_common::format::Format;

use super::ParseError;
use super::scalars::scalar;
use crate::model::{Decoded, Decoder, Encoder, Model, Rules, Type};

/// An amount of years, months, weeks, days and time: `format: duration`.
///
/// It keeps its text, since neither std's nor jiff's types hold every such value. Two are equal if they are
/// written alike.
///
/// ```
/// # extern crate specus_core as specus;
/// use std::time::Duration;
///
/// use specus::IsoDuration;
///
/// let wait: IsoDuration = "P1DT12H".parse()?;
/// assert_eq!(Duration::try_from(&wait)?, Duration::from_secs(36 * 3600));
/// assert_eq!(IsoDuration::from(Duration::from_millis(90_500)).to_string(), "PT1M30.5S");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct IsoDuration(Box<str>);

impl IsoDuration {
    /// Its text, such as `P1DT12H`.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// It fails beyond the range of a span, and for a fraction of a day or more.
impl TryFrom<&IsoDuration> for Span {
    type Error = jiff::Error;

    fn try_from(duration: &IsoDuration) -> Result<Self, jiff::Error> {
        duration.0.parse()
    }
}

/// A day counts as 24 hours. It fails for months and years, which have no one length.
impl TryFrom<&IsoDuration> for SignedDuration {
    type Error = jiff::Error;

    fn try_from(duration: &IsoDuration) -> Result<Self, jiff::Error> {
        Span::try_from(duration)?.to_duration(SpanRelativeTo::days_are_24_hours())
    }
}

/// As for a [`SignedDuration`], and it also fails if it is negative.
impl TryFrom<&IsoDuration> for Duration {
    type Error = jiff::Error;

    fn try_from(duration: &IsoDuration) -> Result<Self, jiff::Error> {
        SignedDuration::try_from(duration)?.try_into()
    }
}

impl From<Span> for IsoDuration {
    fn from(span: Span) -> Self {
        Self(span.to_string().into())
    }
}

impl From<SignedDuration> for IsoDuration {
    fn from(duration: SignedDuration) -> Self {
        Self(duration.to_string().into())
    }
}

impl From<Duration> for IsoDuration {
    fn from(duration: Duration) -> Self {
        Self(jiff::fmt::temporal::SpanPrinter::new().unsigned_duration_to_string(&duration).into())
    }
}

impl FromStr for IsoDuration {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let valid = Format::DURATION.admits(text).then(|| Self(text.into()));
        valid.ok_or_else(|| ParseError::new(Format::DURATION.demand))
    }
}

impl fmt::Display for IsoDuration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0)
    }
}

impl fmt::Debug for IsoDuration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

scalar!(
    IsoDuration,
    Scalar::DURATION,
    |decoder, rules| decoder
        .owned_string(rules)?
        .parse()
        .map_err(|_| decoder.refuse(Format::DURATION.demand)),
    |value, encoder| encoder.string(&value.0)
);
