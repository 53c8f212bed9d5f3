//! Linking controllers.

use std::fmt;
use std::sync::Arc;

use bytes::Bytes;
use tower_layer::Layer;
use tower_service::Service;

use specus_core::{BoxError, ByteStream};

use super::function::Function;
use super::handler::Shared;
use super::layer::Layered;
use super::{Controller, Cors, Handler, Next, Outcome, Recyclable};
use crate::message::{Request, Result};

/// Controllers in the order in which a request meets them.
///
/// [`Router::route`](crate::Router::route) starts one for a path. [`Router::before`](crate::Router::before)
/// and its relatives give the chains of middleware.
#[derive(Clone)]
pub struct Chain {
    pub(crate) links: Vec<Arc<dyn Handler>>,
    pub(crate) body_limit: Option<u64>,
    pub(crate) cors: Option<Cors>,
}

impl Chain {
    pub(crate) const fn new() -> Self {
        Self { links: Vec::new(), body_limit: None, cors: None }
    }

    /// Adds a controller, which all requests share.
    pub fn link(&mut self, controller: impl Controller) -> &mut Self {
        self.push(Shared::new(controller))
    }

    /// Adds an async function that acts as a controller. It returns a [`Response`](crate::Response) to
    /// respond, the [`Request`] to pass it on, or an [`Outcome`] for either.
    ///
    /// ```
    /// # use specus::{Response, Router};
    /// # let mut router = Router::new();
    /// router
    ///     .route("/greeting")
    ///     .link_fn(async |mut request| {
    ///         request.attach("Salve");
    ///         Ok(request)
    ///     })
    ///     .link_fn(async |request| {
    ///         let greeting: &&str = request.attachment().ok_or("no greeting")?;
    ///         Ok(Response::text(*greeting))
    ///     });
    /// ```
    pub fn link_fn<F, Fut, O>(&mut self, function: F) -> &mut Self
    where
        F: Fn(Request) -> Fut + Send + Sync + 'static,
        Fut: Future<Output = Result<O>> + Send + 'static,
        O: Into<Outcome>,
    {
        self.push(Function(function))
    }

    /// Adds a controller that `factory` makes afresh for each request. One more is made now, which
    /// gives the recycled state, the CORS policy and the documentation.
    pub fn link_with<C: Recyclable>(&mut self, factory: impl Fn() -> C + Send + Sync + 'static) -> &mut Self {
        self.push(Shared::recycling(factory))
    }

    /// Wraps the rest of the chain in a tower layer. The layer sees responses encoded, after their
    /// modifiers. A response of its own still gets CORS headers and modifiers.
    pub fn layer<L, B>(&mut self, layer: L) -> &mut Self
    where
        L: Layer<Next>,
        L::Service: Service<http::Request<ByteStream>, Response = http::Response<B>>,
        L::Service: Clone + Send + Sync + 'static,
        <L::Service as Service<http::Request<ByteStream>>>::Future: Send,
        <L::Service as Service<http::Request<ByteStream>>>::Error: Into<BoxError>,
        B: http_body::Body<Data = Bytes> + Send + 'static,
        B::Error: Into<BoxError>,
    {
        self.push(Layered(layer.layer(Next(()))))
    }

    /// Sets the largest request body, buffered or streamed, in place of the router's
    /// [`Limits`](crate::Limits).
    pub fn body_limit(&mut self, bytes: u64) -> &mut Self {
        self.body_limit = Some(bytes);
        self
    }

    /// Sets the CORS policy, for when the last controller has none of its own.
    pub fn cors(&mut self, policy: Cors) -> &mut Self {
        self.cors = Some(policy);
        self
    }

    fn push(&mut self, handler: impl Handler) -> &mut Self {
        self.links.push(Arc::new(handler));
        self
    }
}

impl fmt::Debug for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chain").field("links", &self.links.len()).finish_non_exhaustive()
    }
}
