//! Takes in the bytes of an incoming body within the limits.

use std::future::poll_fn;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use bytes::Bytes;
use http_body::Body as _;

use super::Account;
use super::account::UNCOUNTED;
use crate::codec::BodyLimits;
use crate::fault::BodyError;
use crate::stream::{ByteStream, Timer};

/// A stream that fails once it is too long, too slow, or silent for too long.
pub(crate) struct Limited {
    source: ByteStream,
    received: u64,
    limit: u64,
    silence: Duration,
    pace: Option<Pace>,
    /// Runs only while the source keeps us waiting, so a body that is there costs no timer.
    timer: Option<Timer>,
}

/// The least rate of a body, on average.
struct Pace {
    bytes_per_second: u32,
    grace: Duration,
    /// The time spent waiting for the client. A wait for memory is not its fault.
    waited: Duration,
}

impl Limited {
    /// Refuses a declared length at once, before the client is asked for the body.
    pub(super) fn new(source: ByteStream, limit: u64, silence: Duration) -> Result<Self, BodyError> {
        if source.length().is_some_and(|length| length > limit) {
            return Err(BodyError::too_large(limit));
        }
        Ok(Self { source, received: 0, limit, silence, pace: None, timer: None })
    }

    /// Holds the client to the least rate as well.
    pub(super) fn paced(mut self, limits: &BodyLimits) -> Self {
        let grace = limits.grace.max(limits.silence);
        self.pace = (limits.rate > 0).then_some(Pace {
            bytes_per_second: limits.rate,
            grace,
            waited: Duration::ZERO,
        });
        self
    }

    /// How long the next chunk may take.
    fn patience(&self) -> Duration {
        let Some(Pace { bytes_per_second, grace, waited }) = self.pace else { return self.silence };
        let earned = grace.saturating_add(Duration::from_secs(self.received) / bytes_per_second);
        earned.saturating_sub(waited).min(self.silence)
    }

    fn poll_chunk(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<Bytes, BodyError>>> {
        let Poll::Ready(chunk) = self.source.poll_chunk(context) else {
            let patience = self.patience();
            ready!(self.timer.get_or_insert_with(|| Timer::after(patience)).poll(context));
            return Poll::Ready(Some(Err(BodyError::Timeout)));
        };
        if let (Some(timer), Some(pace)) = (self.timer.take(), &mut self.pace) {
            pace.waited += timer.elapsed();
        }
        Poll::Ready(chunk.map(|chunk| match chunk {
            Ok(chunk) => {
                self.received += chunk.len() as u64;
                if self.received > self.limit { Err(BodyError::too_large(self.limit)) } else { Ok(chunk) }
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
    pub(super) async fn collect(mut self, account: &Account) -> Result<Bytes, BodyError> {
        let most = usize::try_from(self.source.length().unwrap_or(self.limit)).unwrap_or(usize::MAX);
        let Some(first) = self.next().await? else { return Ok(Bytes::new()) };
        account.hold(first.len(), most).await?;
        let Some(mut chunk) = self.next().await? else { return Ok(first) };
        let (mut all, mut first) = (Vec::new(), Some(first));
        loop {
            let needed = first.as_ref().map_or(all.len(), Bytes::len) + chunk.len();
            if needed > all.capacity() {
                // A declared length costs the client nothing, so room only comes with bytes.
                let ceiling = if needed <= UNCOUNTED { most.min(UNCOUNTED) } else { most };
                let capacity = needed.saturating_mul(2).min(ceiling).max(needed);
                account.hold(capacity, most).await?;
                all.reserve_exact(capacity - all.len());
            }
            for chunk in first.take().into_iter().chain([chunk]) {
                all.extend_from_slice(&chunk);
            }
            match self.next().await? {
                Some(next) => chunk = next,
                None => return Ok(all.into()),
            }
        }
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
