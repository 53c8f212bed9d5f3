//! Writes a value as each part of a message has it: a path variable, a query, a header, cookies or a form.
//!
//! A style cannot spell every value, such as an item that holds a separator which has no escape. Whoever
//! must be sure reads the text back.

use std::borrow::Cow;

use http::HeaderValue;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use specus_common::Json;

use super::{Content, Parameter, Style};
use crate::codec::Charset;
use crate::codec::write::{items, plain_text};
use crate::fault::{BodyError, BoxError};
use crate::model::Kinds;

/// A key, and the pieces that the separator joins to its value. Nothing is escaped yet.
type FieldPieces<'a> = (String, Vec<Cow<'a, str>>);

/// Escapes a piece of text for where it is going.
pub(in crate::codec) type Escape<'a> = &'a dyn Fn(&str) -> Result<String, BodyError>;

/// All but RFC 3986's unreserved characters.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// The same, less the reserved characters that mean nothing to the reader of a query.
const SYNTAX: &AsciiSet =
    &RESERVED.remove(b':').remove(b'/').remove(b'?').remove(b'@').remove(b'!').remove(b'$').remove(b'*');

impl Parameter {
    /// Whether a value is a scalar without a content type, as most are. Styles then differ in little.
    fn is_one_piece(&self, value: &Json) -> bool {
        self.content.is_none() && matches!(value, Json::String(_) | Json::Number(_) | Json::Bool(_))
    }

    /// The text of a path variable.
    pub(crate) fn to_path(&self, value: &Json) -> Result<String, BodyError> {
        // A dot needs no escape, except where it is what separates.
        let set = if self.separator == '.' { const { &RESERVED.add(b'.') } } else { RESERVED };
        let escape = |text: &str| Cow::from(utf8_percent_encode(text, set)).into_owned();
        if self.is_one_piece(value) && !matches!(self.style, Style::Label | Style::Matrix) {
            return Ok(escape(&plain_text(value)));
        }
        let pieces = match self.content {
            Some(_) => vec![escape(&self.to_text(value)?)],
            None => {
                self.pieces(value, |text| escape(&text).into()).into_iter().map(Cow::into_owned).collect()
            }
        };
        let joined = pieces.join(&self.separator.to_string());
        let named = |text: &String| format!(";{}={text}", escape(&self.name));
        Ok(match (self.style, value) {
            (Style::Label, _) => format!(".{joined}"),
            (Style::Matrix, Json::Object(_)) if self.explode && !pieces.is_empty() => {
                format!(";{}", pieces.join(";"))
            }
            (Style::Matrix, Json::Array(_)) if self.explode && !pieces.is_empty() => {
                pieces.iter().map(named).collect()
            }
            (Style::Matrix, _) => named(&joined),
            _ => joined,
        })
    }

    /// Its `key=value` pairs in a query or among cookies.
    pub(crate) fn to_pairs(&self, value: &Json) -> Result<Vec<String>, BodyError> {
        let set = if self.allow_reserved { SYNTAX } else { RESERVED };
        if self.is_one_piece(value) && self.style != Style::Cookie {
            let (text, mut pair) = (plain_text(value), String::with_capacity(self.name.len() + 32));
            pair.extend(
                utf8_percent_encode(&self.name, set).chain(["="]).chain(utf8_percent_encode(&text, set)),
            );
            return Ok(vec![pair]);
        }
        let escape = |text: &str| match self.style {
            Style::Cookie => Ok(text.to_owned()),
            _ => Ok(utf8_percent_encode(text, set).to_string()),
        };
        match (&self.content, value) {
            // It is the whole query.
            (Some(Content::Form(..)), _) if self.name.is_empty() => Ok(vec![self.to_text(value)?.into()]),
            (Some(_), _) if self.name.is_empty() => Ok(vec![escape(&self.to_text(value)?)?]),
            // A form leaves null out, but a parameter that may be null is required.
            (Some(_), _) | (_, Json::Null) => {
                Ok(vec![format!("{}={}", escape(&self.name)?, escape(&self.to_text(value)?)?)])
            }
            (None, _) => self.to_escaped_pairs(&self.name, value, &escape),
        }
    }

    /// The same for the property of a form, under any name.
    pub(in crate::codec) fn to_escaped_pairs(
        &self,
        name: &str,
        value: &Json,
        escape: Escape<'_>,
    ) -> Result<Vec<String>, BodyError> {
        let separator =
            if self.separator == ',' { ",".to_owned() } else { escape(&self.separator.to_string())? };
        let pair = |(key, pieces): FieldPieces<'_>| {
            let pieces: Vec<String> = pieces.iter().map(|piece| escape(piece)).collect::<Result<_, _>>()?;
            Ok(format!("{}={}", escape(&key)?, pieces.join(&separator)))
        };
        self.to_fields(name, value)?.into_iter().map(pair).collect()
    }

    /// The value of a header.
    pub(crate) fn to_header(&self, value: &Json) -> Result<HeaderValue, BoxError> {
        let text = match (&self.content, value) {
            (None, Json::Array(_) | Json::Object(_)) => {
                self.pieces(value, |text| text).join(&self.separator.to_string()).into()
            }
            _ => self.to_text(value)?,
        };
        let header = HeaderValue::from_bytes(text.as_bytes());
        header.map_err(|_| "its value holds a line break or another control character".into())
    }

    /// One value, in the parameter's content type if it has one.
    pub(in crate::codec) fn to_text<'a>(&self, value: &'a Json) -> Result<Cow<'a, str>, BodyError> {
        Ok(match &self.content {
            Some(Content::Json) => value.to_string().into(),
            Some(Content::Form(format, describe)) => {
                format.form(*describe).write(value, Charset::Utf8)?.into()
            }
            #[cfg(feature = "xml")]
            Some(Content::Xml(layout)) => layout.write(value, None)?.into(),
            Some(Content::Text) | None => plain_text(value),
        })
    }

    /// What the separator joins: the items of a list, or the names and values of an object.
    fn pieces<'a>(
        &self,
        value: &'a Json,
        escape: impl Fn(Cow<'a, str>) -> Cow<'a, str>,
    ) -> Vec<Cow<'a, str>> {
        let members = value.members().filter(|(_, value)| !value.is_null());
        let members = members.map(|(key, value)| [escape(key.into()), escape(plain_text(value))]);
        match value {
            Json::Object(_) if self.explode => members.map(|pair| pair.join("=").into()).collect(),
            Json::Object(_) => members.flatten().collect(),
            _ => items(value).iter().map(|item| escape(plain_text(item))).collect(),
        }
    }

    /// The fields of a form's property. Null has none.
    pub(in crate::codec) fn to_fields<'a>(
        &self,
        name: &str,
        value: &'a Json,
    ) -> Result<Vec<FieldPieces<'a>>, BodyError> {
        let mut fields = Vec::new();
        let mut repeat = |name: &str, value: &'a Json| {
            let present = items(value).iter().filter(|item| !item.is_null());
            present
                .map(|item| self.to_text(item))
                .try_for_each(|text| text.map(|text| fields.push((name.to_owned(), vec![text]))))
        };
        match (self.style, value) {
            (_, Json::Null) => {}
            (Style::Deep, _) => deep(name, value, &mut fields),
            // An undeclared property has no type by which its JSON text could be read back.
            (Style::Unstyled, Json::Object(_)) if self.name.is_empty() => deep(name, value, &mut fields),
            _ if !self.explode => fields.push((name.to_owned(), self.pieces(value, |text| text))),
            (Style::Form | Style::Cookie, Json::Object(members)) => {
                members.iter().try_for_each(|(key, it)| repeat(key, it))?
            }
            (_, Json::Array(items)) if items.is_empty() && !self.shape.item_kinds.has(Kinds::STRING) => {
                fields.push((name.to_owned(), vec![if self.content.is_some() { "[]" } else { "" }.into()]));
            }
            _ => repeat(name, value)?,
        }
        Ok(fields)
    }
}

fn deep<'a>(key: &str, value: &'a Json, fields: &mut Vec<FieldPieces<'a>>) {
    match value {
        Json::Null => {}
        Json::Array(items) => {
            items.iter().enumerate().for_each(|(at, it)| deep(&format!("{key}[{at}]"), it, fields))
        }
        Json::Object(members) => {
            members.iter().for_each(|(name, it)| deep(&format!("{key}[{name}]"), it, fields))
        }
        scalar => fields.push((key.to_owned(), vec![plain_text(scalar)])),
    }
}
