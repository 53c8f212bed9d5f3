//! Sets a mock server up.

use std::sync::Arc;
use std::time::Duration;

use super::controller;
use super::responder::Shared;
use super::state::{SeedError, State};
use crate::channel::{Controller, Cors, Outcome};
use crate::export::Api;
use crate::message::{Request, Result};
use crate::router::Router;

/// A mock server that is being set up. See [the guide](crate::guides::mock).
///
/// Generated code gives one from `mock_builder()`. Its `mock()` is the [`router`](Self::router) of one
/// without any setting.
#[derive(Debug)]
#[must_use]
pub struct Mock {
    api: &'static Api,
    delay: Duration,
    state: Option<State>,
}

impl Mock {
    /// A mock of this API that answers at once, and stores nothing.
    pub fn new(api: &'static Api) -> Self {
        Self { api, delay: Duration::ZERO, state: None }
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

    /// The router, to serve or to add to. The document is read only as far as requests need it.
    #[must_use]
    pub fn router(self) -> Router {
        let shared = Arc::new(Shared::new(self.api, self.state));
        let mut router = self.api.router();
        router.cors(Cors::any_origin().any_request_header().expose_headers(["*"]));
        for controller in self.api.controllers {
            let before = router.mount(controller::routes(controller, &shared));
            if !self.delay.is_zero() {
                before.link(Delay(self.delay));
            }
        }
        router
    }
}

impl Api {
    /// A router whose controllers are implemented already: see [the guide](crate::guides::mock).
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
