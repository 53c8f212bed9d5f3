//! A connection's socket, which hyper only borrows.

use std::io::{self, IoSlice};
use std::pin::Pin;
use std::task::{Context, Poll};

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::sync::{OwnedSemaphorePermit, oneshot};

/// A connection, and its place under the cap. One that is accepted at shutdown needs no place.
pub(super) struct Accepted {
    pub(super) stream: TcpStream,
    pub(super) _place: Option<OwnedSemaphorePermit>,
}

/// Gives the connection back when it is dropped, so that the server can choose how to close it. After an
/// upgrade nobody waits for that, and it holds its place until the session ends.
pub(super) struct Socket {
    /// `None` only while it is being dropped.
    lent: Option<(Accepted, oneshot::Sender<Accepted>)>,
    joined: Vec<u8>,
}

impl Socket {
    pub(super) fn lend(accepted: Accepted) -> (Self, oneshot::Receiver<Accepted>) {
        // Failing this costs only latency.
        let _ = accepted.stream.set_nodelay(true);
        // Linux would take megabytes, and ask for more only when a third of them is read. A slow reader
        // would look for minutes like one that has stopped. Bytes in flight are not limited by this.
        #[cfg(any(target_os = "android", target_os = "linux"))]
        let _ = socket2::SockRef::from(&accepted.stream).set_tcp_notsent_lowat(128 << 10);
        let (home, returned) = oneshot::channel();
        (Self { lent: Some((accepted, home)), joined: Vec::new() }, returned)
    }
}

#[inline]
fn stream<T>(lent: &mut Option<(Accepted, T)>) -> io::Result<Pin<&mut TcpStream>> {
    let (accepted, _) = lent.as_mut().ok_or(io::ErrorKind::NotConnected)?;
    Ok(Pin::new(&mut accepted.stream))
}

impl Drop for Socket {
    fn drop(&mut self) {
        if let Some((accepted, home)) = self.lent.take() {
            let _ = home.send(accepted);
        }
    }
}

impl AsyncRead for Socket {
    #[inline]
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        stream(&mut self.lent)?.poll_read(cx, buf)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(mut self: Pin<&mut Self>, cx: &mut Context<'_>, buf: &[u8]) -> Poll<io::Result<usize>> {
        stream(&mut self.lent)?.poll_write(cx, buf)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        bufs: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        // Copying a short response costs less than the kernel's longer way for vectored writes.
        const SHORT: usize = 2048;
        let Self { lent, joined } = &mut *self;
        let length = bufs.iter().map(|buf| buf.len()).sum();
        if length <= SHORT {
            joined.clear();
            joined.reserve_exact(length);
            bufs.iter().for_each(|buf| joined.extend_from_slice(buf));
            stream(lent)?.poll_write(cx, joined)
        } else {
            stream(lent)?.poll_write_vectored(cx, bufs)
        }
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    /// A TCP stream holds nothing back.
    #[inline]
    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        stream(&mut self.lent)?.poll_shutdown(cx)
    }
}
