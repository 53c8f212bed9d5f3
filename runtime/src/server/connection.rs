//! One connection, from its first byte to its end.

use std::convert::Infallible;
use std::future::poll_fn;
use std::net::SocketAddr;
use std::ops::ControlFlow;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Wake, Waker};

use hyper::body::Incoming;
use hyper::service::service_fn;
use hyper_util::rt::{TokioExecutor, TokioIo};
use hyper_util::server::conn::auto;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio::sync::{OwnedSemaphorePermit, watch};
use tokio::time::sleep;

use super::socket::{Activity, Sending};
use crate::channel::answer;
use crate::router::{App, Connection};
use crate::{ByteStream, PeerCertificates, Request};

/// How often a connection is looked at within the head timeout, which may so run over by one part.
const CHECKS: u32 = 10;

/// What all connections of a server share.
pub(super) struct Shared {
    pub(super) app: Arc<App>,
    pub(super) stopping: watch::Receiver<bool>,
    #[cfg(feature = "tls")]
    pub(super) tls: Option<super::Tls>,
}

pub(super) async fn serve(
    shared: Arc<Shared>,
    stream: TcpStream,
    peer: SocketAddr,
    place: OwnedSemaphorePermit,
) {
    // Failing this costs only latency.
    let _ = stream.set_nodelay(true);
    let activity = Activity::new(shared.app.clone());
    let socket = activity.watch(stream, place);
    #[cfg(feature = "tls")]
    if let Some(tls) = &shared.tls {
        // Boxed, so that plain connections do not carry the state of TLS.
        return Box::pin(async {
            let handshake = tokio::time::timeout(shared.app.settings.limits.head_timeout, tls.accept(socket));
            let shaken = tokio::select! {
                shaken = handshake => shaken.unwrap_or_else(|elapsed| Err(elapsed.into())),
                () = shared.stop() => return,
            };
            match shaken {
                Ok((stream, certificates)) => {
                    speak_http(&shared, stream, peer, certificates, &activity).await
                }
                Err(error) => tracing::debug!(%peer, %error, "a TLS handshake failed"),
            }
        })
        .await;
    }
    speak_http(&shared, socket, peer, None, &activity).await;
}

async fn speak_http(
    shared: &Shared,
    stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    peer: SocketAddr,
    certificates: Option<PeerCertificates>,
    activity: &Activity,
) {
    let connection = Arc::new(Connection { app: shared.app.clone(), peer: Some(peer), certificates });
    let service = service_fn(|request: http::Request<Incoming>| {
        let busy = activity.begin_request();
        let mut request = Request::routed(&connection, request.map(ByteStream::incoming));
        async move { Ok::<_, Infallible>(answer(&busy, &mut request).await.map(|body| Sending::new(body, &busy))) }
    });
    let builder = auto::Builder::new(TokioExecutor::new());
    let mut http = pin!(builder.serve_connection_with_upgrades(TokioIo::new(stream), service));

    let interval = shared.app.settings.limits.head_timeout / CHECKS;
    let idle = || async move {
        let mut quiet = 0;
        while quiet < CHECKS {
            sleep(interval).await;
            quiet = if activity.was_busy() { 0 } else { quiet + 1 };
        }
    };
    let stopping = pin!(async {
        tokio::select! {
            () = shared.stop() => true,
            () = idle() => false,
        }
    });
    let mut stopping = WhenWoken::new(stopping).await;
    // This is polled for every request, and costs less than `select!`.
    let ended = poll_fn(|context| match http.as_mut().poll(context) {
        Poll::Ready(ended) => Poll::Ready(ControlFlow::Break(ended)),
        Poll::Pending => stopping.poll().map(ControlFlow::Continue),
    });
    let ended = match ended.await {
        ControlFlow::Break(ended) => ended,
        ControlFlow::Continue(stopping) => {
            http.as_mut().graceful_shutdown();
            // An idle connection gets a moment to say goodbye, and more only if a request just came.
            let overdue = async {
                if !stopping {
                    sleep(interval).await;
                }
                if stopping || activity.has_requests() {
                    idle().await;
                }
            };
            tokio::select! {
                ended = http.as_mut() => ended,
                () = overdue => Ok(()),
            }
        }
    };
    if let Err(error) = ended {
        tracing::debug!(%peer, %error, "a connection failed");
    }
}

impl Shared {
    async fn stop(&self) {
        // An error means that the server is gone, which is as good a reason.
        let _ = self.stopping.clone().wait_for(|stopping| *stopping).await;
    }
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
