//! Linking controllers.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use tower_layer::Layer;
use tower_service::Service;

use specus_core::{BoxError, ByteStream};

use super::around::Around;
use super::function::Function;
use super::handler::Shared;
use super::layer::Layered;
use super::{Controller, Cors, Handler, Next, Outcome, Recyclable};
use crate::message::{Request, Response, Result};

/// Controllers in the order in which a request meets them.
///
/// [`Router::route`](crate::Router::route) starts one for a path. [`Router::before`](crate::Router::before)
/// and its relatives give the chains of middleware.
///
/// ```
/// # use specus::{Response, Router};
/// let mut router = Router::new();
/// router
///     .route("/baths")
///     .link_fn(async |request| {
///         request.header("X-Ticket").ok_or_else(Response::forbidden)?;
///         Ok(request)
///     })
///     .link_fn(async |_| Ok(Response::text("Come in")));
/// ```
#[derive(Clone)]
pub struct Chain {
    pub(crate) links: Vec<Arc<dyn Handler>>,
    pub(crate) body_limit: Option<u64>,
    pub(crate) cors: Option<Cors>,
    /// `Some(None)` lifts the limit.
    pub(crate) timeout: Option<Option<Duration>>,
    /// The part that runs once security has been checked.
    secured: Option<Box<Chain>>,
    /// The runtime's own last link, which makes the route no part of the API.
    pub(crate) auxiliary_end: Option<Arc<dyn Handler>>,
    /// Whether the routes that it stands before do without the base path.
    pub(crate) is_outside_base_path: bool,
}

impl Chain {
    pub(crate) const fn new() -> Self {
        Self {
            links: Vec::new(),
            body_limit: None,
            cors: None,
            timeout: None,
            secured: None,
            auxiliary_end: None,
            is_outside_base_path: false,
        }
    }

    /// Adds a controller, which all requests share.
    pub fn link(&mut self, controller: impl Controller) -> &mut Self {
        self.push(Shared::new(controller))
    }

    /// Adds an async function that acts as a controller. It returns a [`Response`] to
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

    /// Wraps the rest of the chain in an async function, which runs it by [`Next::run`], or answers without.
    ///
    /// ```
    /// # let mut router = specus::Router::new();
    /// router.before().around(async |request, next| {
    ///     let start = std::time::Instant::now();
    ///     let response = next.run(request).await;
    ///     Ok(response.with_header("Server-Timing", format!("app;dur={}", start.elapsed().as_millis())))
    /// });
    /// ```
    pub fn around<F, Fut>(&mut self, function: F) -> &mut Self
    where
        F: Fn(Request, Next) -> Fut + Send + Sync + 'static,
        Fut: Future<Output = Result<Response>> + Send + 'static,
    {
        self.push(Around(function))
    }

    /// As [`around`](Self::around), for a function that also gets a clone of `state`, such as a database pool.
    pub fn around_with<S, F, Fut>(&mut self, state: S, function: F) -> &mut Self
    where
        S: Clone + Send + Sync + 'static,
        F: Fn(S, Request, Next) -> Fut + Send + Sync + 'static,
        Fut: Future<Output = Result<Response>> + Send + 'static,
    {
        self.around(move |request, next| function(state.clone(), request, next))
    }

    /// The part of this chain that runs once security has let a request in, and so knows its
    /// [caller](Request::caller). The body has not been read by then.
    ///
    /// The router's also stands on each hand-written route, right before the last controller and so behind any
    /// [`Authorizer`](crate::Authorizer). It does not see unknown paths, or the health, metrics and documentation
    /// routes. A hand-written route's own chain has no such part: link behind its authorizer.
    ///
    /// ```
    /// # use specus::Response;
    /// # struct User { is_staff: bool }
    /// # let mut router = specus::Router::new();
    /// router.before_tag("admin").after_security().link_fn(async |request| {
    ///     let is_staff = request.caller::<User>()?.is_some_and(|user| user.is_staff);
    ///     if is_staff { Ok(request) } else { Err(Response::forbidden().into()) }
    /// });
    /// ```
    pub fn after_security(&mut self) -> &mut Self {
        self.secured.get_or_insert_with(|| Box::new(Self::new()))
    }

    /// Sets the time limit of the operations behind this chain, in place of the router's
    /// [`operation_timeout`](crate::Limits::operation_timeout). `None` lifts it.
    pub fn timeout(&mut self, limit: impl Into<Option<Duration>>) -> &mut Self {
        self.timeout = Some(limit.into());
        self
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

    /// What [`after_security`](Self::after_security) has given, of this chain and of that one in turn.
    pub(crate) fn secured_parts(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(self.secured.as_deref(), |chain| chain.secured.as_deref())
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
