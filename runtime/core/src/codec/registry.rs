//! Which codec reads and writes which media type.

use std::sync::Arc;

use serde_json::Value;

use super::MediaType;
use crate::fault::BoxError;

/// Reads and writes models in a media type that is not built in. Register it with `Router::codec`.
///
/// It converts between bytes and a [`Value`]; the runtime checks that value against the model's schema.
/// `docs/reference/bodies.md` has an example.
pub trait Codec: Send + Sync + 'static {
    /// Reads a body. In a server, an error is a 400. Its message is only logged, since it may repeat the body.
    fn decode(&self, bytes: &[u8], media_type: MediaType<'_>) -> Result<Value, BoxError>;

    /// Writes a body. In a server, an error is logged, and gives a 500.
    fn encode(&self, value: &Value, media_type: MediaType<'_>) -> Result<Vec<u8>, BoxError>;

    /// Whether the format tells numbers and booleans from strings. If it does not, as CSV does not, a
    /// decoded string is read as whatever the model has in its place.
    fn has_types(&self) -> bool {
        true
    }
}

/// How the bytes of a media type are read and written.
#[derive(Clone, Copy)]
pub(crate) enum Syntax<'a> {
    Json,
    /// JSON Lines.
    Lines,
    /// RFC 7464's JSON text sequence.
    Sequence,
    /// Server-sent events.
    Events,
    Form,
    Multipart,
    Xml,
    Text,
    Custom(&'a dyn Codec),
    /// Bytes of which nothing is known.
    Opaque,
}

/// The user's codecs, by lower-case `type/subtype` or `type/*`. Without any, a clone costs nothing.
#[derive(Clone, Default)]
pub struct Codecs(Option<Arc<Vec<Entry>>>);

type Entry = (String, Arc<dyn Codec>);

impl Codecs {
    pub fn add(&mut self, media_type: &str, codec: impl Codec) -> Result<(), String> {
        let is_plain = |media: &MediaType<'_>| {
            media.is(media_type) && media.kind() != "*" && (!media.is_range() || media.subtype() == "*")
        };
        MediaType::parse(media_type).filter(is_plain).ok_or_else(|| {
            format!("a codec cannot be registered for `{media_type}`; write `type/subtype` or `type/*`")
        })?;
        let (codecs, key) = (Arc::make_mut(self.0.get_or_insert_default()), media_type.to_ascii_lowercase());
        if codecs.iter().any(|(known, _)| *known == key) {
            return Err(format!("two codecs are registered for `{media_type}`; keep one"));
        }
        codecs.push((key, Arc::new(codec)));
        Ok(())
    }

    #[inline]
    pub(crate) fn are_built_in(&self) -> bool {
        self.0.is_none()
    }

    /// The more exact wins, and of equals the user's.
    #[inline]
    pub(crate) fn syntax(&self, media: MediaType<'_>) -> Syntax<'_> {
        let built_in = Syntax::of(media);
        let Some(codecs) = &self.0 else { return built_in };
        let find = |fits: &dyn Fn(&str) -> bool| codecs.iter().find(|(key, _)| fits(key));
        let by_range = || {
            find(&|key| key.strip_suffix("/*").is_some_and(|kind| media.kind().eq_ignore_ascii_case(kind)))
        };
        let is_vague = match built_in {
            Syntax::Multipart => !media.is("multipart/form-data"),
            other => matches!(other, Syntax::Text | Syntax::Opaque),
        };
        let own = find(&|key| media.is(key)).or_else(|| by_range().filter(|_| is_vague));
        own.map_or(built_in, |(_, codec)| Syntax::Custom(&**codec))
    }
}

impl Syntax<'_> {
    /// The built-in syntax of a media type.
    #[inline]
    pub(crate) fn of(media: MediaType<'_>) -> Self {
        if media.essence() == MediaType::JSON.as_str() { Self::Json } else { Self::of_other(media) }
    }

    /// Whether both are the same built-in syntax.
    pub(crate) fn is_like(self, other: Syntax<'_>) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    fn of_other(media: MediaType<'_>) -> Self {
        let is = |text: &str, names: &[&str]| names.iter().any(|name| text.eq_ignore_ascii_case(name));
        let (kind, subtype) = (media.kind(), media.subtype());
        let suffix = subtype.rsplit('+').next().unwrap_or(subtype);
        match () {
            () if is(kind, &["multipart"]) => Self::Multipart,
            () if is(suffix, &["json", "x-json", "x-amz-json-1.0", "x-amz-json-1.1"]) => Self::Json,
            () if is(suffix, &["jsonl", "x-jsonl", "ndjson", "x-ndjson", "jsonlines", "x-jsonlines"]) => {
                Self::Lines
            }
            () if is(suffix, &["json-seq"]) => Self::Sequence,
            () if is(suffix, &["xml"]) => Self::Xml,
            () if media.is(MediaType::FORM) => Self::Form,
            () if media.is("text/event-stream") => Self::Events,
            () if is(kind, &["text"]) => Self::Text,
            () => Self::Opaque,
        }
    }
}
