//! The mock server: what it answers once a request has been bound as a real server binds it.
//!
//! It stands in for the controllers of a generated API, and takes its answers from the exported document.

mod body;
mod choice;
mod contract;
mod controller;
mod prefer;
mod responder;

use std::sync::Arc;

use prefer::prefers;
use responder::Responder;

use crate::channel::Cors;
use crate::export::Api;
use crate::router::Router;

impl Api {
    /// A router whose controllers are implemented already: see [the guide](crate::guides::mock).
    pub fn mock(&'static self) -> Router {
        let responder = Arc::new(Responder::new(self));
        let mut router = self.router();
        router.cors(Cors::any_origin().any_request_header().expose_headers(["*"]));
        for controller in self.controllers {
            router.mount(controller::routes(controller, responder.clone()));
        }
        router
    }
}
