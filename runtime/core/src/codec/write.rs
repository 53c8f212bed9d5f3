//! Writes a model as a whole body, in any media type.

use std::borrow::Cow;

use http::HeaderValue;
use specus_common::describe::Scalar;
use specus_common::{Json, Number};

use super::{Charset, Codecs, Format, MediaType, Syntax, is_verbatim, sse};
use crate::fault::BodyError;
use crate::model::{AnyModel, Describe, Direction, File, Placed, Type, encode_json, encode_tree, file_at};
use crate::stream::ByteStream;

/// Writes a model in the type of the header, which gains a charset or a boundary where it needs one.
#[inline]
pub(crate) fn write(
    model: &dyn AnyModel,
    header: &mut HeaderValue,
    format: &Format,
    codecs: &Codecs,
    direction: Direction,
) -> Result<ByteStream, BodyError> {
    let describe = model.describer();
    if let Some(media) = MediaType::from_header(header)
        && matches!(codecs.syntax(media), Syntax::Json)
        && matches!(Charset::of(Some(media)), Ok(Charset::Utf8))
        && !matches!(describe(), Type::Scalar(Scalar::FILE))
    {
        return Ok(encode_json(&Placed(model, &format.rules), direction)?.into());
    }
    let (value, files) = encode_tree(&Placed(model, &format.rules), direction)?;
    Tree { value: &value, files: &files, describe, format }.write_for(direction, header, codecs)
}

/// A value that is no longer a model, and what it was.
#[derive(Clone, Copy)]
pub struct Tree<'a> {
    pub value: &'a Json,
    /// What the value's placeholders stand for.
    pub files: &'a [File],
    pub describe: Describe,
    pub format: &'a Format,
}

impl Tree<'_> {
    /// Writes it in the type of the header, which gains a charset or a boundary where it needs one.
    pub fn write(self, header: &mut HeaderValue, codecs: &Codecs) -> Result<ByteStream, BodyError> {
        self.write_for(Direction::Response, header, codecs)
    }

    fn write_for(
        self,
        #[cfg_attr(not(feature = "multipart"), expect(unused_variables))] direction: Direction,
        header: &mut HeaderValue,
        codecs: &Codecs,
    ) -> Result<ByteStream, BodyError> {
        let given = header.clone();
        let media = MediaType::from_header(&given);
        let media = media.ok_or_else(|| BodyError::failed("its content type is not a media type"))?;
        if let Some(file) = file_at(self.value, self.files) {
            return Ok(file.stream());
        }
        let (syntax, charset) = (codecs.syntax(media), Charset::of(Some(media)));
        let is_text = is_verbatim((self.describe)()) && self.format.keywords.get("xml").is_none();
        let value = || with_files_as_text(self.value, self.files);
        let text = match (syntax, self.value) {
            (Syntax::Custom(codec), _) => {
                let value = serde_json::to_value(&*value()?).map_err(BodyError::failed)?;
                return Ok(codec.encode(&value, media).map_err(BodyError::failed)?.into());
            }
            (Syntax::Json, _) => value()?.to_string(),
            (Syntax::Text, _) if self.format.holds_json_as_text((self.describe)()) => value()?.to_string(),
            (_, Json::String(text)) if is_text => text.clone(),
            (Syntax::Lines, _) => items(&*value()?).iter().map(|item| format!("{item}\n")).collect(),
            (Syntax::Sequence, _) => items(&*value()?).iter().map(|item| format!("\u{1e}{item}\n")).collect(),
            (Syntax::Events, Json::Array(_) | Json::Object(_)) => {
                let mut out = Vec::new();
                items(&*value()?)
                    .iter()
                    .try_for_each(|item| sse::write(&sse::from_object(item)?, &mut out))?;
                return Ok(out.into());
            }
            (Syntax::Form, _) => {
                return Ok(self.format.form(self.describe).write(&*value()?, charset?)?.into());
            }
            #[cfg(feature = "multipart")]
            (Syntax::Multipart, _) => return super::multipart::write(self, direction, header, codecs),
            #[cfg(feature = "xml")]
            (Syntax::Xml, _) => {
                self.format.xml(self.describe).write(&*value()?, media.parameter("charset").as_deref())?
            }
            (
                Syntax::Text | Syntax::Events | Syntax::Opaque,
                Json::String(_) | Json::Number(_) | Json::Bool(_),
            ) => plain_text(self.value).into_owned(),
            _ => {
                return Err(BodyError::failed(format!(
                    "no codec writes such a value as `{}`",
                    media.essence()
                )));
            }
        };
        if matches!(syntax, Syntax::Text) && media.parameter("charset").is_none() {
            *header = format!("{media}; charset=utf-8").try_into().map_err(BodyError::failed)?;
        }
        Ok(charset?.encode(text)?.into())
    }
}

/// The items of a list, or else the value as the only one.
pub(super) fn items(value: &Json) -> &[Json] {
    value.as_array().unwrap_or(std::slice::from_ref(value))
}

/// A value in a format without types: a string as it is, null as nothing, and any other as JSON.
pub(crate) fn plain_text(value: &Json) -> Cow<'_, str> {
    match value {
        Json::String(text) => text.into(),
        Json::Null => "".into(),
        Json::Number(Number::Int(whole)) => itoa::Buffer::new().format(*whole).to_owned().into(),
        other => other.to_string().into(),
    }
}

/// The value with each file's text in the place of its placeholder.
pub(super) fn with_files_as_text<'a>(value: &'a Json, files: &[File]) -> Result<Cow<'a, Json>, BodyError> {
    let inner = |value| with_files_as_text(value, files).map(Cow::into_owned);
    Ok(Cow::Owned(match (file_at(value, files), value) {
        (Some(file), _) => file.as_text().map_err(BodyError::failed)?.into(),
        (None, Json::Array(items)) if !files.is_empty() => {
            items.iter().map(inner).collect::<Result<_, _>>()?
        }
        (None, Json::Object(members)) if !files.is_empty() => {
            let members = members.iter().map(|(key, value)| inner(value).map(|value| (key, value)));
            Json::object(members.collect::<Result<Vec<_>, _>>()?)
        }
        _ => return Ok(Cow::Borrowed(value)),
    }))
}
