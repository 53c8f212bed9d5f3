//! Bytes that come a chunk at a time. Every body, in either direction, is such a stream on the wire.
//!
//! It knows no HTTP library but `http-body`, and needs tokio only for readers, writers and timers.

#[cfg(feature = "tokio")]
mod io;
mod timer;

use std::any::Any;
use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll, ready};

use bytes::Bytes;
use futures_core::Stream;
use http_body::{Body as HttpBody, Frame, SizeHint};
pub(crate) use timer::Timer;

use crate::fault::{BodyError, BoxError};

type Polled = Poll<Option<Result<Frame<Bytes>, BodyError>>>;

/// A body that is never held whole: an upload as it arrives, or a download as it is made.
///
/// The next chunk is asked for only when there is room for it, and the source is dropped when the
/// other side leaves. It is a [`Stream`] and an [`http_body::Body`].
///
/// ```
/// # extern crate specus_core as specus;
/// async fn measure(mut upload: specus::ByteStream) -> Result<usize, specus::BodyError> {
///     let mut size = 0;
///     while let Some(chunk) = upload.next().await {
///         size += chunk?.len();
///     }
///     Ok(size)
/// }
/// # fn main() {}
/// ```
#[derive(Default)]
pub struct ByteStream(Source);

enum Source {
    Whole(Bytes),
    Other(Box<Other>),
}

/// Its last field is unsized, so that a source takes one allocation.
struct Other<F: ?Sized = dyn FnMut(&mut Context<'_>) -> Polled + Send> {
    remaining: Option<u64>,
    content_type: Option<String>,
    /// The mutex is never locked. It makes a source that is only `Send` fit into a shared request.
    poll: Mutex<F>,
}

impl Default for Source {
    fn default() -> Self {
        Self::Whole(Bytes::new())
    }
}

impl ByteStream {
    /// No bytes.
    pub fn empty() -> Self {
        Self::default()
    }

    /// The chunks of a stream. An error cuts the body off.
    pub fn new<B: Into<Bytes>, E: Into<BoxError>>(
        chunks: impl Stream<Item = Result<B, E>> + Send + 'static,
    ) -> Self {
        let mut chunks = Box::pin(chunks);
        Self::from_poll(move |context| {
            chunks.as_mut().poll_next(context).map_ok(Into::into).map_err(BodyError::failed)
        })
    }

    /// The body of another HTTP library.
    pub fn from_body<B>(body: B) -> Self
    where
        B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
    {
        let mut body = Some(body);
        let any: &mut dyn Any = &mut body;
        if let Some(own) = any.downcast_mut::<Option<Self>>().and_then(Option::take) {
            return own;
        }
        body.map_or_else(Self::empty, |body| Self::from_unpin_body(Box::pin(body)))
    }

    /// The same for a body that need not be pinned, and so needs no box of its own.
    #[doc(hidden)]
    pub fn from_unpin_body<B>(mut body: B) -> Self
    where
        B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Unpin + Send + 'static,
    {
        if body.is_end_stream() {
            return Self::empty();
        }
        Self::other(body.size_hint().exact(), move |context| {
            // Polling for an end that is known already could cost a turn of the scheduler.
            if body.is_end_stream() {
                return Poll::Ready(None);
            }
            Pin::new(&mut body).poll_frame(context).map_err(BodyError::failed)
        })
    }

    #[doc(hidden)]
    pub fn from_poll(
        mut poll: impl FnMut(&mut Context<'_>) -> Poll<Option<Result<Bytes, BodyError>>> + Send + 'static,
    ) -> Self {
        Self::other(None, move |context| poll(context).map_ok(Frame::data))
    }

    fn other(remaining: Option<u64>, poll: impl FnMut(&mut Context<'_>) -> Polled + Send + 'static) -> Self {
        Self(Source::Other(Box::new(Other { remaining, content_type: None, poll: Mutex::new(poll) })))
    }

    /// Changes what only a boxed source has room for.
    fn amend(mut self, change: impl FnOnce(&mut Other)) -> Self {
        if !matches!(self.0, Source::Other(_)) {
            let mut inner = self;
            self = Self::other(inner.length(), move |context| Pin::new(&mut inner).poll_frame(context));
        }
        if let Source::Other(other) = &mut self.0 {
            change(other);
        }
        self
    }

    /// Promises a length, which is sent as `Content-Length`. A source that breaks the promise fails.
    #[must_use]
    pub fn with_length(self, length: u64) -> Self {
        self.amend(|other| other.remaining = Some(length))
    }

    /// Says what the bytes are, where an operation declares several types or a range such as `image/*`.
    /// It takes the place of the response's content type.
    #[must_use]
    pub fn with_content_type(self, content_type: impl Into<String>) -> Self {
        self.amend(|other| other.content_type = Some(content_type.into()))
    }

    /// What the bytes are said to be: by [`with_content_type`](Self::with_content_type), or by the response
    /// that a client got them in.
    pub fn content_type(&self) -> Option<&str> {
        if let Source::Other(other) = &self.0 { other.content_type.as_deref() } else { None }
    }

    pub(crate) fn take_content_type(&mut self) -> Option<String> {
        if let Source::Other(other) = &mut self.0 { other.content_type.take() } else { None }
    }

    /// How many bytes are still to come, if that is known.
    #[inline]
    pub fn length(&self) -> Option<u64> {
        match &self.0 {
            Source::Whole(bytes) => Some(bytes.len() as u64),
            Source::Other(other) => other.remaining,
        }
    }

    /// All of it, if it is in memory.
    pub fn as_bytes(&self) -> Option<&Bytes> {
        if let Source::Whole(bytes) = &self.0 { Some(bytes) } else { None }
    }

    /// The next chunk, which is never empty.
    pub async fn next(&mut self) -> Option<Result<Bytes, BodyError>> {
        poll_fn(|context| self.poll_chunk(context)).await
    }

    #[doc(hidden)]
    pub fn poll_chunk(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<Bytes, BodyError>>> {
        loop {
            let Some(frame) = ready!(Pin::new(&mut *self).poll_frame(context)?) else {
                return Poll::Ready(None);
            };
            if let Some(chunk) = frame.into_data().ok().filter(|chunk| !chunk.is_empty()) {
                return Poll::Ready(Some(Ok(chunk)));
            }
        }
    }
}

impl Other {
    fn poll_frame(&mut self, context: &mut Context<'_>) -> Polled {
        let frame = ready!(self.poll.get_mut().unwrap_or_else(PoisonError::into_inner)(context)?);
        let Some(remaining) = &mut self.remaining else { return Poll::Ready(frame.map(Ok)) };
        let left = match &frame {
            Some(frame) => remaining.checked_sub(frame.data_ref().map_or(0, |data| data.len() as u64)),
            None => Some(*remaining).filter(|remaining| *remaining == 0),
        };
        *remaining = left.ok_or_else(|| BodyError::failed("the stream's length is not the one promised"))?;
        Poll::Ready(frame.map(Ok))
    }
}

impl HttpBody for ByteStream {
    type Data = Bytes;
    type Error = BodyError;

    #[inline]
    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Polled {
        let frame = match &mut self.0 {
            Source::Whole(bytes) => {
                return Poll::Ready((!bytes.is_empty()).then(|| Ok(Frame::data(std::mem::take(bytes)))));
            }
            Source::Other(other) => ready!(other.poll_frame(context)),
        };
        // A source must not be polled after its end.
        if !matches!(frame, Some(Ok(_))) {
            self.0 = Source::default();
        }
        Poll::Ready(frame)
    }

    #[inline]
    fn is_end_stream(&self) -> bool {
        match &self.0 {
            Source::Whole(bytes) => bytes.is_empty(),
            Source::Other(_) => false,
        }
    }

    #[inline]
    fn size_hint(&self) -> SizeHint {
        self.length().map(SizeHint::with_exact).unwrap_or_default()
    }
}

impl Stream for ByteStream {
    type Item = Result<Bytes, BodyError>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.poll_chunk(context)
    }
}

macro_rules! from_whole {
    ($($type:ty),*) => {$(
        impl From<$type> for ByteStream {
            #[inline]
            fn from(bytes: $type) -> Self {
                Self(Source::Whole(bytes.into()))
            }
        }
    )*};
}

from_whole!(Bytes, Vec<u8>, String, &'static str, &'static [u8]);

impl fmt::Debug for ByteStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByteStream").field("length", &self.length()).finish_non_exhaustive()
    }
}
