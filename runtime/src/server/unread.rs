//! Reads and discards what a client sends after it has been answered.
//!
//! Closing a socket that has unread bytes resets the connection. A client that sends all of its body
//! before it reads would then get a broken pipe in place of the answer (RFC 9112, section 9.6).

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use http::StatusCode;
use http_body::Body;
use hyper::body::Incoming;
use tokio::io::{AsyncRead, AsyncWriteExt, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::timeout;

use crate::message::Limits;

/// Up to this many bytes, reading the rest of a body is cheaper for the client than a new connection.
const SHORT: u64 = 256 << 10;

/// After this much silence the client is taken to have sent all that it will.
const SILENCE: Duration = Duration::from_secs(5);

/// Whether the rest of an HTTP/1 body should be read, so that the connection can serve another request.
pub(super) fn is_worth_draining(body: &Incoming, status: StatusCode) -> bool {
    match body.size_hint().exact() {
        Some(rest) => rest <= SHORT && status != StatusCode::REQUEST_TIMEOUT,
        // A decoder that has found its own end leaves little more than the last chunk.
        None => status.is_success(),
    }
}

/// Discards what has come already, and tells whether that was all. This spares most refusals a task.
pub(super) fn drain_at_once(body: &mut Incoming) -> bool {
    let more = poll_body(body, &mut Context::from_waker(Waker::noop()));
    more == Poll::Ready(false) || body.is_end_stream()
}

/// Discards the rest of a body. If that takes too long, dropping it ends its connection or HTTP/2 stream.
pub(super) async fn drain(mut body: Incoming, limits: &Limits) {
    discard(limits, |context| poll_body(&mut body, context)).await;
}

fn poll_body(body: &mut Incoming, context: &mut Context<'_>) -> Poll<bool> {
    Pin::new(body).poll_frame(context).map(|frame| matches!(frame, Some(Ok(_))))
}

/// Closes our half of a connection, and discards what comes until the client has closed the other.
pub(super) async fn linger(stream: &mut TcpStream, limits: &Limits) {
    // hyper has mostly done so already.
    let _ = stream.shutdown().await;
    let mut waste = vec![0; 32 << 10];
    discard(limits, |context| {
        let mut waste = ReadBuf::new(&mut waste);
        let read = Pin::new(&mut *stream).poll_read(context, &mut waste);
        read.map(|read| read.is_ok() && !waste.filled().is_empty())
    })
    .await;
}

/// Polls a source for as long as it has more, within the limits.
async fn discard(limits: &Limits, mut poll_more: impl FnMut(&mut Context<'_>) -> Poll<bool>) {
    let all = async { while timeout(SILENCE, poll_fn(&mut poll_more)).await == Ok(true) {} };
    let _ = timeout(limits.body_timeout, all).await;
}
