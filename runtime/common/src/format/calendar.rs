//! Dates, times and durations.

use super::is_digits;

fn pair(tens: u8, ones: u8) -> Option<i8> {
    (tens.is_ascii_digit() && ones.is_ascii_digit()).then(|| ((tens - b'0') * 10 + (ones - b'0')) as i8)
}

/// The year, month and day of RFC 3339's `full-date`.
#[inline]
pub fn date(text: &[u8]) -> Option<(i16, i8, i8)> {
    let [y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = *text else { return None };
    let year = i16::from(pair(y1, y2)?) * 100 + i16::from(pair(y3, y4)?);
    let (month, day) = (pair(m1, m2)?, pair(d1, d2)?);
    let days = match month {
        2 => 28 + i8::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    (1..=days).contains(&day).then_some((year, month, day))
}

/// A time of day as it was written.
#[derive(Debug, Clone, Copy)]
pub struct Time {
    /// The hour, the minute and the second, which is 60 in a leap second.
    pub clock: [i8; 3],
    /// The fraction of the second. Further digits are cut off.
    pub nanoseconds: i32,
    /// How many digits that fraction had, up to nine.
    pub digits: u8,
    /// The minutes east of UTC.
    pub offset: Option<i32>,
}

/// RFC 3339's `full-time`; or its `partial-time`, which pydantic and .NET send.
#[inline]
pub fn time(text: &[u8]) -> Option<Time> {
    let [h1, h2, b':', m1, m2, b':', s1, s2, rest @ ..] = text else { return None };
    let (fraction, rest) = match rest {
        [b'.', rest @ ..] if rest.first().is_some_and(u8::is_ascii_digit) => {
            rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count())
        }
        _ => (&[][..], rest),
    };
    let offset = match *rest {
        [] => None,
        [b'Z' | b'z'] => Some(0),
        [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2] => {
            let size = i32::from(pair(h1, h2).filter(|hours| *hours < 24)?) * 60
                + i32::from(pair(m1, m2).filter(|minutes| *minutes < 60)?);
            Some(if sign == b'-' { -size } else { size })
        }
        _ => return None,
    };
    let clock @ [hour, minute, second] = [pair(*h1, *h2)?, pair(*m1, *m2)?, pair(*s1, *s2)?];
    let ends_the_day =
        || (i32::from(hour) * 60 + i32::from(minute) - offset.unwrap_or(0)).rem_euclid(1440) == 1439;
    let digits = fraction.len().min(9);
    let value = fraction[..digits].iter().fold(0, |value, digit| value * 10 + i32::from(digit - b'0'));
    let nanoseconds = if value == 0 { 0 } else { value * 10_i32.pow(9 - digits as u32) };
    let is_valid = hour < 24 && minute < 60 && (second < 60 || second == 60 && ends_the_day());
    is_valid.then_some(Time { clock, nanoseconds, digits: digits as u8, offset })
}

/// The parts of RFC 3339's `date-time`, whose time always has an offset.
#[inline]
pub fn date_time(text: &str) -> Option<((i16, i8, i8), Time)> {
    let (day, [b'T' | b't', rest @ ..]) = text.as_bytes().split_at_checked(10)? else { return None };
    Some((date(day)?, time(rest).filter(|time| time.offset.is_some())?))
}

/// ISO 8601's, which is what frameworks write. RFC 3339's grammar lacks their signs and fractions, and
/// would refuse `PT1H30S`.
pub(super) fn is_duration(text: &str) -> bool {
    let Some(rest) = text.strip_prefix(['-', '+']).unwrap_or(text).strip_prefix('P') else { return false };
    let (days, clock) = rest.split_once('T').unwrap_or((rest, ""));
    let has_units = |mut rest: &str, units: &[char], is_last: bool| {
        for &unit in units {
            if let Some((amount, after)) = rest.split_once(unit) {
                let may_have_fraction = is_last && after.is_empty();
                let parts = amount.split_once(['.', ',']).filter(|_| may_have_fraction);
                if !parts
                    .map_or(is_digits(amount), |(whole, fraction)| is_digits(whole) && is_digits(fraction))
                {
                    return false;
                }
                rest = after;
            }
        }
        rest.is_empty()
    };
    !rest.is_empty()
        && !rest.ends_with('T')
        && has_units(days, &['Y', 'M', 'W', 'D'], clock.is_empty())
        && has_units(clock, &['H', 'M', 'S'], true)
}
