//! A response's body while hyper sends it.

use std::pin::Pin;
use std::sync::{Arc, Weak};
use std::task::{Context, Poll};

use bytes::{Buf, Bytes};
use http_body::{Body, Frame, SizeHint};

use super::activity::Unsent;
use specus_core::{BodyError, ByteStream};

/// It holds its request's lease, an `L`, while it waits for the application. It does not while it waits
/// for the client, which could otherwise keep its place for ever by not reading.
pub(super) struct Sending<L> {
    body: ByteStream,
    lease: Weak<L>,
    waiting: Option<Arc<L>>,
    unsent: Option<Unsent>,
}

impl<L> Sending<L> {
    #[inline]
    pub(super) fn new(body: ByteStream, lease: &Arc<L>, unsent: Option<Unsent>) -> Self {
        let lease = if body.as_bytes().is_some() { Weak::new() } else { Arc::downgrade(lease) };
        Self { body, lease, waiting: None, unsent }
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
