//! How requests and connections learn that their server is stopping.

use tokio::sync::watch;

use super::Request;

/// Tells whether a server has begun to shut down.
#[derive(Clone)]
pub(crate) struct Shutdown(pub(crate) watch::Receiver<bool>);

impl Shutdown {
    pub(crate) fn has_begun(&self) -> bool {
        *self.0.borrow()
    }

    pub(crate) async fn begun(mut self) {
        // An error means that the server is gone, which is as good a reason.
        let _ = self.0.wait_for(|begun| *begun).await;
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
