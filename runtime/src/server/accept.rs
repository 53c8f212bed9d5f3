//! Accepting connections, until it is time to stop.

use std::fmt;
use std::io::{self, ErrorKind};
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::sync::{Semaphore, watch};
use tokio::task::JoinSet;

use super::connection::{self, Shared};
use super::signal;
use crate::Router;
use crate::channel::BoxFuture;

/// How long accepting pauses after an error, such as a lack of file descriptors.
const PAUSE: Duration = Duration::from_millis(100);

/// Serves a router over HTTP/1.1 and HTTP/2. Await the result.
///
/// On SIGTERM or Ctrl-C it stops accepting, lets the requests under way finish within
/// [`Limits::shutdown_timeout`](crate::Limits::shutdown_timeout), and returns. It fails only before the
/// first request; a [`StartupError`](crate::StartupError) is then the error's payload.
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
        shutdown: None,
        #[cfg(feature = "tls")]
        tls: None,
    }
}

/// A server that runs once it is awaited: see [`serve`].
#[must_use = "a server runs when it is awaited"]
pub struct Server {
    listener: TcpListener,
    router: Router,
    shutdown: Option<BoxFuture<'static, ()>>,
    #[cfg(feature = "tls")]
    tls: Option<super::Tls>,
}

impl Server {
    /// Shuts down when `signal` ends, in place of SIGTERM and Ctrl-C.
    pub fn with_shutdown(mut self, signal: impl Future<Output = ()> + Send + 'static) -> Self {
        self.shutdown = Some(Box::pin(signal));
        self
    }

    /// Speaks TLS on every connection.
    #[cfg(feature = "tls")]
    pub fn with_tls(mut self, tls: super::Tls) -> Self {
        self.tls = Some(tls);
        self
    }

    async fn run(self) -> io::Result<()> {
        let app = self.router.start().map_err(io::Error::other)?.app.clone();
        let mut shutdown = match self.shutdown {
            Some(shutdown) => shutdown,
            None => Box::pin(signal::termination()?),
        };
        let limits = app.settings.limits.clone();
        let places = Arc::new(Semaphore::new(limits.connections.clamp(1, Semaphore::MAX_PERMITS)));
        let (stop, stopping) = watch::channel(false);
        let shared = Arc::new(Shared {
            app,
            stopping,
            #[cfg(feature = "tls")]
            tls: self.tls,
        });

        // Dropping the set ends its connections, so none outlives this future.
        let mut connections = JoinSet::new();
        let listener = self.listener;
        loop {
            let next = async { (places.clone().acquire_owned().await, accept(&listener).await) };
            let (Ok(place), (stream, peer)) = (tokio::select! {
                biased;
                () = &mut shutdown => break,
                next = next => next,
            }) else {
                break;
            };
            while connections.try_join_next().is_some() {}
            connections.spawn(connection::serve(shared.clone(), stream, peer, place));
        }

        drop(listener);
        stop.send_replace(true);
        let drained = async { while connections.join_next().await.is_some() {} };
        if tokio::time::timeout(limits.shutdown_timeout, drained).await.is_err() {
            tracing::warn!(connections = connections.len(), "cutting off what has not finished in time");
            connections.shutdown().await;
        }
        Ok(())
    }
}

/// The next connection. No error of `accept` is a reason to stop serving the others.
async fn accept(listener: &TcpListener) -> (tokio::net::TcpStream, std::net::SocketAddr) {
    let mut reported = false;
    loop {
        match listener.accept().await {
            Ok(accepted) => return accepted,
            // The client left while it was waiting.
            Err(error)
                if matches!(error.kind(), ErrorKind::ConnectionAborted | ErrorKind::ConnectionReset) => {}
            Err(error) => {
                if !std::mem::replace(&mut reported, true) {
                    tracing::error!(%error, "cannot accept connections; trying again");
                }
                tokio::time::sleep(PAUSE).await;
            }
        }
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
