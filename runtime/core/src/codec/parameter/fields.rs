//! The keys and values of a query or form, and their percent-encoding.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use super::nest;
use crate::codec::BodyLimits;
use crate::fault::Detail;
use crate::model::Node;

/// A request's query, and the form that adds to it, known to be within the limits.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub(super) url: &'a str,
    pub(super) form: &'a str,
    pub(super) limits: BodyLimits,
}

impl<'a> Query<'a> {
    #[inline]
    pub(crate) fn new(url: &'a str, form: &'a str, limits: &BodyLimits) -> Result<Self, Detail> {
        let query = Self { url, form, limits: *limits };
        // Each field takes a byte, so a short query needs no counting.
        if url.len() + form.len() > limits.fields && query.fields().nth(limits.fields).is_some() {
            return Err(format!("has more than {} fields", limits.fields).into());
        }
        Ok(query)
    }

    #[inline]
    pub(in crate::codec) fn fields(self) -> impl Iterator<Item = Field<'a>> {
        let mut rest = (self.url, self.form);
        std::iter::from_fn(move || {
            loop {
                if rest.0.is_empty() {
                    rest = (Some(rest.1).filter(|form| !form.is_empty())?, "");
                }
                let (pair, after) = cut(rest.0, b'&');
                rest.0 = after.unwrap_or_default();
                if !pair.is_empty() {
                    return Some(Field::new(pair, Escaping::Form));
                }
            }
        })
    }
}

/// Splits at a byte. For text this short, a loop is quicker than a search.
#[inline]
fn cut(text: &str, separator: u8) -> (&str, Option<&str>) {
    let found = text.bytes().position(|byte| byte == separator);
    found.map_or((text, None), |at| (text.split_at(at).0, text.get(at + 1..)))
}

/// One key with its value.
pub(in crate::codec) struct Field<'a> {
    /// Decoded.
    pub(in crate::codec) key: Cow<'a, str>,
    pub(in crate::codec) value: Raw<'a>,
}

impl<'a> Field<'a> {
    /// Reads `key=value` or `key`.
    #[inline]
    pub(super) fn new(pair: &'a str, escaping: Escaping) -> Self {
        let (key, value) = cut(pair, b'=');
        // A key that is not UTF-8 is no declared one, and those are ignored.
        Self { key: escaping.decode(key).unwrap_or(key.into()), value: value.map_or(Raw::Missing, Raw::Text) }
    }
}

/// A value before it is split and decoded.
pub(in crate::codec) enum Raw<'a> {
    /// The key stands alone.
    Missing,
    Text(&'a str),
    /// A part that has been read by its own content type.
    #[cfg(feature = "multipart")]
    Read(Node<'a>),
}

impl<'a> Raw<'a> {
    pub(super) fn text(&self) -> Option<&'a str> {
        match self {
            Self::Missing => Some(""),
            Self::Text(text) => Some(text),
            #[cfg(feature = "multipart")]
            Self::Read(_) => None,
        }
    }

    #[inline]
    pub(in crate::codec) fn into_node(self, escaping: Escaping) -> Result<Node<'a>, Detail> {
        match self {
            Self::Missing => Ok(Node::Text("".into())),
            Self::Text(text) => escaping.decode(text).map(Node::Text),
            #[cfg(feature = "multipart")]
            Self::Read(node) => Ok(node),
        }
    }
}

/// How a place escapes its text.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::codec) enum Escaping {
    None,
    /// None; but the items of a list are trimmed, and may be quoted.
    Header,
    Percent,
    /// Percent-encoding, and `+` for a space.
    Form,
}

impl Escaping {
    #[inline]
    pub(super) fn decode(self, raw: &str) -> Result<Cow<'_, str>, Detail> {
        let is_plain =
            matches!(self, Self::None | Self::Header) || !raw.bytes().any(|byte| matches!(byte, b'%' | b'+'));
        if is_plain { Ok(raw.into()) } else { self.unescape(raw) }
    }

    fn unescape(self, raw: &str) -> Result<Cow<'_, str>, Detail> {
        let text = if self == Self::Form && raw.contains('+') {
            percent_decode_str(&raw.replace('+', " ")).decode_utf8().map(|text| text.into_owned().into())
        } else {
            percent_decode_str(raw).decode_utf8()
        };
        text.map_err(|_| NOT_UTF8.into())
    }
}

pub(super) const NOT_UTF8: &str = "is not valid UTF-8";

/// A key less its path in brackets.
pub(in crate::codec) fn root(key: &str) -> &str {
    let split = key.find('[').filter(|at| *at > 0).map(|at| key.split_at(at));
    split.filter(|(_, path)| nest::is_path(path)).map_or(key, |(root, _)| root)
}
