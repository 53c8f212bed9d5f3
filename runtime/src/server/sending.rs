//! A response's body while hyper sends it.

use std::pin::Pin;
use std::sync::{Arc, Weak};
use std::task::{Context, Poll};

use bytes::{Buf, Bytes};
use http_body::{Body, Frame, SizeHint};

use super::activity::Unsent;
use crate::channel::BoxFuture;
use crate::{BodyError, ByteStream};

/// It holds its request's lease, an `L`, while it waits for the application. It does not while it waits
/// for the client, which could otherwise keep its place for ever by not reading.
pub(super) struct Sending<L> {
    body: ByteStream,
    lease: Weak<L>,
    waiting: Option<Arc<L>>,
    unsent: Option<Unsent>,
    end: Option<BoxFuture<'static, ()>>,
}

impl<L> Sending<L> {
    /// When `end` is ready, the body ends as if its source had.
    #[inline]
    pub(super) fn new(
        body: ByteStream,
        lease: &Arc<L>,
        unsent: Option<Unsent>,
        end: Option<BoxFuture<'static, ()>>,
    ) -> Self {
        let lease = if body.as_bytes().is_some() { Weak::new() } else { Arc::downgrade(lease) };
        Self { body, lease, waiting: None, unsent, end }
    }
}

impl<L> Body for Sending<L> {
    type Data = Chunk;
    type Error = BodyError;

    #[inline]
    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Chunk>, BodyError>>> {
        if self.end.as_mut().is_some_and(|end| end.as_mut().poll(cx).is_ready()) {
            (self.body, self.end) = (ByteStream::empty(), None);
        }
        let polled = Pin::new(&mut self.body).poll_frame(cx);
        self.waiting = if polled.is_pending() { self.lease.upgrade() } else { None };
        polled.map_ok(|frame| frame.map_data(|bytes| Chunk { bytes, unsent: self.unsent.clone() }))
    }

    #[inline]
    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    #[inline]
    fn size_hint(&self) -> SizeHint {
        Body::size_hint(&self.body)
    }
}

/// Part of a body. Under HTTP/2 it notes how it leaves.
pub(super) struct Chunk {
    bytes: Bytes,
    unsent: Option<Unsent>,
}

impl Buf for Chunk {
    #[inline]
    fn remaining(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    fn chunk(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    fn advance(&mut self, count: usize) {
        self.bytes.advance(count);
        if let Some(unsent) = &self.unsent {
            unsent.note_sent(count);
        }
    }
}
