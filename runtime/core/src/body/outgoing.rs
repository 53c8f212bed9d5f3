//! A body that is to be written.

use std::any::Any;
use std::fmt;

use bytes::Bytes;
use http::header::{CACHE_CONTROL, CONTENT_LENGTH, CONTENT_TYPE};
use http::{HeaderMap, HeaderName, HeaderValue};
use serde_json::Value;
use specus_common::describe::Scalar;

use super::sending::Sending;
use super::{Payload, PayloadKind};
use crate::codec::{self, Codecs, Format, MediaType, Syntax};
use crate::fault::{BodyError, Fault};
use crate::model::{
    AnyModel, Direction, File, Model, Placed, Reading, Type, decode_json, encode_json, encode_json_proving,
};
use crate::stream::ByteStream;

/// The body of a response. A model stays a value until it is sent, so modifiers can change it.
#[derive(Default)]
pub struct Body(pub(super) Content);

#[derive(Default)]
pub(super) enum Content {
    #[default]
    Empty,
    Raw(ByteStream),
    Model(Box<dyn AnyModel>, &'static Format),
    Items(Box<Sending>),
}

impl Body {
    /// No body.
    pub fn empty() -> Self {
        Self::default()
    }

    /// A model, bytes or a stream.
    pub fn new(payload: impl Payload) -> Self {
        payload.into_body(Format::plain())
    }

    pub(super) fn of_model(model: Box<dyn AnyModel>, format: &'static Format) -> Self {
        Self(Content::Model(model, format))
    }

    /// Whether there is none. A body of no bytes is still one, and has a type.
    pub fn is_empty(&self) -> bool {
        matches!(self.0, Content::Empty)
    }

    /// The model, if it is one of this type.
    pub fn model<T: Model>(&self) -> Option<&T> {
        if let Content::Model(model, _) = &self.0 { (&**model as &dyn Any).downcast_ref() } else { None }
    }

    /// The model, to change it, if it is one of this type.
    pub fn model_mut<T: Model>(&mut self) -> Option<&mut T> {
        if let Content::Model(model, _) = &mut self.0 {
            (&mut **model as &mut dyn Any).downcast_mut()
        } else {
            None
        }
    }

    /// A model of any type as a JSON value, as the client would see it.
    pub fn to_value(&self) -> Option<Value> {
        let Content::Model(model, format) = &self.0 else { return None };
        serde_json::from_slice(&encode_json(&Placed(&**model, &format.rules), Direction::Response).ok()?).ok()
    }

    /// The bytes, if that is what it was made of.
    pub fn as_bytes(&self) -> Option<&Bytes> {
        if let Content::Raw(stream) = &self.0 { stream.as_bytes() } else { None }
    }

    /// Checks a model against its schema. The items of a stream are checked as they are sent.
    #[doc(hidden)]
    pub fn check(&mut self, direction: Direction) -> Result<(), Vec<Fault>> {
        match &mut self.0 {
            Content::Model(model, format) => return model.check(&format.rules, direction),
            Content::Items(items) => items.checks = true,
            Content::Empty | Content::Raw(_) => {}
        }
        Ok(())
    }

    /// Checks it, and then encodes it. As plain JSON, the bytes that are checked are those that are sent.
    pub(crate) fn encode_checked(
        mut self,
        headers: &mut HeaderMap,
        codecs: &Codecs,
        direction: Direction,
    ) -> Result<ByteStream, BodyError> {
        if let Content::Model(model, format) = &self.0
            && is_plain_json(&**model, headers, codecs)
        {
            let (json, is_valid) = encode_json_proving(&**model, &format.rules, direction)?;
            if is_valid {
                return Ok(json.into());
            }
            let text = str::from_utf8(&json).map_err(BodyError::failed)?;
            let mut checked = Ok(());
            model.with_slot(&mut |slot| {
                checked = decode_json(text, slot, &format.rules, Reading::new(direction))
            });
            return checked.map(|()| json.into()).map_err(BodyError::Invalid);
        }
        self.check(direction).map_err(BodyError::Invalid)?;
        self.encode(headers, codecs, direction)
    }

    /// Encodes it for the content type among the headers, and makes that exact.
    #[inline]
    #[doc(hidden)]
    pub fn encode(
        self,
        headers: &mut HeaderMap,
        codecs: &Codecs,
        direction: Direction,
    ) -> Result<ByteStream, BodyError> {
        match &self.0 {
            Content::Model(model, format) if is_plain_json(&**model, headers, codecs) => {
                if !headers.iter().any(|(name, _)| name == CONTENT_TYPE) {
                    headers.insert(CONTENT_TYPE, const { HeaderValue::from_static("application/json") });
                }
                Ok(encode_json(&Placed(&**model, &format.rules), direction)?.into())
            }
            _ => self.encode_other(headers, codecs, direction),
        }
    }

    fn encode_other(
        self,
        headers: &mut HeaderMap,
        codecs: &Codecs,
        direction: Direction,
    ) -> Result<ByteStream, BodyError> {
        let stream = match self.0 {
            Content::Empty => {
                headers.remove(CONTENT_TYPE);
                return Ok(ByteStream::empty());
            }
            Content::Raw(mut stream) => {
                if let Some(own) = stream.take_content_type() {
                    headers.insert(CONTENT_TYPE, own.try_into().map_err(BodyError::failed)?);
                }
                // Bytes are sent under whatever they are said to be, even if that is no media type.
                let header = headers.entry(CONTENT_TYPE).or_insert(HeaderValue::from_static("*/*"));
                narrow(header, PayloadKind::Stream.default_media_type());
                stream
            }
            Content::Model(model, format) => {
                let header = headers.entry(CONTENT_TYPE).or_insert_with(|| default_type(&*model));
                narrow(header, PayloadKind::Model(model.describer()).default_media_type());
                codec::write(&*model, header, format, codecs, direction)?
            }
            Content::Items(items) => {
                let default = items.kind.default_media_type();
                let header = headers.entry(CONTENT_TYPE).or_insert(HeaderValue::from_static(default));
                narrow(header, default);
                let syntax =
                    MediaType::from_header(header).map_or(Syntax::Opaque, |media| codecs.syntax(media));
                if matches!(syntax, Syntax::Events) && direction == Direction::Response {
                    headers.entry(CACHE_CONTROL).or_insert(HeaderValue::from_static("no-cache"));
                }
                items.encode(syntax, direction)?
            }
        };
        // The server states the true length. One that a modifier has made stale would break the connection.
        if headers.len() > 1 && stream.length().is_some_and(|length| length > 0) {
            headers.remove(CONTENT_LENGTH);
        }
        Ok(stream)
    }
}

/// The common case, which then needs no hashing or parsing of its header.
#[inline]
fn is_plain_json(model: &dyn AnyModel, headers: &HeaderMap, codecs: &Codecs) -> bool {
    let is_plain = |(name, value): (&HeaderName, &HeaderValue)| {
        if name == CONTENT_TYPE { value == MediaType::JSON.as_str() } else { name != CONTENT_LENGTH }
    };
    headers.iter().all(is_plain)
        && codecs.are_built_in()
        && !matches!(model.describer()(), Type::Scalar(Scalar::FILE))
}

fn default_type(model: &dyn AnyModel) -> HeaderValue {
    match (model as &dyn Any).downcast_ref::<File>() {
        Some(file) => file.content_type_header(),
        None => const { HeaderValue::from_static("application/json") },
    }
}

/// Replaces a range, which a document may declare but no message can have.
#[inline]
fn narrow(header: &mut HeaderValue, default: &'static str) {
    if !header.as_bytes().contains(&b'*') {
        return;
    }
    let Some(range) = MediaType::from_header(header).filter(|media| media.is_range()) else { return };
    let candidates = [default, "text/plain", "application/json", "application/xml", "multipart/form-data"];
    let fits = |candidate: &&str| MediaType::parse(candidate).is_some_and(|media| range.covers(media));
    *header = HeaderValue::from_static(candidates.into_iter().find(fits).unwrap_or(default));
}

impl From<ByteStream> for Body {
    fn from(stream: ByteStream) -> Self {
        Self(Content::Raw(stream))
    }
}

impl From<Bytes> for Body {
    fn from(bytes: Bytes) -> Self {
        ByteStream::from(bytes).into()
    }
}

impl From<Vec<u8>> for Body {
    fn from(bytes: Vec<u8>) -> Self {
        ByteStream::from(bytes).into()
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Content::Empty => "Body(empty)",
            Content::Raw(_) => "Body(bytes)",
            Content::Model(..) => "Body(model)",
            Content::Items(_) => "Body(items)",
        })
    }
}
