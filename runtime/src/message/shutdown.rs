//! How requests and connections learn that their server is stopping.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tokio::sync::watch;

use super::Request;

/// Tells whether a server has begun to shut down.
#[derive(Clone)]
pub(crate) struct Shutdown {
    begun: watch::Receiver<bool>,
    readiness: Arc<Readiness>,
}

/// What passes between a server and its readiness route, which learns of a shutdown before all else.
#[derive(Default)]
struct Readiness {
    was_asked: AtomicBool,
    is_withdrawn: AtomicBool,
}

impl Shutdown {
    pub(crate) fn new(begun: watch::Receiver<bool>) -> Self {
        Self { begun, readiness: Arc::default() }
    }

    /// Whether the server wants new requests. It takes note that somebody cares.
    pub(crate) fn ask_readiness(&self) -> bool {
        self.readiness.was_asked.store(true, Ordering::SeqCst);
        !self.readiness.is_withdrawn.load(Ordering::SeqCst)
    }

    /// Has readiness fail from now on, and tells whether anybody is likely to notice.
    pub(crate) fn withdraw_readiness(&self) -> bool {
        self.readiness.is_withdrawn.store(true, Ordering::SeqCst);
        self.readiness.was_asked.load(Ordering::SeqCst)
    }

    pub(crate) fn has_begun(&self) -> bool {
        *self.begun.borrow()
    }

    pub(crate) async fn begun(mut self) {
        // An error means that the server is gone, which is as good a reason.
        let _ = self.begun.wait_for(|begun| *begun).await;
    }
}

impl Request {
    /// A future that ends when the server begins to shut down. Use it to end what would otherwise go on
    /// for ever, such as a long poll, a feed of JSON Lines or an upgraded connection. Under another
    /// server than ours, or a [`TestClient`](crate::TestClient), it never ends.
    ///
    /// ```
    /// # use specus::{Request, Response, Result};
    /// # async fn next_message() -> String { String::new() }
    /// async fn long_poll(request: Request) -> Result<Response> {
    ///     tokio::select! {
    ///         message = next_message() => Ok(Response::ok(message)),
    ///         () = request.shutting_down() => Ok(Response::no_content()),
    ///     }
    /// }
    /// ```
    pub fn shutting_down(&self) -> impl Future<Output = ()> + Send + use<> {
        let shutdown = self.connection.shutdown.clone();
        async move {
            match shutdown {
                Some(shutdown) => shutdown.begun().await,
                None => std::future::pending().await,
            }
        }
    }
}
