//! The formats of strings that can be enforced, each by its own grammar.
//!
//! Libraries' parsers are no use for this: they accept more than the standards do, and mend what they read.

mod calendar;
mod internet;

use std::net::{Ipv4Addr, Ipv6Addr};

use calendar::is_duration;
pub use calendar::{Time, date, date_time, time};
use internet::{is_email, is_hostname, is_uri};

/// A `format` that says which strings are valid.
#[derive(Debug, Clone, Copy)]
pub struct Format {
    /// Its name in a schema.
    pub name: &'static str,
    /// What is said of text that it refuses.
    pub demand: &'static str,
    grammar: fn(&str) -> bool,
}

macro_rules! formats {
    ($($constant:ident: $name:literal, $grammar:expr, $demand:literal;)*) => {
        impl Format {
            $(
                #[doc = concat!("`", $name, "`.")]
                pub const $constant: Self = Self { name: $name, demand: $demand, grammar: $grammar };
            )*
            /// Every one of them.
            pub const ALL: &[Self] = &[$(Self::$constant),*];
        }
    };
}

formats! {
    DATE: "date", |text| date(text.as_bytes()).is_some(), "must be a date, such as 2024-01-31";
    DATE_TIME: "date-time", |text| date_time(text).is_some(), "must be a date and time with an offset, such as 2024-01-31T09:30:00Z";
    TIME: "time", |text| time(text.as_bytes()).is_some(), "must be a time of day, such as 09:30:00";
    DURATION: "duration", is_duration, "must be an ISO 8601 duration, such as P1DT12H";
    UUID: "uuid", is_uuid, "must be a UUID";
    BASE64: "byte", |text| text.len() % 4 == 0 && is_base64(text, b"+/"), "must be base64";
    BASE64_URL: "base64url", |text| is_base64(text, b"-_"), "must be base64url";
    EMAIL: "email", is_email, "must be an email address";
    URI: "uri", is_uri, "must be a URI with a scheme, such as https://example.com/";
    HOSTNAME: "hostname", is_hostname, "must be a host name";
    IPV4: "ipv4", |text| text.parse::<Ipv4Addr>().is_ok(), "must be an IPv4 address";
    IPV6: "ipv6", |text| text.parse::<Ipv6Addr>().is_ok(), "must be an IPv6 address";
    DECIMAL: "decimal", |text| numeral(text).is_some(), "must be a decimal number";
    INT8: "int8", is_integer::<i8>, "must be an integer from -128 to 127";
    INT16: "int16", is_integer::<i16>, "must be an integer from -32768 to 32767";
    INT32: "int32", is_integer::<i32>, "must be an integer of 32 bits";
    INT64: "int64", is_integer::<i64>, "must be an integer of 64 bits";
    UINT8: "uint8", is_integer::<u8>, "must be an integer from 0 to 255";
    UINT16: "uint16", is_integer::<u16>, "must be an integer from 0 to 65535";
    UINT32: "uint32", is_integer::<u32>, "must be an unsigned integer of 32 bits";
    UINT64: "uint64", is_integer::<u64>, "must be an unsigned integer of 64 bits";
}

impl Format {
    /// The format of that name, if it is one that can be enforced.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|format| format.name == name).copied()
    }

    /// Whether text has this format. The work is linear in its length.
    #[inline]
    pub fn admits(self, text: &str) -> bool {
        (self.grammar)(text)
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_integer<T: std::str::FromStr>(text: &str) -> bool {
    text.parse::<T>().is_ok()
}

/// A decimal as people and decimal types write it, such as `+.50`, in JSON's spelling of a number.
pub fn numeral(text: &str) -> Option<String> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_valid = [whole, fraction].iter().all(|part| part.is_empty() || is_digits(part))
        && whole.len() + fraction.len() > 0
        && exponent.get(1..).is_none_or(|power| is_digits(power.strip_prefix(['-', '+']).unwrap_or(power)));
    let whole = Some(whole.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0");
    let (sign, point) =
        (if text.starts_with('-') { "-" } else { "" }, if fraction.is_empty() { "" } else { "." });
    is_valid.then(|| [sign, whole, point, fraction, exponent].concat())
}

fn is_uuid(text: &str) -> bool {
    let fits = |(at, byte): (usize, u8)| {
        if [8, 13, 18, 23].contains(&at) { byte == b'-' } else { byte.is_ascii_hexdigit() }
    };
    text.len() == 36 && text.bytes().enumerate().all(fits)
}

/// Padding may be left out, but not in part.
fn is_base64(text: &str, symbols: &[u8; 2]) -> bool {
    let digits = text.trim_end_matches('=');
    let is_padded = digits.len() == text.len() || text.len() == digits.len().next_multiple_of(4);
    is_padded
        && digits.len() % 4 != 1
        && digits.bytes().all(|it| it.is_ascii_alphanumeric() || symbols.contains(&it))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_takes_its_grammar_and_no_more() {
        let all: [(Format, &[&str], &[&str]); 9] = [
            (Format::DATE, &["2000-02-29"], &["1900-02-29", "2024-04-31", "2024-1-01"]),
            (
                Format::TIME,
                &["08:30:00", "23:59:60Z", "01:00:00.5-02:30"],
                &["8:30:00", "08:30", "22:59:60Z", "08:30:00."],
            ),
            (
                Format::DURATION,
                &["P1W", "-PT1H30S", "P1Y2M3DT4H5M6.5S"],
                &["P", "PT", "P1DT", "P1S", "P1D2Y", "PT1.5H1S", "1 day"],
            ),
            (Format::BASE64_URL, &["", "_-8", "_-8="], &["a", "a+b=", "ab=", "abc=="]),
            (Format::HOSTNAME, &["a", "xn--4gbwdl.example"], &["", "a..b", "-a", "a_b", "é.example"]),
            (
                Format::EMAIL,
                &["a+b@c", r#""a \" @"@c.d"#, "a@[IPv6:::1]"],
                &["a", "@c", "a.@c", "a b@c", "a@c,b@c", "a@[1.2.3]"],
            ),
            (
                Format::URI,
                &["urn:a:b", "https://u:p@[::1]:80/a%20b?c=/?#d", "file:///a"],
                &[
                    "/a",
                    "//a",
                    "1a:b",
                    "https://a b",
                    "https://a/%zz",
                    "https://a:b",
                    "https://a/{b}",
                    "a:b#c#d",
                ],
            ),
            (Format::DECIMAL, &["+.5", "5.", "-0.10", "1E+3"], &["", ".", "-", "1e", "1.2.3", "NaN", " 1"]),
            (Format::UINT8, &["0", "255"], &["-1", "256", "1.0"]),
        ];
        for (format, valid, invalid) in all {
            for text in valid {
                assert!(format.admits(text), "{} refuses {text}", format.name);
            }
            for text in invalid {
                assert!(!format.admits(text), "{} takes {text}", format.name);
            }
        }
    }
}
