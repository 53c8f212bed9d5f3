//! Accepting connections, until it is time to stop.

use std::net::SocketAddr;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;
use std::{fmt, io};

use tokio::net::TcpListener;
use tokio::sync::{Semaphore, watch};
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

use super::connection::{self, Shared};
use super::listener::{BACKLOG, Listener, PAUSE};
use super::signal::{Sender, Signals};
use super::socket::Accepted;
use crate::message::{BoxFuture, Shutdown};
use crate::router::Router;

/// Serves a router over HTTP/1.1 and HTTP/2. Await the result.
///
/// On SIGTERM or Ctrl-C it stops accepting, lets the requests under way finish within
/// [`Limits::shutdown_timeout`](crate::Limits::shutdown_timeout), and returns; on a second signal it returns
/// at once. It fails only before the first request; a [`StartupError`](crate::StartupError) is then the
/// error's payload. The listener's backlog is raised to the most that the system allows.
///
/// ```no_run
/// # async fn example(router: specus::Router) -> std::io::Result<()> {
/// let listener = tokio::net::TcpListener::bind("127.0.0.1:8080").await?;
/// specus::serve(listener, router).await
/// # }
/// ```
pub fn serve(listener: TcpListener, router: Router) -> Server {
    Server {
        listener,
        router,
        stop: None,
        owns_listener: false,
        #[cfg(feature = "tls")]
        tls: None,
    }
}

/// A server that runs once it is awaited: see [`serve`].
#[must_use = "a server runs when it is awaited"]
pub struct Server {
    listener: TcpListener,
    router: Router,
    stop: Option<Stop>,
    /// Whether it is certain that no other process listens on the same socket.
    owns_listener: bool,
    #[cfg(feature = "tls")]
    tls: Option<super::Tls>,
}

impl Server {
    /// Shuts down when `signal` ends, in place of SIGTERM and Ctrl-C.
    pub fn with_shutdown(mut self, signal: impl Future<Output = ()> + Send + 'static) -> Self {
        self.stop = Some(Stop::Custom(Box::pin(signal)));
        self
    }

    /// Speaks TLS on every connection.
    #[cfg(feature = "tls")]
    pub fn with_tls(mut self, tls: super::Tls) -> Self {
        self.tls = Some(tls);
        self
    }

    /// For a server that has made its listener itself, and has listened for signals since before that.
    pub(super) fn standalone(self, signals: Option<Signals>, custom: Option<BoxFuture<'static, ()>>) -> Self {
        Self { stop: custom.map(Stop::Custom).or(signals.map(Stop::Signals)), owns_listener: true, ..self }
    }

    async fn run(self) -> io::Result<()> {
        let app = self.router.start().map_err(io::Error::other)?.app.clone();
        let mut stop = match self.stop {
            Some(stop) => stop,
            None => Stop::Signals(Signals::new()?),
        };
        let limits = app.info.settings.limits.clone();
        let places = Arc::new(Semaphore::new(limits.connections.clamp(1, Semaphore::MAX_PERMITS)));
        let (announce, shutdown) = watch::channel(false);
        let shared = Arc::new(Shared {
            app,
            shutdown: Shutdown::new(shutdown),
            http: connection::http(),
            #[cfg(feature = "tls")]
            tls: self.tls,
        });

        let mut connections = Connections { tasks: JoinSet::new(), shared, announce };
        let listener = Listener::new(self.listener);
        let shutdown = connections.shared.shutdown.clone();
        let mut closing = Box::pin(stop.time_to_close(&shutdown, limits.shutdown_delay));
        loop {
            let next = async { (places.clone().acquire_owned().await.ok(), listener.accept().await) };
            tokio::select! {
                biased;
                () = &mut closing => break,
                (place, (stream, peer)) = next => connections.add(Accepted { stream, _place: place }, peer),
            }
        }

        drop(closing);

        let finished = async {
            if self.owns_listener {
                listener.ignore_newcomers().await;
            }
            connections.finish(listener).await;
        };
        let cause = tokio::select! {
            biased;
            () = finished => return Ok(()),
            () = sleep(limits.shutdown_timeout) => "cutting off what has not finished in time",
            () = stop.repeated() => "cutting off what has not finished, upon a second signal",
        };
        tracing::warn!(connections = connections.tasks.len(), "{cause}");
        connections.tasks.shutdown().await;
        Ok(())
    }
}

/// What tells a server to stop.
enum Stop {
    Signals(Signals),
    Custom(BoxFuture<'static, ()>),
}

impl Stop {
    /// Ends when the listener is to be closed. Whoever watches the readiness route is given time to see it fail.
    async fn time_to_close(&mut self, shutdown: &Shutdown, delay: Duration) {
        let sender = match self {
            Self::Signals(signals) => signals.next().await,
            Self::Custom(future) => {
                future.await;
                Sender::Program
            }
        };
        if shutdown.withdraw_readiness() && sender == Sender::Program {
            let _ = timeout(delay, self.repeated()).await;
        }
    }

    async fn repeated(&mut self) {
        match self {
            Self::Signals(signals) => _ = signals.next().await,
            Self::Custom(_) => std::future::pending().await,
        }
    }
}

/// A server's open connections. Dropping them ends them, so none outlives the server's future.
struct Connections {
    tasks: JoinSet<()>,
    shared: Arc<Shared>,
    /// Tells them of the shutdown.
    announce: watch::Sender<bool>,
}

impl Connections {
    fn add(&mut self, accepted: Accepted, peer: SocketAddr) {
        self.reap();
        self.tasks.spawn(connection::serve(self.shared.clone(), accepted, peer));
    }

    fn reap(&mut self) {
        while self.tasks.try_join_next().is_some() {}
    }

    /// Takes in those that wait, whom closing the listener would reset, and waits until all have ended.
    async fn finish(&mut self, listener: Listener) {
        // A queue that never empties must not keep the listener open.
        for _ in 0..BACKLOG {
            match listener.waiting() {
                Ok(Some((stream, peer))) => self.add(Accepted { stream, _place: None }, peer),
                Ok(None) => break,
                Err(error) if self.tasks.is_empty() => {
                    tracing::error!(%error, "cannot accept the connections that are still waiting");
                    break;
                }
                // Connections that end give back their file descriptors.
                Err(_) => {
                    self.announce.send_replace(true);
                    self.reap();
                    sleep(PAUSE).await;
                }
            }
        }
        drop(listener);
        self.announce.send_replace(true);
        while self.tasks.join_next().await.is_some() {}
    }
}

impl IntoFuture for Server {
    type Output = io::Result<()>;
    type IntoFuture = Pin<Box<dyn Future<Output = io::Result<()>> + Send>>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(self.run())
    }
}

impl fmt::Debug for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").field("listener", &self.listener).finish_non_exhaustive()
    }
}
