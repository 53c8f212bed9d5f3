//! Routes of the runtime's own, which are no part of the API: health, metrics and the documentation page.

use std::sync::Arc;

use http::header::CACHE_CONTROL;
use http::{HeaderValue, Method};

use super::Router;
use crate::channel::{Chain, Handler, Running};
use crate::message::{BoxFuture, Rejection, Request, Response, Result};

type Respond = Box<dyn Fn(&Request) -> BoxFuture<'_, Result<Response>> + Send + Sync>;

impl Router {
    /// Adds a route that answers `GET`, and gives the chain before it.
    pub(crate) fn route_auxiliary(
        &mut self,
        pattern: String,
        respond: impl Fn(&Request) -> BoxFuture<'_, Result<Response>> + Send + Sync + 'static,
    ) -> &mut Chain {
        let chain = self.route(pattern);
        chain.auxiliary_end = Some(Arc::new(Auxiliary(Box::new(respond))));
        chain
    }
}

struct Auxiliary(Respond);

impl Handler for Auxiliary {
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        Running::new(async move {
            if ![Method::GET, Method::HEAD].contains(request.method()) {
                return Err(Rejection::method_not_allowed([Method::GET]).into());
            }
            let mut response = (self.0)(request).await?;
            response.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-cache"));
            Ok(response.into())
        })
    }
}
