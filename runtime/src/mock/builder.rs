//! Sets a mock server up.

use std::sync::Arc;
use std::time::Duration;

use super::controller;
use super::responder::Shared;
use super::state::{SeedError, State};
use crate::channel::{Controller, Cors, Outcome};
use crate::export::Api;
use crate::message::{Request, Result};
use crate::router::{Router, Routes};

/// A mock server that is being set up. See `docs/reference/mock.md`.
///
/// Generated code gives one from `mock_builder()`. Its `mock()` is the [`router`](Self::router) of one
/// without any setting.
///
/// ```
/// fn slow(mock: specus::mock::Mock) -> specus::Router {
///     mock.delay(std::time::Duration::from_millis(300)).stateful().router()
/// }
/// ```
#[derive(Debug)]
#[must_use]
pub struct Mock {
    api: &'static Api,
    delay: Duration,
    state: Option<State>,
    #[cfg(feature = "proxy")]
    proxy: Option<super::Proxy>,
}

impl Mock {
    /// A mock of this API that answers at once, and stores nothing.
    pub fn new(api: &'static Api) -> Self {
        Self {
            api,
            delay: Duration::ZERO,
            state: None,
            #[cfg(feature = "proxy")]
            proxy: None,
        }
    }

    /// Has each request for an operation wait this long, also one that is then refused.
    pub fn delay(self, delay: Duration) -> Self {
        Self { delay, ..self }
    }

    /// Has it keep what is created, wherever paths form a collection and its item.
    pub fn stateful(mut self) -> Self {
        self.state.get_or_insert_with(|| State::new(self.api));
        self
    }

    /// Makes it [`stateful`](Self::stateful), with these items to begin with.
    ///
    /// The data is an object with a list of items for the path of each collection, such as
    /// `{"/pets": [{"name": "Rex"}]}`. What an item lacks is filled in, as for one that is created.
    pub fn seed(mut self, data: &serde_json::Value) -> Result<Self, SeedError> {
        self.state.get_or_insert_with(|| State::new(self.api)).seed(self.api, data)?;
        Ok(self)
    }

    /// Has a real server answer, and checks what passes. Neither the state nor `Prefer` plays a part then.
    #[cfg(feature = "proxy")]
    pub fn proxy(self, proxy: super::Proxy) -> Self {
        Self { proxy: Some(proxy), ..self }
    }

    /// The router, to serve or to add to. The document is read only as far as requests need it.
    #[must_use]
    pub fn router(self) -> Router {
        let (mut router, delay) = (self.api.router(), self.delay);
        for routes in self.routes(&mut router) {
            let before = router.mount(routes);
            if !delay.is_zero() {
                before.link(Delay(delay));
            }
        }
        router
    }

    fn routes(self, router: &mut Router) -> Vec<Routes> {
        #[cfg(feature = "proxy")]
        if let Some(proxy) = &self.proxy {
            return proxy.routes(self.api, router);
        }
        router.cors(Cors::any_origin().any_request_header().expose_headers(["*"]));
        let shared = Arc::new(Shared::new(self.api, self.state));
        self.api.controllers.iter().map(|controller| controller::routes(controller, &shared)).collect()
    }
}

impl Api {
    /// A router whose controllers are implemented already: see `docs/reference/mock.md`.
    pub fn mock(&'static self) -> Router {
        Mock::new(self).router()
    }
}

struct Delay(Duration);

impl Controller for Delay {
    async fn handle(&self, _: &mut Request) -> Result<Outcome> {
        tokio::time::sleep(self.0).await;
        Ok(Outcome::Pass)
    }
}
