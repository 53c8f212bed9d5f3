//! A body that is being read: that of a request in a server, or of a response in a client.

use std::borrow::Cow;
use std::fmt;
use std::future::poll_fn;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use http::header::{CONTENT_ENCODING, CONTENT_TYPE};
use http::{HeaderMap, HeaderValue};

use super::coding::{self, Coding, Codings, Work};
use super::{Account, Limited, PayloadKind};
use crate::codec::{self, Charset, Codecs, Format, MediaType, Syntax, Target};
use crate::fault::BodyError;
use crate::model::{Describe, Direction, Model, Reading, Rules, Slot, Strictness, decode_json_within};
use crate::stream::ByteStream;

/// The body of a request. Nothing is read until someone asks.
///
/// Middleware can [`read`](Self::read) it, and the operation still binds it. By the time an operation
/// runs it has been read, unless it is bound as a stream, so [`decode`](Self::decode) needs no `await`.
#[derive(Default)]
pub struct IncomingBody {
    state: State,
    content_type: ContentType,
    /// Those that are still to be undone.
    codings: Vec<Coding>,
    /// Of undoing them.
    work: Option<Arc<Work>>,
    pub(crate) account: Account,
    codecs: Codecs,
    direction: Direction,
    strictness: Strictness,
}

#[derive(Default)]
enum State {
    #[default]
    Empty,
    Pending(ByteStream),
    Buffered(Bytes),
    #[cfg(feature = "uploads-on-disk")]
    Spooled(Vec<codec::multipart::Part>),
    Taken,
    Failed(BodyError),
}

#[derive(Default)]
enum ContentType {
    #[default]
    Absent,
    /// The common case, which then is neither cloned nor parsed.
    Json,
    Other(HeaderValue),
}

impl IncomingBody {
    /// The body of a request, which is read strictly.
    #[inline]
    #[doc(hidden)]
    pub fn new(
        stream: ByteStream,
        headers: &HeaderMap,
        account: Account,
        codecs: &Codecs,
        known: Option<Codings>,
    ) -> Self {
        let content_type = match headers.get(CONTENT_TYPE) {
            None => ContentType::Absent,
            Some(value) if value == MediaType::JSON.as_str() => ContentType::Json,
            Some(value) => ContentType::Other(value.clone()),
        };
        let (state, codings) = match stream.length() {
            Some(0) => (State::Empty, Vec::new()),
            _ if !headers.contains_key(CONTENT_ENCODING) => (State::Pending(stream), Vec::new()),
            _ => match coding::listed(headers, known) {
                Ok(codings) => (State::Pending(stream), codings),
                Err(error) => (State::Failed(error), Vec::new()),
            },
        };
        let (direction, strictness) = (Direction::Request, Strictness::Strict);
        Self {
            state,
            content_type,
            codings,
            work: None,
            account,
            codecs: codecs.clone(),
            direction,
            strictness,
        }
    }

    /// The same body, to be read in another way.
    pub(crate) fn read_as(self, direction: Direction, strictness: Strictness) -> Self {
        Self { direction, strictness, ..self }
    }

    /// Has it read as another media type than its sender said.
    pub(crate) fn assume_type(&mut self, media_type: &str) {
        self.content_type = HeaderValue::from_str(media_type).map_or(ContentType::Absent, ContentType::Other);
    }

    pub(crate) fn is_tolerant(&self) -> bool {
        self.strictness == Strictness::Tolerant
    }

    /// How the values of its message are read.
    #[inline]
    pub(crate) fn reading(&self) -> Reading {
        Reading {
            direction: self.direction,
            strictness: self.strictness,
            max_depth: self.account.limits.depth,
            empty_is_absent: false,
        }
    }

    /// Whether it is known to have no bytes. A chunked body may turn out so only when it is read.
    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.state, State::Empty)
    }

    /// Its `Content-Type`, if that is a media type.
    #[inline]
    pub fn media_type(&self) -> Option<MediaType<'_>> {
        match &self.content_type {
            ContentType::Absent => None,
            ContentType::Json => Some(MediaType::JSON),
            ContentType::Other(value) => MediaType::from_header(value),
        }
    }

    /// Replaces the limit on its size, whether it is read whole or streamed.
    pub fn set_limit(&mut self, bytes: u64) {
        self.account.limits.buffered = usize::try_from(bytes).unwrap_or(usize::MAX);
        self.account.limits.streamed = bytes;
    }

    /// Reads all of it into memory, unless that has been done.
    pub async fn read(&mut self) -> Result<(), BodyError> {
        if let Some(limited) = self.limited(self.account.limits.buffered as u64, true) {
            self.state = match async { limited?.collect(&self.account).await }.await {
                Ok(bytes) if bytes.is_empty() => State::Empty,
                Ok(bytes) => State::Buffered(bytes),
                Err(error) => State::Failed(error),
            };
            self.account.shrink(self.size());
        }
        self.whole().map(drop)
    }

    /// Reads it, and gives the bytes as they were sent, less any content coding.
    pub async fn bytes(&mut self) -> Result<Bytes, BodyError> {
        self.read().await?;
        self.whole().cloned()
    }

    /// The bytes, if they have been read into memory.
    pub fn buffered(&self) -> Option<&Bytes> {
        self.whole().ok()
    }

    /// What has been read, as text in its charset.
    pub fn text(&self) -> Result<Cow<'_, str>, BodyError> {
        Charset::of(self.media_type())?.decode(self.whole()?)
    }

    /// What has been read, as a model, by the codec of its content type. A `Value` takes any body.
    pub fn decode<T: Model>(&self) -> Result<T, BodyError> {
        self.decode_as(Format::plain())
    }

    /// Takes it as a stream. What has been read into memory stays; otherwise no one else can read it.
    pub fn stream(&mut self) -> Result<ByteStream, BodyError> {
        match self.limited(self.account.limits.streamed, false) {
            Some(limited) => Ok(limited?.into_stream(None)),
            None => self.whole().cloned().map(ByteStream::from),
        }
    }

    /// Takes it as a stream that is under no limit and still in its content codings, to pass it on.
    #[doc(hidden)]
    pub fn take_as_sent(&mut self) -> Result<ByteStream, BodyError> {
        let State::Pending(stream) = &mut self.state else { return self.whole().cloned().map(Into::into) };
        let stream = std::mem::take(stream);
        self.state = State::Taken;
        Ok(stream)
    }

    /// Whether it has any bytes. Where no length is declared, that takes waiting for the first.
    #[doc(hidden)]
    pub async fn has_content(&mut self) -> Result<bool, BodyError> {
        if let State::Pending(stream) = &mut self.state
            && stream.length().is_none()
        {
            // Its limit is not settled yet, so nothing is decompressed here.
            let mut limited = Limited::new(std::mem::take(stream), u64::MAX, self.account.limits.silence)?;
            self.state = State::Taken;
            self.state = match limited.next().await {
                Ok(None) => State::Empty,
                Ok(first) => State::Pending(limited.into_stream(first)),
                Err(error) => State::Failed(error),
            };
        }
        Ok(!self.is_empty())
    }

    /// Has it arrive as far as a payload of that kind needs, so that binding does not wait.
    #[doc(hidden)]
    pub async fn prepare(&mut self, kind: PayloadKind) -> Result<(), BodyError> {
        match kind {
            #[cfg(feature = "uploads-on-disk")]
            PayloadKind::Model(describe) if matches!(self.syntax(), Ok(Syntax::Multipart)) => {
                // Boxed, so that every other request's future stays small.
                Box::pin(self.spool(describe)).await?;
            }
            PayloadKind::Model(_) => self.read().await?,
            PayloadKind::Bytes => return self.read().await,
            PayloadKind::Stream | PayloadKind::Items(_) | PayloadKind::Events(_) => return Ok(()),
        }
        self.make_room().await
    }

    /// Waits until there is memory to decode what has been read.
    #[doc(hidden)]
    pub async fn make_room(&self) -> Result<(), BodyError> {
        poll_fn(|context| self.account.poll_room(context, self.size())).await
    }

    /// The bytes that it has in memory.
    fn size(&self) -> usize {
        match &self.state {
            State::Buffered(bytes) => bytes.len(),
            #[cfg(feature = "uploads-on-disk")]
            State::Spooled(parts) => parts.iter().map(codec::multipart::Part::size).sum(),
            _ => 0,
        }
    }

    #[cfg(feature = "uploads-on-disk")]
    async fn spool(&mut self, describe: Describe) -> Result<(), BodyError> {
        let limit = self.account.limits.streamed.saturating_add(self.account.limits.buffered as u64);
        if let Some(limited) = self.limited(limit, true) {
            let media = self.media_type().unwrap_or(MediaType::JSON);
            let parts = async { super::spool::spool(limited?, media, describe(), &self.account).await }.await;
            self.state = parts.map_or_else(State::Failed, State::Spooled);
        }
        if let State::Spooled(_) = self.state { Ok(()) } else { self.whole().map(drop) }
    }

    /// The fields of a form, percent-encoded as UTF-8.
    pub(crate) fn form_text(&self) -> Result<Cow<'_, str>, BodyError> {
        codec::form::text(self.whole()?, Charset::of(self.media_type())?)
    }

    /// Whether it has been read, and is JSON's `null`.
    pub(crate) fn is_json_null(&self) -> bool {
        matches!(self.syntax(), Ok(Syntax::Json))
            && self.buffered().is_some_and(|it| it.trim_ascii() == b"null")
    }

    pub(super) fn decode_as<T: Model>(&self, format: &Format) -> Result<T, BodyError> {
        let mut slot = None::<T>;
        self.decode_into(&mut slot, Describe::of::<T>(), format)?;
        slot.ok_or_else(|| BodyError::invalid("is required"))
    }

    /// Reads JSON text that was cut out of it.
    pub(crate) fn decode_part<T: Model>(&self, json: &str) -> Result<T, BodyError> {
        let mut slot = None::<T>;
        self.account.decode(json.len(), |budget| {
            decode_json_within(json, &mut slot, Rules::none(), self.reading(), budget)
                .map_err(BodyError::Invalid)
        })?;
        slot.ok_or_else(|| BodyError::invalid("is required"))
    }

    pub(super) fn decode_into(
        &self,
        slot: &mut dyn Slot,
        describe: Describe,
        format: &Format,
    ) -> Result<(), BodyError> {
        self.account.decode(self.size(), |budget| {
            // Undoing a coding has spent of the steps that the bytes bring, but never of the free ones.
            if let (State::Buffered(bytes), Some(work)) = (&self.state, &self.work) {
                let brought = u64::from(self.account.limits.work).saturating_mul(bytes.len() as u64);
                budget.count(usize::try_from(work.spent().min(brought)).unwrap_or(usize::MAX));
            }
            self.fill(Target {
                slot,
                describe,
                format,
                reading: self.reading(),
                limits: &self.account.limits,
                budget,
            })
        })
    }

    fn fill(&self, target: Target<'_>) -> Result<(), BodyError> {
        #[cfg(feature = "uploads-on-disk")]
        if let State::Spooled(parts) = &self.state {
            return codec::multipart::read(parts, &self.codecs, target);
        }
        let bytes = self.whole()?;
        match self.media_type() {
            Some(media) => codec::read(bytes, media, &self.codecs, target),
            None if bytes.is_empty() => Ok(()),
            None => Err(untyped()),
        }
    }

    pub(crate) fn syntax(&self) -> Result<Syntax<'_>, BodyError> {
        self.media_type().map(|media| self.codecs.syntax(media)).ok_or_else(untyped)
    }

    /// Takes the stream, if it is still to be read. The limit holds for it as it is sent, and again
    /// after each coding. Only a body that the operation waits for is held to a rate.
    fn limited(&mut self, limit: u64, is_paced: bool) -> Option<Result<Limited, BodyError>> {
        let State::Pending(stream) = &mut self.state else { return None };
        let Account { limits, pool, .. } = &self.account;
        let mut limited = Limited::new(std::mem::take(stream), limit, limits.silence)
            .map(|limited| if is_paced { limited.paced(limits) } else { limited });
        for coding in self.codings.drain(..) {
            let work = self.work.get_or_insert_with(|| Work::new(self.account.steps(limit))).clone();
            let decoded = limited
                .map(|coded| coding.decode(coded.into_stream(None), pool.as_ref(), limits.silence, work));
            // Silence is judged on the wire. Here it might be our own wait for memory.
            limited = decoded.and_then(|decoded| Limited::new(decoded, limit, Duration::MAX));
        }
        self.state = limited.as_ref().map_or_else(|error| State::Failed(error.clone()), |_| State::Taken);
        Some(limited)
    }

    pub(super) fn whole(&self) -> Result<&Bytes, BodyError> {
        static NONE: Bytes = Bytes::new();
        match &self.state {
            State::Empty => Ok(&NONE),
            State::Buffered(bytes) => Ok(bytes),
            State::Failed(error) => Err(error.clone()),
            State::Pending(_) => Err(BodyError::failed("it has not been read; call `read().await` first")),
            _ => Err(BodyError::failed("it has been taken as a stream")),
        }
    }
}

#[cold]
fn untyped() -> BodyError {
    BodyError::Unsupported("the body has no content type".into())
}

impl fmt::Debug for IncomingBody {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RequestBody").field("media_type", &self.media_type()).finish_non_exhaustive()
    }
}
