//! The controllers with which the router itself refuses requests.

use std::sync::Arc;

use http::StatusCode;

use crate::channel::{Endpoint, Handler, Hooks, Outcome, Running};
use crate::message::{Rejection, Request, Response};

/// The end of the chain of requests that match no route.
pub(super) struct NotFound;

impl Handler for NotFound {
    fn handle<'a>(&'a self, _: &'a mut Request) -> Running<'a> {
        Running::new(async {
            Ok(Response::from(Rejection::new(StatusCode::NOT_FOUND, "no path matches")).into())
        })
    }
}

/// Refuses a method in the name of the path's first controller, whose hooks apply.
pub(super) struct NoSuchMethod {
    pub(super) endpoint: Arc<dyn Endpoint>,
    pub(super) refusal: Rejection,
}

impl Handler for NoSuchMethod {
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        Running::new(async move {
            Ok(match self.hooks().will_process_request(request).await? {
                Outcome::Pass => Response::from(self.refusal.clone()).into(),
                responded => responded,
            })
        })
    }

    fn hooks(&self) -> &dyn Hooks {
        self.endpoint.hooks()
    }

    fn address(&self) -> usize {
        self.endpoint.address()
    }
}
