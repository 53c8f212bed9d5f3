//! The types that a body can have.

use std::task::{Poll, ready};

use bytes::Bytes;
use specus_common::describe::Scalar;

use super::{Body, IncomingBody};
use crate::codec::{Codecs, Format, MediaType, Syntax, is_verbatim};
use crate::fault::BodyError;
use crate::model::{Describe, Direction, Kinds, Model, Type};
use crate::stream::ByteStream;

/// What a body can be: any [`Model`], [`Bytes`], a [`ByteStream`], [`Items`](super::Items) or
/// [`Events`](super::Events).
///
/// `docs/reference/bodies.md` says how each travels. The trait's methods are not stable, so it is never
/// implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a body",
    note = "derive `specus::Model`, wrap a serde type in `Serde<T>`, or use `String`, `Bytes` or `ByteStream`"
)]
pub trait Payload: Sized + Send + 'static {
    #[doc(hidden)]
    fn kind() -> PayloadKind;

    #[doc(hidden)]
    fn read(body: &mut IncomingBody, format: &'static Format) -> Result<Self, BodyError>;

    #[doc(hidden)]
    fn into_body(self, format: &'static Format) -> Body;
}

/// How a payload travels, and the type of what it holds.
#[derive(Clone, Copy)]
pub enum PayloadKind {
    /// One model.
    Model(Describe),
    /// Bytes in memory.
    Bytes,
    /// Bytes as they come.
    Stream,
    /// Models as they come.
    Items(Describe),
    /// Server-sent events, with the type of their data.
    Events(Describe),
}

impl PayloadKind {
    /// The media type that it has where none is named.
    pub(crate) fn default_media_type(self) -> &'static str {
        match self {
            Self::Model(describe) if !matches!(describe(), Type::Scalar(Scalar::FILE)) => "application/json",
            Self::Model(_) | Self::Bytes | Self::Stream => "application/octet-stream",
            Self::Items(_) => "application/jsonl",
            Self::Events(_) => "text/event-stream",
        }
    }

    /// The type whose schema describes it: that of the whole, or of each item.
    pub(crate) fn schema_type(self) -> Type {
        match self {
            Self::Model(describe) | Self::Items(describe) | Self::Events(describe) => describe(),
            Self::Bytes | Self::Stream => Type::Scalar(Scalar::FILE),
        }
    }

    /// Finds a declared media type in which it can never travel.
    pub fn check(self, media_type: &str, codecs: &Codecs) -> Result<(), String> {
        let Some(media) = MediaType::parse(media_type).filter(|media| !media.is_range()) else {
            return Ok(());
        };
        let advice = match (self, codecs.syntax(media)) {
            (Self::Items(_), Syntax::Lines | Syntax::Sequence | Syntax::Events | Syntax::Json) => {
                return Ok(());
            }
            (Self::Items(_), _) => "`Items` travel as JSON Lines, `json-seq` or `text/event-stream`",
            (Self::Events(_), Syntax::Events) | (Self::Bytes | Self::Stream, _) => return Ok(()),
            (Self::Events(_), _) => "`Events` travel as `text/event-stream`",
            (Self::Model(describe), _) if is_verbatim(describe()) => return Ok(()),
            (Self::Model(_), Syntax::Xml) if cfg!(not(feature = "xml")) => {
                "turn on the feature `xml` of specus"
            }
            (Self::Model(_), Syntax::Multipart) if cfg!(not(feature = "multipart")) => {
                "turn on the feature `multipart` of specus"
            }
            (Self::Model(describe), Syntax::Text | Syntax::Opaque)
                if !describe().typed_kinds().has(Kinds::STRING | Kinds::NUMBER | Kinds::BOOLEAN) =>
            {
                "register a codec for it with `Router::codec`, or use `String`, `Bytes` or `ByteStream`"
            }
            (Self::Model(_), _) => return Ok(()),
        };
        Err(format!("the body cannot be `{media_type}`; {advice}"))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Model> Payload for T {
    fn kind() -> PayloadKind {
        PayloadKind::Model(Describe::of::<T>())
    }

    fn read(body: &mut IncomingBody, format: &'static Format) -> Result<Self, BodyError> {
        body.decode_as(format)
    }

    fn into_body(self, format: &'static Format) -> Body {
        Body::of_model(Box::new(self), format)
    }
}

impl Payload for Bytes {
    fn kind() -> PayloadKind {
        PayloadKind::Bytes
    }

    fn read(body: &mut IncomingBody, format: &'static Format) -> Result<Self, BodyError> {
        let bytes = body.whole()?;
        Size::of(format, body).check(bytes.len() as u64, true).map(|()| bytes.clone())
    }

    fn into_body(self, _: &'static Format) -> Body {
        self.into()
    }
}

impl Payload for ByteStream {
    fn kind() -> PayloadKind {
        PayloadKind::Stream
    }

    fn read(body: &mut IncomingBody, format: &'static Format) -> Result<Self, BodyError> {
        let (size, mut stream, mut count) = (Size::of(format, body), body.stream()?, 0);
        let stream = match stream.length() {
            Some(length) => size.check(length, true).map(|()| stream)?,
            None => Self::from_poll(move |context| {
                let chunk = ready!(stream.poll_chunk(context)?);
                count += chunk.as_ref().map_or(0, |chunk| chunk.len() as u64);
                size.check(count, chunk.is_none())?;
                Poll::Ready(chunk.map(Ok))
            }),
        };
        // A caller has no other way to learn which of a range it got. A server has the request.
        Ok(match body.media_type().filter(|_| body.reading().direction == Direction::Response) {
            Some(media) => stream.with_content_type(media.as_str()),
            None => stream,
        })
    }

    fn into_body(self, _: &'static Format) -> Body {
        self.into()
    }
}

/// `minLength` and `maxLength`, which count the bytes of a binary body.
struct Size(Option<i128>, Option<i128>);

impl Size {
    fn of(format: &Format, body: &IncomingBody) -> Self {
        let keywords = Some(&format.keywords).filter(|_| !body.is_tolerant());
        let bound = |keyword| keywords?.get(keyword)?.as_number()?.as_integer();
        Self(bound("minLength"), bound("maxLength"))
    }

    fn check(&self, count: u64, is_all: bool) -> Result<(), BodyError> {
        match *self {
            Self(_, Some(most)) if i128::from(count) > most => {
                Err(BodyError::invalid(format!("must have at most {most} bytes")))
            }
            Self(Some(least), _) if is_all && i128::from(count) < least => {
                Err(BodyError::invalid(format!("must have at least {least} bytes")))
            }
            _ => Ok(()),
        }
    }
}
