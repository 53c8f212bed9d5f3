//! The mock server: what it answers once a request has been bound as a real server binds it.

mod body;
mod choice;
mod contract;
mod prefer;
mod responder;
mod sample;

use std::sync::Arc;

pub(crate) use prefer::prefers;
pub(crate) use responder::Responder;

use crate::generated::Api;
use crate::{Cors, Router};

impl Api {
    /// A router whose controllers are implemented already: see [the guide](crate::guides::mock).
    pub fn mock(&'static self) -> Router {
        let responder = Arc::new(Responder::new(self));
        let mut router = self.router();
        router.cors(Cors::any_origin().any_request_header().expose_headers(["*"]));
        for controller in self.controllers {
            router.mount(controller.mock_routes(responder.clone()));
        }
        router
    }
}
