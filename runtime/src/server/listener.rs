//! The listening socket, and its queue of connections that wait to be accepted.

use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::time::Duration;

use socket2::SockRef;
use tokio::net::{TcpListener, TcpStream};

/// How long accepting pauses after an error, such as a lack of file descriptors.
pub(super) const PAUSE: Duration = Duration::from_millis(100);

/// The queue that we ask for. The system cuts it down to what it allows.
pub(super) const BACKLOG: u16 = u16::MAX;

pub(super) struct Listener(TcpListener);

impl Listener {
    /// Lengthens the queue. `TcpListener::bind` asks for 128, and a client beyond that waits for a second.
    pub(super) fn new(listener: TcpListener) -> Self {
        if let Err(error) = SockRef::from(&listener).listen(BACKLOG.into()) {
            tracing::debug!(%error, "the listener keeps the backlog that it has");
        }
        Self(listener)
    }

    /// The next connection. No error of `accept` is a reason to stop serving the others.
    pub(super) async fn accept(&self) -> (TcpStream, SocketAddr) {
        let mut reported = false;
        loop {
            match self.0.accept().await {
                Ok(accepted) => return accepted,
                Err(error) if has_left(&error) => {}
                Err(error) => {
                    if !std::mem::replace(&mut reported, true) {
                        tracing::error!(%error, "cannot accept connections; trying again");
                    }
                    tokio::time::sleep(PAUSE).await;
                }
            }
        }
    }

    /// A connection that is waiting right now. This asks the system, whose news tokio may not have yet.
    pub(super) fn waiting(&self) -> io::Result<Option<(TcpStream, SocketAddr)>> {
        loop {
            match SockRef::from(&self.0).accept() {
                Ok((socket, peer)) => {
                    let Some(peer) = peer.as_socket() else { continue };
                    socket.set_nonblocking(true)?;
                    return Ok(Some((TcpStream::from_std(socket.into())?, peer)));
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(None),
                Err(error) if has_left(&error) => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// Lets no further handshake begin, and those under way finish, so that the queue can be emptied for
    /// good. A connection that entered it just before it is closed would be reset with its request sent.
    /// A client that is ignored here asks again, is refused, and so knows that it can go elsewhere.
    ///
    /// This cannot be undone, so it is not for a socket that another process may share.
    pub(super) async fn ignore_newcomers(&self) {
        #[cfg(target_os = "linux")]
        {
            use socket2::SockFilter;

            /// Several round trips to a load balancer.
            const HANDSHAKE: Duration = Duration::from_millis(5);
            /// Classic BPF, which sees a segment from its TCP header on.
            const DROP_SYN: [SockFilter; 4] = [
                SockFilter::new(0x30, 0, 0, 13),       // Load the byte of flags.
                SockFilter::new(0x45, 0, 1, 0x02),     // If SYN is set,
                SockFilter::new(0x06, 0, 0, 0),        // keep nothing,
                SockFilter::new(0x06, 0, 0, u32::MAX), // and else all.
            ];
            match SockRef::from(&self.0).attach_filter(&DROP_SYN) {
                Ok(()) => tokio::time::sleep(HANDSHAKE).await,
                Err(error) => tracing::debug!(%error, "handshakes go on until the listener is closed"),
            }
        }
    }
}

/// Whether the client left while it was waiting.
fn has_left(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::ConnectionAborted | ErrorKind::ConnectionReset)
}
