//! Media types and ranges, as they stand in headers and documents.

use std::borrow::Cow;
use std::fmt;

use http::HeaderValue;
use specus_common::is_token;

/// A media type or range with its parameters, such as `text/html; charset=utf-8`. It borrows its text.
#[derive(Clone, Copy)]
pub struct MediaType<'a> {
    text: &'a str,
    slash: usize,
    /// Where the essence ends.
    end: usize,
}

impl<'a> MediaType<'a> {
    pub(crate) const JSON: MediaType<'static> = MediaType { text: "application/json", slash: 11, end: 16 };

    #[doc(hidden)]
    pub const FORM: &'static str = "application/x-www-form-urlencoded";

    /// `None` unless the text begins with `type/subtype`.
    #[inline]
    pub fn parse(text: &'a str) -> Option<Self> {
        if text == MediaType::JSON.text {
            return Some(MediaType::JSON);
        }
        let text = text.trim_ascii();
        let essence = text.split(';').next()?.trim_ascii_end();
        let (kind, subtype) = essence.split_once('/')?;
        (is_token(kind) && is_token(subtype)).then_some(Self { text, slash: kind.len(), end: essence.len() })
    }

    #[inline]
    #[doc(hidden)]
    pub fn from_header(value: &'a HeaderValue) -> Option<Self> {
        if value == MediaType::JSON.text {
            return Some(MediaType::JSON);
        }
        Self::parse(str::from_utf8(value.as_bytes()).ok()?)
    }

    /// All of it, as it was written.
    pub fn as_str(self) -> &'a str {
        self.text
    }

    /// `type/subtype`, in the case in which it was written.
    pub fn essence(self) -> &'a str {
        self.text.get(..self.end).unwrap_or_default()
    }

    /// Whether it has this essence, whatever the case and the parameters.
    pub fn is(self, essence: &str) -> bool {
        self.essence().eq_ignore_ascii_case(essence)
    }

    /// The value of a parameter, without quotes. The name's case does not matter.
    pub fn parameter(self, name: &str) -> Option<Cow<'a, str>> {
        self.parameters().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// Whether it is the other type, or a range that holds it: `*/*`, `image/*` or `application/*+json`.
    pub fn covers(self, other: MediaType<'_>) -> bool {
        self.closeness(other).is_some()
    }

    pub(super) fn parameters(self) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        parameters(self.text.get(self.end..).unwrap_or_default())
    }

    pub(super) fn kind(self) -> &'a str {
        self.text.get(..self.slash).unwrap_or_default()
    }

    pub(super) fn subtype(self) -> &'a str {
        self.text.get(self.slash + 1..self.end).unwrap_or_default()
    }

    #[doc(hidden)]
    pub fn is_range(self) -> bool {
        self.kind() == "*" || self.subtype().starts_with('*')
    }

    /// How narrowly it covers the other, if it does.
    pub(super) fn closeness(self, other: MediaType<'_>) -> Option<u8> {
        if self.is(other.essence()) {
            return Some(4);
        }
        let kind = match self.kind() {
            "*" => 0,
            kind => kind.eq_ignore_ascii_case(other.kind()).then_some(1)?,
        };
        match self.subtype().strip_prefix('*') {
            Some("") => Some(kind),
            Some(suffix) => {
                // `application/*+json` is used to say "any JSON", plain JSON included.
                let own = other.subtype().rsplit('+').next()?;
                suffix.strip_prefix('+')?.eq_ignore_ascii_case(own).then_some(kind + 2)
            }
            None => self.subtype().eq_ignore_ascii_case(other.subtype()).then_some(2),
        }
    }
}

/// Splits at the first separator that is not within quotes.
pub(super) fn split_unquoted(text: &str, separator: u8) -> (&str, Option<&str>) {
    let (mut quoted, mut escaped) = (false, false);
    let found = text.bytes().position(|byte| {
        quoted ^= byte == b'"' && !escaped;
        escaped = quoted && byte == b'\\' && !escaped;
        byte == separator && !quoted
    });
    found.map_or((text, None), |at| (text.split_at(at).0, text.get(at + 1..)))
}

/// The pieces of a header's value between separators, trimmed.
pub(super) fn pieces(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let piece;
        (piece, rest) = split_unquoted(rest?, separator);
        Some(piece.trim_ascii())
    })
}

/// The names and values of `; name=value; name="value"`.
pub(super) fn parameters(text: &str) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
    pieces(text, b';').filter_map(|piece| {
        let (name, value) = piece.split_once('=')?;
        let value = value.trim_ascii();
        let value = match value.strip_prefix('"').and_then(|value| value.strip_suffix('"')) {
            // Other backslashes stay, since some clients send a Windows path as it is.
            Some(value) if value.contains('\\') => {
                value.split("\\\\").map(|run| run.replace("\\\"", "\"")).collect::<Vec<_>>().join("\\").into()
            }
            unquoted => unquoted.unwrap_or(value).into(),
        };
        Some((name.trim_ascii(), value))
    })
}

impl fmt::Display for MediaType<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}

impl fmt::Debug for MediaType<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.text, f)
    }
}
