//! Writes a value as a header, or as the fields of a form.

use std::borrow::Cow;

use http::HeaderValue;
use specus_common::Json;

use super::{Content, Parameter, Style};
use crate::codec::Charset;
use crate::codec::write::{items, plain_text};
use crate::model::{Direction, Encode, Kinds, encode_json};
use crate::{BodyError, BoxError};

/// A key, and the pieces that the separator joins to its value. Nothing is escaped yet.
type Written<'a> = (String, Vec<Cow<'a, str>>);

impl Parameter {
    /// A response header's value. `None` if it is absent or null.
    pub(crate) fn to_header(&self, value: &dyn Encode) -> Result<Option<HeaderValue>, BoxError> {
        if value.absent() {
            return Ok(None);
        }
        let value: Json = serde_json::from_slice(&encode_json(value, Direction::Response)?)?;
        let text = match (&self.content, &value) {
            (_, Json::Null) => return Ok(None),
            (None, Json::Array(_) | Json::Object(_)) => {
                self.pieces(&value).join(&self.separator.to_string()).into()
            }
            _ => self.to_text(&value)?,
        };
        Ok(Some(
            HeaderValue::from_bytes(text.as_bytes())
                .map_err(|_| "its value holds a line break or another control character")?,
        ))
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

    fn pieces<'a>(&self, value: &'a Json) -> Vec<Cow<'a, str>> {
        let members = value.members().filter(|(_, value)| !value.is_null());
        match value {
            Json::Object(_) if self.explode => {
                members.map(|(key, it)| format!("{key}={}", plain_text(it)).into()).collect()
            }
            Json::Object(_) => members.flat_map(|(key, value)| [key.into(), plain_text(value)]).collect(),
            _ => items(value).iter().map(plain_text).collect(),
        }
    }

    /// The fields of a form's property. Null has none.
    pub(in crate::codec) fn to_fields<'a>(
        &self,
        name: &str,
        value: &'a Json,
    ) -> Result<Vec<Written<'a>>, BodyError> {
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
            _ if !self.explode => fields.push((name.to_owned(), self.pieces(value))),
            (Style::Form, Json::Object(members)) => {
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

fn deep<'a>(key: &str, value: &'a Json, fields: &mut Vec<Written<'a>>) {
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
