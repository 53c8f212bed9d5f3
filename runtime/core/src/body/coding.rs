//! Undoes the content codings of an incoming body, within its limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::task::{Poll, ready};
use std::time::Duration;

use bytes::Bytes;
use http::HeaderMap;
use http::header::CONTENT_ENCODING;

use super::account::UNCOUNTED;
use super::pool::{Pool, Purpose};
use crate::fault::BodyError;
use crate::model::Overrun;
use crate::stream::ByteStream;

/// One content coding.
#[derive(Clone, Copy)]
pub struct Coding {
    /// Decodes a stream.
    pub undo: fn(ByteStream) -> ByteStream,
    /// The memory that its decoder needs for a stream that begins with this byte.
    pub memory: fn(u8) -> usize,
    /// The steps of work that one coded byte can cost, if every few bring tables of their own.
    pub steps: u64,
}

/// The work of undoing all of one body's codings.
pub(super) struct Work {
    spent: AtomicU64,
    most: u64,
}

impl Work {
    pub(super) fn new(most: u64) -> Arc<Self> {
        Arc::new(Self { spent: AtomicU64::new(0), most })
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent.load(Ordering::Relaxed)
    }

    fn spend(&self, steps: u64) -> Result<(), Overrun> {
        let spent = self.spent.fetch_add(steps, Ordering::Relaxed).saturating_add(steps);
        if spent > self.most { Err(Overrun::Work) } else { Ok(()) }
    }
}

/// Finds a content coding by its name, in lower case.
pub type Codings = fn(&str) -> Option<Coding>;

/// The codings of a body, in the order in which they are undone.
#[cold]
pub(super) fn listed(headers: &HeaderMap, known: Option<Codings>) -> Result<Vec<Coding>, BodyError> {
    /// Each decoder holds a window of its own.
    const MOST: usize = 2;
    let lines = headers.get_all(CONTENT_ENCODING).into_iter();
    let names = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b','));
    let names = names.map(|name| String::from_utf8_lossy(name.trim_ascii()).to_ascii_lowercase());
    let names = names.rev().filter(|name| !matches!(name.as_str(), "" | "identity")).enumerate();
    let codings = names.map(|(count, name)| known.filter(|_| count < MOST)?(&name));
    let codings: Option<Vec<Coding>> = codings.collect();
    codings.ok_or_else(|| BodyError::Unsupported("the body's content coding is not supported".into()))
}

impl Coding {
    /// The decoded stream. Its decoder is only made once the pool has room for it, since a few
    /// bytes can ask for a window of megabytes.
    pub(super) fn decode(
        self,
        mut coded: ByteStream,
        pool: Option<&Arc<dyn Pool>>,
        patience: Duration,
        work: Arc<Work>,
    ) -> ByteStream {
        let mut lease = pool.map(|pool| pool.lease(Purpose::Decompressor, patience));
        let (mut first, mut decoded): (Option<Bytes>, Option<ByteStream>) = (None, None);
        ByteStream::from_poll(move |context| {
            if let Some(decoded) = &mut decoded {
                return decoded.poll_chunk(context);
            }
            if first.is_none() {
                first = ready!(coded.poll_chunk(context)?);
            }
            if let (Some(lease), Some(byte)) = (&mut lease, first.as_ref().and_then(|it| it.first())) {
                // What a client has really sent goes uncounted, but what it has not does count.
                let memory = (self.memory)(*byte) + UNCOUNTED;
                ready!(lease.poll_hold(context, memory, memory))?;
            }
            let (first, rest) = (first.take().unwrap_or_default(), std::mem::take(&mut coded));
            let whole = sliced(first, rest, work.clone(), self.steps);
            decoded.insert((self.undo)(whole)).poll_chunk(context)
        })
    }
}

/// A stream, behind its first chunk, that pays for each slice, and lets other tasks run after it. A decoder
/// can be kept busy for long by bytes that give it nothing to return with.
fn sliced(mut chunk: Bytes, mut rest: ByteStream, work: Arc<Work>, steps: u64) -> ByteStream {
    const SLICE: usize = 16 << 10;
    let mut since_pause = 0;
    ByteStream::from_poll(move |context| {
        if since_pause >= SLICE {
            since_pause = 0;
            context.waker().wake_by_ref();
            return Poll::Pending;
        }
        if chunk.is_empty() {
            let Some(next) = ready!(rest.poll_chunk(context)?) else { return Poll::Ready(None) };
            chunk = next;
        }
        let slice = chunk.split_to(chunk.len().min(SLICE));
        since_pause += slice.len();
        work.spend(slice.len() as u64 * steps).map_err(BodyError::from)?;
        Poll::Ready(Some(Ok(slice)))
    })
}
