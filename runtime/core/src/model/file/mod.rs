//! A file within a model.

#[cfg(feature = "tokio")]
mod disk;

use std::sync::Arc;
use std::{fmt, io};

use bytes::Bytes;
use http::{HeaderMap, HeaderValue};
use specus_common::describe::Scalar;

use super::{Decoded, Decoder, Encoder, Model, Rules, Type};
use crate::stream::ByteStream;

/// A file in a multipart body: the value of a property whose format is `binary`.
///
/// An upload that is not small waits in a temporary file, which is deleted with the request and the last
/// clone. Clones share the content, and are equal; so are files whose bytes are in memory and the same.
///
/// ```
/// # extern crate specus_core as specus;
/// # fn main() {
/// let file = specus::File::new("Salve").with_name("greeting.txt").with_content_type("text/plain");
/// assert_eq!((file.name(), file.size()), (Some("greeting.txt"), 5));
/// # }
/// ```
#[derive(Clone, Default)]
pub struct File(Arc<Inner>);

#[derive(Clone, Default)]
struct Inner {
    content: Content,
    name: Option<String>,
    content_type: Option<String>,
    headers: HeaderMap,
}

#[derive(Clone)]
enum Content {
    Memory(Bytes),
    /// With its size.
    #[cfg(feature = "tokio")]
    Disk(disk::Owner, u64),
}

impl Default for Content {
    fn default() -> Self {
        Self::Memory(Bytes::new())
    }
}

impl File {
    /// A file of these bytes.
    pub fn new(bytes: impl Into<Bytes>) -> Self {
        Self(Arc::new(Inner { content: Content::Memory(bytes.into()), ..Inner::default() }))
    }

    fn amend(mut self, change: impl FnOnce(&mut Inner)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }

    /// Sets its name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        self.amend(|inner| inner.name = Some(name.into()))
    }

    /// Sets its media type.
    #[must_use]
    pub fn with_content_type(self, content_type: impl Into<String>) -> Self {
        self.amend(|inner| inner.content_type = Some(content_type.into()))
    }

    /// Sets the headers of its part. Those that state its name and type are made from those.
    #[must_use]
    pub fn with_headers(self, headers: HeaderMap) -> Self {
        self.amend(|inner| inner.headers = headers)
    }

    /// Its name. An upload's has no folders and is never `.` or `..`, but is still the client's choice.
    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// Its media type, as the sender claims it.
    pub fn content_type(&self) -> Option<&str> {
        self.0.content_type.as_deref()
    }

    /// The headers of its part.
    pub fn headers(&self) -> &HeaderMap {
        &self.0.headers
    }

    /// Its size in bytes.
    pub fn size(&self) -> u64 {
        match &self.0.content {
            Content::Memory(bytes) => bytes.len() as u64,
            #[cfg(feature = "tokio")]
            Content::Disk(_, size) => *size,
        }
    }

    /// Reads all of it into memory.
    pub async fn bytes(&self) -> io::Result<Bytes> {
        match &self.0.content {
            Content::Memory(bytes) => Ok(bytes.clone()),
            #[cfg(feature = "tokio")]
            Content::Disk(path, _) => tokio::fs::read((**path).as_ref()).await.map(Bytes::from),
        }
    }

    /// Reads it a chunk at a time.
    pub fn stream(&self) -> ByteStream {
        match &self.0.content {
            Content::Memory(bytes) => bytes.clone().into(),
            #[cfg(feature = "tokio")]
            Content::Disk(path, size) => disk::stream(path.clone()).with_length(*size),
        }
    }

    pub(crate) fn content_type_header(&self) -> HeaderValue {
        let own = self.content_type().and_then(|text| HeaderValue::from_str(text).ok());
        own.unwrap_or(HeaderValue::from_static("application/octet-stream"))
    }

    /// Its content, for a format that has only text.
    pub(crate) fn as_text(&self) -> Result<&str, &'static str> {
        let text = match &self.0.content {
            Content::Memory(bytes) => str::from_utf8(bytes).ok(),
            #[cfg(feature = "tokio")]
            Content::Disk(..) => None,
        };
        text.ok_or(
            "a file that is not text in memory can be sent only in a multipart body, or as a whole one",
        )
    }
}

impl PartialEq for File {
    fn eq(&self, other: &Self) -> bool {
        (self.name(), self.content_type()) == (other.name(), other.content_type())
            && match (&self.0.content, &other.0.content) {
                (Content::Memory(one), Content::Memory(other)) => one == other,
                #[cfg(feature = "tokio")]
                (Content::Disk(one, _), Content::Disk(other, _)) => (**one).as_ref() == (**other).as_ref(),
                #[cfg(feature = "tokio")]
                _ => false,
            }
    }
}

impl Eq for File {}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut file = f.debug_struct("File");
        file.field("name", &self.name()).field("content_type", &self.content_type());
        file.field("size", &self.size()).finish()
    }
}

impl Model for File {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        let Some(file) = decoder.file() else { return Ok(Self::new(decoder.string(rules)?.into_owned())) };
        let size = usize::try_from(file.size()).unwrap_or(usize::MAX);
        decoder.check(rules.length.check(size, "byte", "bytes")).map(|()| file.clone())
    }

    fn encode(&self, encoder: &mut Encoder) {
        if !encoder.set_aside(self) {
            match self.as_text() {
                Ok(text) => encoder.string(text),
                Err(cause) => encoder.fail(cause),
            }
        }
    }

    fn describe() -> Type {
        Type::Scalar(Scalar::FILE)
    }
}
