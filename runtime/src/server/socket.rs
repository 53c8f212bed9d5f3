//! Telling a connection that is at work from one that is idle, with no timer per request.

use std::io::{self, IoSlice};
use std::ops::Deref;
use std::pin::Pin;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Weak};
use std::task::{Context, Poll};

use bytes::Bytes;
use http_body::{Frame, SizeHint};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::sync::OwnedSemaphorePermit;

use crate::router::App;
use crate::{BodyError, ByteStream};

/// One connection's hold on the application. Requests count on this, which no other core touches.
struct Lease(Arc<App>);

/// What one connection is doing.
pub(super) struct Activity {
    wrote: Arc<AtomicBool>,
    /// Each request holds a clone while the application works on it.
    requests: Arc<Lease>,
}

impl Activity {
    pub(super) fn new(app: Arc<App>) -> Self {
        Self { wrote: Arc::default(), requests: Arc::new(Lease(app)) }
    }

    pub(super) fn watch(&self, stream: TcpStream, place: OwnedSemaphorePermit) -> Socket {
        Socket { stream, joined: Vec::new(), wrote: self.wrote.clone(), _place: place }
    }

    pub(super) fn begin_request(&self) -> Busy {
        Busy(self.requests.clone())
    }

    /// Whether a request is under way, or something was sent since the last call. Reading does not
    /// count, or a head that trickles in would never time out.
    pub(super) fn was_busy(&self) -> bool {
        self.wrote.swap(false, Relaxed) || self.has_requests()
    }

    pub(super) fn has_requests(&self) -> bool {
        Arc::strong_count(&self.requests) > 1
    }
}

/// Marks a request as under way, and lends it the application.
pub(super) struct Busy(Arc<Lease>);

impl Deref for Busy {
    type Target = App;

    fn deref(&self) -> &App {
        &self.0.0
    }
}

/// A response's body. It keeps its connection busy while it waits for the application, and not while
/// it waits for the client, which could otherwise hold its place for ever by not reading.
pub(super) struct Sending {
    body: ByteStream,
    requests: Weak<Lease>,
    waiting: Option<Arc<Lease>>,
}

impl Sending {
    pub(super) fn new(body: ByteStream, busy: &Busy) -> Self {
        let requests = if body.as_bytes().is_some() { Weak::new() } else { Arc::downgrade(&busy.0) };
        Self { body, requests, waiting: None }
    }
}

impl http_body::Body for Sending {
    type Data = Bytes;
    type Error = BodyError;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BodyError>>> {
        let polled = Pin::new(&mut self.body).poll_frame(cx);
        self.waiting = if polled.is_pending() { self.requests.upgrade() } else { None };
        polled
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        http_body::Body::size_hint(&self.body)
    }
}

/// A stream that notes its writes, and holds its place under the cap, also after an upgrade.
pub(super) struct Socket {
    stream: TcpStream,
    joined: Vec<u8>,
    wrote: Arc<AtomicBool>,
    _place: OwnedSemaphorePermit,
}

impl Socket {
    fn note(&self, written: Poll<io::Result<usize>>) -> Poll<io::Result<usize>> {
        if written.is_ready() {
            self.wrote.store(true, Relaxed);
        }
        written
    }
}

impl AsyncRead for Socket {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(cx, buf)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(mut self: Pin<&mut Self>, cx: &mut Context<'_>, buf: &[u8]) -> Poll<io::Result<usize>> {
        let written = Pin::new(&mut self.stream).poll_write(cx, buf);
        self.note(written)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        bufs: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        // Copying a short response costs less than the kernel's longer way for vectored writes.
        const SHORT: usize = 2048;
        let Self { stream, joined, .. } = &mut *self;
        let length = bufs.iter().map(|buf| buf.len()).sum();
        let written = if length <= SHORT {
            joined.clear();
            joined.reserve_exact(length);
            bufs.iter().for_each(|buf| joined.extend_from_slice(buf));
            Pin::new(stream).poll_write(cx, joined)
        } else {
            Pin::new(stream).poll_write_vectored(cx, bufs)
        };
        self.note(written)
    }

    fn is_write_vectored(&self) -> bool {
        self.stream.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(cx)
    }
}
