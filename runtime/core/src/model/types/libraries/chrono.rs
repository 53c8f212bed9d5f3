//! chrono's dates and times.

use chrono::{Datelike, FixedOffset, NaiveDate, NaiveTime, TimeZone, Timelike, Utc};
use jiff::civil::{self, Date};
use jiff::tz::Offset;

use super::by_way_of;
use crate::model::types::{DateTime, ParseError, TimeOfDay};

/// chrono counts a leap second as further nanoseconds of the one before.
const SECOND: u32 = 1_000_000_000;

fn their_date(date: Date) -> Result<NaiveDate, ParseError> {
    NaiveDate::from_ymd_opt(date.year().into(), date.month() as u32, date.day() as u32)
        .ok_or_else(ParseError::range)
}

fn our_date(date: NaiveDate) -> Result<Date, ParseError> {
    let year = date.year().try_into().map_err(|_| ParseError::range())?;
    Date::new(year, date.month() as i8, date.day() as i8).map_err(|_| ParseError::range())
}

fn their_time(TimeOfDay { civil, leap, .. }: TimeOfDay) -> Result<NaiveTime, ParseError> {
    let nanoseconds = civil.subsec_nanosecond() as u32 + SECOND * u32::from(leap);
    NaiveTime::from_hms_nano_opt(
        civil.hour() as u32,
        civil.minute() as u32,
        civil.second() as u32,
        nanoseconds,
    )
    .ok_or_else(ParseError::range)
}

fn our_time(time: NaiveTime) -> Result<TimeOfDay, ParseError> {
    let nanoseconds = (time.nanosecond() % SECOND) as i32;
    let civil = civil::Time::new(time.hour() as i8, time.minute() as i8, time.second() as i8, nanoseconds);
    let leap = time.nanosecond() >= SECOND && time.second() == 59;
    Ok(TimeOfDay { leap, ..civil.map_err(|_| ParseError::range())?.into() })
}

/// It fails only for an offset of a day or more, which no message has.
impl TryFrom<DateTime> for chrono::DateTime<FixedOffset> {
    type Error = ParseError;

    fn try_from(ours: DateTime) -> Result<Self, ParseError> {
        let local = their_date(ours.civil().date())?.and_time(their_time(ours.time_of_day())?);
        let offset = FixedOffset::east_opt(ours.offset().seconds());
        offset.and_then(|offset| offset.from_local_datetime(&local).single()).ok_or_else(ParseError::range)
    }
}

/// It fails only for an offset of a day or more, which no message has.
impl TryFrom<DateTime> for chrono::DateTime<Utc> {
    type Error = ParseError;

    fn try_from(ours: DateTime) -> Result<Self, ParseError> {
        chrono::DateTime::<FixedOffset>::try_from(ours).map(|theirs| theirs.to_utc())
    }
}

/// It fails beyond the year 9999.
impl<Zone: TimeZone> TryFrom<chrono::DateTime<Zone>> for DateTime {
    type Error = ParseError;

    fn try_from(theirs: chrono::DateTime<Zone>) -> Result<Self, ParseError> {
        let offset = *theirs.fixed_offset().offset();
        let local = theirs.naive_utc().checked_add_offset(offset).ok_or_else(ParseError::range)?;
        let offset = Offset::from_seconds(offset.local_minus_utc()).map_err(|_| ParseError::range())?;
        Ok(Self::at(our_date(local.date())?, our_time(local.time())?, offset))
    }
}

by_way_of!(DateTime => chrono::DateTime<Utc>, TryInto::try_into, TryInto::try_into);
by_way_of!(DateTime => chrono::DateTime<FixedOffset>, TryInto::try_into, TryInto::try_into);
by_way_of!(Date => NaiveDate, their_date, our_date);
by_way_of!(TimeOfDay => NaiveTime, |ours| their_time(ours.without_offset()?), our_time);
