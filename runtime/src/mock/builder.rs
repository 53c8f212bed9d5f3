//! Sets a mock server up.

use std::sync::Arc;
use std::time::Duration;

use super::controller;
use super::responder::Responder;
use crate::channel::{Controller, Cors, Outcome};
use crate::export::Api;
use crate::message::{Request, Result};
use crate::router::Router;

/// A mock server that is being set up. See [the guide](crate::guides::mock).
///
/// Generated code gives one from `mock_builder()`. Its `mock()` is the [`router`](Self::router) of one
/// without any setting.
#[derive(Debug, Clone)]
#[must_use]
pub struct Mock {
    api: &'static Api,
    delay: Duration,
}

impl Mock {
    /// A mock of this API that answers at once, and stores nothing.
    pub fn new(api: &'static Api) -> Self {
        Self { api, delay: Duration::ZERO }
    }

    /// Has each request for an operation wait this long, also one that is then refused.
    pub fn delay(self, delay: Duration) -> Self {
        Self { delay, ..self }
    }

    /// The router, to serve or to add to. The document is read only as far as requests need it.
    #[must_use]
    pub fn router(self) -> Router {
        let responder = Arc::new(Responder::new(self.api));
        let mut router = self.api.router();
        router.cors(Cors::any_origin().any_request_header().expose_headers(["*"]));
        for controller in self.api.controllers {
            let before = router.mount(controller::routes(controller, responder.clone()));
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
