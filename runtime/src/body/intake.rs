//! Takes in a request's bytes within the limits.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use bytes::Bytes;
use http_body::Body as _;
use tokio::time::{Sleep, sleep};

use super::{BodyError, ByteStream};

/// Those of the router's limits that concern bodies and parameters.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct BodyLimits {
    pub(crate) buffered: usize,
    pub(crate) streamed: u64,
    pub(crate) depth: usize,
    pub(crate) fields: usize,
    #[cfg_attr(not(feature = "multipart"), expect(dead_code, reason = "only multipart bodies have parts"))]
    pub(crate) parts: usize,
    pub(crate) silence: Duration,
}

/// A request's stream, which fails once it is too long or silent for too long.
pub(crate) struct Intake {
    source: ByteStream,
    received: u64,
    limit: u64,
    silence: Duration,
    /// Runs only while the source keeps us waiting, so a body that is there costs no timer.
    timer: Option<Pin<Box<Sleep>>>,
}

impl Intake {
    /// Refuses a declared length at once, before the client is asked for the body.
    pub(super) fn new(source: ByteStream, limit: u64, silence: Duration) -> Result<Self, BodyError> {
        if source.length().is_some_and(|length| length > limit) {
            return Err(BodyError::TooLarge { limit });
        }
        Ok(Self { source, received: 0, limit, silence, timer: None })
    }

    fn poll_chunk(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<Bytes, BodyError>>> {
        let Poll::Ready(chunk) = self.source.poll_chunk(context) else {
            ready!(self.timer.get_or_insert_with(|| Box::pin(sleep(self.silence))).as_mut().poll(context));
            return Poll::Ready(Some(Err(BodyError::Timeout)));
        };
        self.timer = None;
        Poll::Ready(chunk.map(|chunk| match chunk {
            Ok(chunk) => {
                self.received += chunk.len() as u64;
                if self.received > self.limit {
                    Err(BodyError::TooLarge { limit: self.limit })
                } else {
                    Ok(chunk)
                }
            }
            Err(BodyError::Failed(cause)) => Err(BodyError::Interrupted(cause)),
            Err(other) => Err(other),
        }))
    }

    pub(crate) async fn next(&mut self) -> Result<Option<Bytes>, BodyError> {
        if self.source.is_end_stream() {
            return Ok(None);
        }
        poll_fn(|context| self.poll_chunk(context)).await.transpose()
    }

    /// All of it. A body of one chunk is not copied.
    pub(super) async fn collect(mut self) -> Result<Bytes, BodyError> {
        /// A declared length costs the client nothing, so it is believed only this far.
        const TRUSTED: u64 = 256 * 1024;
        let Some(first) = self.next().await? else { return Ok(Bytes::new()) };
        let Some(second) = self.next().await? else { return Ok(first) };
        let expected = self.source.length().unwrap_or(0).min(TRUSTED) as usize;
        let mut all = Vec::with_capacity(first.len() + second.len() + expected);
        for chunk in [first, second] {
            all.extend_from_slice(&chunk);
        }
        while let Some(chunk) = self.next().await? {
            all.extend_from_slice(&chunk);
        }
        Ok(all.into())
    }

    /// The rest as a stream, behind a chunk that was taken already.
    pub(super) fn into_stream(mut self, mut first: Option<Bytes>) -> ByteStream {
        let length = self.source.length().filter(|_| first.is_none());
        let stream = ByteStream::from_poll(move |context| match first.take() {
            Some(chunk) => Poll::Ready(Some(Ok(chunk))),
            None => self.poll_chunk(context),
        });
        match length {
            Some(length) => stream.with_length(length),
            None => stream,
        }
    }
}
