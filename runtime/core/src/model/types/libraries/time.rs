//! The dates and times of the `time` crate.

use jiff::civil::{self, Date};
use jiff::tz::Offset;
use time::{Month, OffsetDateTime, Time, UtcOffset};

use super::by_way_of;
use crate::model::types::{DateTime, ParseError, TimeOfDay};

fn range(_: impl std::error::Error) -> ParseError {
    ParseError::range()
}

fn their_date(date: Date) -> Result<time::Date, ParseError> {
    let month = Month::try_from(date.month() as u8).map_err(range)?;
    time::Date::from_calendar_date(date.year().into(), month, date.day() as u8).map_err(range)
}

fn our_date(date: time::Date) -> Result<Date, ParseError> {
    Date::new(date.year().try_into().map_err(range)?, u8::from(date.month()) as i8, date.day() as i8)
        .map_err(range)
}

fn their_time(time: civil::Time) -> Result<Time, ParseError> {
    Time::from_hms_nano(
        time.hour() as u8,
        time.minute() as u8,
        time.second() as u8,
        time.subsec_nanosecond() as u32,
    )
    .map_err(range)
}

fn our_time(time: Time) -> Result<TimeOfDay, ParseError> {
    let (hour, minute, second, nanoseconds) = time.as_hms_nano();
    civil::Time::new(hour as i8, minute as i8, second as i8, nanoseconds as i32)
        .map(Into::into)
        .map_err(range)
}

/// A leap second counts as second 59.
impl TryFrom<DateTime> for OffsetDateTime {
    type Error = ParseError;

    fn try_from(ours: DateTime) -> Result<Self, ParseError> {
        let offset = UtcOffset::from_whole_seconds(ours.offset().seconds()).map_err(range)?;
        Ok(Self::new_in_offset(their_date(ours.civil().date())?, their_time(ours.civil().time())?, offset))
    }
}

/// It fails beyond the year 9999.
impl TryFrom<OffsetDateTime> for DateTime {
    type Error = ParseError;

    fn try_from(theirs: OffsetDateTime) -> Result<Self, ParseError> {
        let offset = Offset::from_seconds(theirs.offset().whole_seconds()).map_err(range)?;
        Ok(Self::at(our_date(theirs.date())?, our_time(theirs.time())?, offset))
    }
}

by_way_of!(DateTime => OffsetDateTime, TryInto::try_into, TryInto::try_into);
by_way_of!(Date => time::Date, their_date, our_date);
by_way_of!(TimeOfDay => Time, |ours| their_time(ours.without_offset()?.civil()), our_time);
