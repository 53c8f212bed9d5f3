//! One connection, from its first byte to its end.

use std::future::poll_fn;
use std::net::SocketAddr;
use std::ops::ControlFlow;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use hyper::service::service_fn;
use hyper_util::rt::{TokioExecutor, TokioIo};
use hyper_util::server::conn::auto;
use socket2::SockRef;
use tokio::io::{AsyncRead, AsyncWrite};

use super::exchange::{FIELDS, Lease};
use super::socket::{Accepted, Socket};
use super::unread::linger;
use super::watchdog::{Verdict, Watchdog};
use super::watched::Watched;
use crate::message::{Connection, PeerCertificates, Shutdown};
use crate::router::App;

/// The most bytes of a request's head. It is what hyper takes in HTTP/1 by default.
const HEAD: u32 = 408 << 10;

/// What all connections of a server share.
pub(super) struct Shared {
    pub(super) app: Arc<App>,
    pub(super) shutdown: Shutdown,
    pub(super) http: auto::Builder<TokioExecutor>,
    #[cfg(feature = "tls")]
    pub(super) tls: Option<super::Tls>,
}

/// hyper's settings.
pub(super) fn http() -> auto::Builder<TokioExecutor> {
    let mut builder = auto::Builder::new(TokioExecutor::new());
    builder.http1().max_buf_size(HEAD as usize);
    // HTTP/2 counts 32 bytes more for each field.
    builder.http2().max_header_list_size(HEAD + 32 * FIELDS as u32);
    builder
}

/// How a socket is closed once hyper has done with it.
enum Close {
    /// At once, since the client has had its time.
    Now,
    /// At once, and what it has not read is thrown away.
    Reset,
    /// At once, unless more has come from the client.
    IfQuiet,
    /// When the client has stopped sending.
    Linger,
}

pub(super) async fn serve(shared: Arc<Shared>, accepted: Accepted, peer: SocketAddr) {
    #[cfg(feature = "tls")]
    if shared.tls.is_some() && !Box::pin(speaks_in_time(&shared, &accepted)).await {
        return;
    }
    let (socket, mut returned) = Socket::lend(accepted);
    let close = speak(&shared, socket, peer).await;
    // After an upgrade it does not come back.
    let Ok(mut accepted) = returned.try_recv() else { return };
    match close {
        Close::Now => {}
        Close::Reset => drop(SockRef::from(&accepted.stream).set_linger(Some(Duration::ZERO))),
        Close::IfQuiet if !matches!(accepted.stream.try_read(&mut [0]), Ok(1)) => {}
        Close::IfQuiet | Close::Linger => {
            linger(&mut accepted.stream, &shared.app.info.settings.limits).await
        }
    }
}

/// Waits for the first byte of a TLS handshake. One that has begun is finished even at shutdown.
#[cfg(feature = "tls")]
async fn speaks_in_time(shared: &Shared, accepted: &Accepted) -> bool {
    use tokio::time::{sleep, timeout};

    let (limits, mut first) = (&shared.app.info.settings.limits, [0]);
    let dismissed = async {
        shared.shutdown.clone().begun().await;
        sleep(super::watchdog::grace(limits)).await;
    };
    tokio::select! {
        spoke = timeout(limits.head_timeout, accepted.stream.peek(&mut first)) => spoke.is_ok(),
        () = dismissed => false,
    }
}

async fn speak(shared: &Shared, socket: Socket, peer: SocketAddr) -> Close {
    #[cfg(feature = "tls")]
    if let Some(tls) = &shared.tls {
        // Boxed, so that plain connections do not carry the state of TLS.
        return Box::pin(async {
            let handshake =
                tokio::time::timeout(shared.app.info.settings.limits.head_timeout, tls.accept(socket));
            match handshake.await.unwrap_or_else(|elapsed| Err(elapsed.into())) {
                Ok((stream, certificates)) => speak_http(shared, stream, peer, certificates).await,
                Err(error) => {
                    tracing::debug!(%peer, %error, "a TLS handshake failed");
                    Close::Now
                }
            }
        })
        .await;
    }
    speak_http(shared, socket, peer, None).await
}

async fn speak_http(
    shared: &Shared,
    stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    peer: SocketAddr,
    certificates: Option<PeerCertificates>,
) -> Close {
    let Shared { app, shutdown, .. } = shared;
    #[cfg(feature = "tls")]
    let is_secure = Some(shared.tls.is_some());
    #[cfg(not(feature = "tls"))]
    let is_secure = Some(false);
    let connection =
        Connection { is_secure, ..app.connect(Some(peer), certificates, Some(shutdown.clone())) };
    let lease = &Lease::new(app.clone(), connection);
    lease.activity.closing.set(shutdown.has_begun());
    let stream = TokioIo::new(Watched::new(stream, lease.activity.clone()));
    let service = service_fn(|request| lease.clone().exchange(request));
    let mut http = pin!(shared.http.serve_connection_with_upgrades(stream, service));
    let has_requests = || lease.has_requests();
    let mut watchdog =
        Watchdog::new(&lease.activity, &lease.unsent, has_requests, &app.info.settings.limits, shutdown);

    let mut is_dismissed = false;
    let ended = loop {
        let verdict = pin!(watchdog.verdict());
        let mut verdict = WhenWoken::new(verdict).await;
        // This is polled for every request, and costs less than `select!`.
        let ended = poll_fn(|context| match http.as_mut().poll(context) {
            Poll::Ready(ended) => Poll::Ready(ControlFlow::Break(ended)),
            Poll::Pending => verdict.poll().map(ControlFlow::Continue),
        });
        match ended.await {
            ControlFlow::Break(ended) => break ended,
            ControlFlow::Continue(Verdict::Dismissed) if is_dismissed => return Close::Now,
            ControlFlow::Continue(Verdict::Dismissed) => {
                is_dismissed = true;
                http.as_mut().graceful_shutdown();
            }
            ControlFlow::Continue(Verdict::SlowHead) => {
                tracing::debug!(%peer, "a request's head did not come in time");
                return Close::Now;
            }
            ControlFlow::Continue(Verdict::StoppedReading) => {
                tracing::warn!(%peer, "a response was cut off, since its client has stopped reading");
                return Close::Reset;
            }
        }
    };
    if let Err(error) = &ended {
        tracing::debug!(%peer, %error, "a connection failed");
    }
    // An error may be a head that hyper has refused, with more behind it.
    let may_send = ended.is_err() || lease.abandoned.get() || lease.activity.http2.get();
    if may_send { Close::Linger } else { Close::IfQuiet }
}

/// Polls a future only after it has asked for it. A connection's task wakes for every request, and
/// polling the shutdown channel each time would take a lock that all connections share.
struct WhenWoken<'a, F> {
    future: Pin<&'a mut F>,
    alarm: Arc<Alarm>,
}

struct Alarm {
    rang: AtomicBool,
    task: Waker,
}

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.rang.store(true, Ordering::Release);
        self.task.wake_by_ref();
    }
}

impl<'a, F: Future> WhenWoken<'a, F> {
    async fn new(future: Pin<&'a mut F>) -> Self {
        // The caller is a spawned task, whose waker stays the same.
        let task = poll_fn(|context| Poll::Ready(context.waker().clone())).await;
        Self { future, alarm: Arc::new(Alarm { rang: AtomicBool::new(true), task }) }
    }

    #[inline]
    fn poll(&mut self) -> Poll<F::Output> {
        if self.alarm.rang.load(Ordering::Relaxed) && self.alarm.rang.swap(false, Ordering::Acquire) {
            self.future.as_mut().poll(&mut Context::from_waker(&self.alarm.clone().into()))
        } else {
            Poll::Pending
        }
    }
}
