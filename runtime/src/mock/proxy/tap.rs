//! Lets a check read a body that is then passed on as it came.
//!
//! The check pulls, and what it has pulled waits to be passed on. A body that is read whole is checked before
//! any of it goes. A typed stream is checked as it goes, with the check never more than a chunk ahead.

use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, ready};

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};
use specus_core::{BodyError, ByteStream};

use crate::message::BoxFuture;

type Polled = Poll<Option<Result<Frame<Bytes>, BodyError>>>;

/// The rest of a stream's check. Its error cuts the stream off.
pub(super) type Check = BoxFuture<'static, Result<(), BodyError>>;

#[derive(Clone)]
pub(super) struct Tap(Arc<Mutex<Held>>);

struct Held {
    source: ByteStream,
    /// What the check has read, and has not been passed on.
    frames: VecDeque<Frame<Bytes>>,
    /// How many more bytes the check may read, until passing on has begun.
    room: Option<usize>,
    /// Why the source ended early.
    failure: Option<BodyError>,
}

impl Tap {
    /// It holds back about `limit` bytes at most.
    pub(super) fn new(source: ByteStream, limit: usize) -> Self {
        Self(Arc::new(Mutex::new(Held { source, frames: VecDeque::new(), room: Some(limit), failure: None })))
    }

    /// The body, for the check.
    pub(super) fn copy(&self) -> ByteStream {
        let length = self.held().source.length();
        if length == Some(0) {
            return ByteStream::empty();
        }
        let tap = self.clone();
        let copy = ByteStream::from_poll(move |context| tap.held().pull(context));
        length.into_iter().fold(copy, ByteStream::with_length)
    }

    /// Why the body broke off, if it has.
    pub(super) fn failure(&self) -> Option<BodyError> {
        self.held().failure.clone()
    }

    /// The body, for its receiver.
    pub(super) fn pass_on(&self, check: Option<Check>) -> ByteStream {
        let mut held = self.held();
        held.room = None;
        let waiting: u64 = held.frames.iter().filter_map(Frame::data_ref).map(|data| data.len() as u64).sum();
        let length = held.source.length().filter(|_| held.failure.is_none()).map(|rest| rest + waiting);
        match length {
            Some(0) => ByteStream::empty(),
            // The source forgets its length at its end, so a chunked body that was read whole gains one.
            _ => ByteStream::from_unpin_body(Passing { tap: self.clone(), check, length }),
        }
    }

    fn held(&self) -> MutexGuard<'_, Held> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Held {
    fn pull(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<Bytes, BodyError>>> {
        // After the last chunk of a known length nobody polls again, so the check has to see the end before.
        let has_more = self.source.length() != Some(0);
        match self.room {
            Some(0) if has_more => return Poll::Ready(Some(Err(BodyError::Busy))),
            // No waker is needed: the frame is passed on now, and the check is polled again for the next.
            None if has_more && !self.frames.is_empty() => return Poll::Pending,
            _ => {}
        }
        loop {
            let Some(frame) = ready!(self.poll_source(context)?) else { return Poll::Ready(None) };
            let data = frame.data_ref().cloned();
            self.frames.push_back(frame);
            if let Some(data) = data {
                self.room = self.room.map(|room| room.saturating_sub(data.len()));
                return Poll::Ready(Some(Ok(data)));
            }
        }
    }

    fn poll_source(&mut self, context: &mut Context<'_>) -> Polled {
        if let Some(failure) = &self.failure {
            return Poll::Ready(Some(Err(failure.clone())));
        }
        let polled = ready!(Pin::new(&mut self.source).poll_frame(context));
        self.failure = polled.as_ref().and_then(|frame| frame.as_ref().err()).cloned();
        Poll::Ready(polled)
    }
}

struct Passing {
    tap: Tap,
    check: Option<Check>,
    length: Option<u64>,
}

impl Body for Passing {
    type Data = Bytes;
    type Error = BodyError;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Polled {
        if let Some(Poll::Ready(verdict)) = self.check.as_mut().map(|check| check.as_mut().poll(context)) {
            self.check = None;
            verdict?;
        }
        let mut held = self.tap.held();
        match held.frames.pop_front() {
            Some(frame) => Poll::Ready(Some(Ok(frame))),
            None if self.check.is_some() => Poll::Pending,
            None => held.poll_source(context),
        }
    }

    fn size_hint(&self) -> SizeHint {
        self.length.map(SizeHint::with_exact).unwrap_or_default()
    }
}
