//! The routes of a proxy, which bind a request as a real server's do, and then leave it to the exchange.

use std::future::ready;
use std::sync::Arc;

use http::StatusCode;
use specus_core::body::PayloadKind;
use specus_core::operation::Api;

use super::Proxy;
use super::exchange::Exchange;
use crate::channel::{Controller, Endpoint, Hooks, Outcome};
use crate::message::{BoxFuture, Rejection, Request, Response, Result};
use crate::resource::generated::endpoints;
use crate::resource::{Binder, Operations, Running};
use crate::router::{Router, Routes};
use crate::security::{Checking, Credentials, Guard, checking};

impl Proxy {
    /// The routes of each controller. The router passes on what none of them takes.
    pub(in crate::mock) fn routes(&self, api: &'static Api, router: &mut Router) -> Vec<Routes> {
        for operation in api.operations() {
            self.counts().tally(Some((operation.method(), operation.path())));
        }
        router.not_found().link(Unknown(self.clone()));
        let unknown = Arc::new(Unknown(self.clone()));
        let watched = api.controllers.iter().map(|controller| {
            let mut routes =
                endpoints(controller, unknown.clone(), api.schemes, Arc::as_ptr(&unknown).addr());
            for mounted in &mut routes.operations {
                mounted.before.link(Watch { proxy: self.clone(), endpoint: mounted.endpoint.clone() });
            }
            routes
        });
        watched.collect()
    }
}

/// Stands before an operation, and has it bind the request to learn what it would refuse.
struct Watch {
    proxy: Proxy,
    endpoint: Arc<dyn Endpoint>,
}

impl Controller for Watch {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        let exchange = Exchange::new(&self.proxy, Some(self.endpoint.operation()), request);
        Ok(exchange.checked(&*self.endpoint, request).await?.into())
    }
}

/// The controller behind all operations. It runs none, and takes the requests that are for none of them.
struct Unknown(Proxy);

impl Controller for Unknown {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        let exchange = Exchange::new(&self.0, None, request);
        Ok(exchange
            .undeclared(Rejection::new(StatusCode::NOT_FOUND, "no path matches"), request)
            .await?
            .into())
    }
}

impl Hooks for Unknown {
    /// Only the router's 405 comes here, since an operation takes the outcome of `will_process_at_once`.
    fn will_process_request<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>> {
        Box::pin(async move {
            let refusal = Rejection::new(StatusCode::METHOD_NOT_ALLOWED, "this path has no such method");
            match Exchange::new(&self.0, None, request).undeclared(refusal, request).await {
                // The router's own refusal says which methods there are.
                Err(refusal) if refusal.status() == StatusCode::METHOD_NOT_ALLOWED => Ok(Outcome::Pass),
                passed => Ok(passed?.into()),
            }
        })
    }
}

impl Operations for Unknown {
    fn hooks(&self) -> &dyn Hooks {
        self
    }

    /// The response has the request's typed stream, if it has one, since that is checked only as it is read.
    fn start<'a>(
        &'a self,
        _: usize,
        request: &'a mut Request,
        binder: &mut Binder<'_>,
    ) -> Option<Running<'a>> {
        let reader = &mut binder.state.reader;
        let index = reader.plan.representation_of(request.body());
        let kind = reader.plan.body.zip(index).and_then(|(body, index)| body.representations.get(index));
        let is_typed =
            kind.is_some_and(|it| matches!(it.kind, PayloadKind::Items(_) | PayloadKind::Events(_)));
        reader.echo_parameters(request.for_reader());
        let mut response = Response::no_content();
        response.body = reader.echo_body(request.body_mut()).filter(|_| is_typed).unwrap_or_default();
        binder.is_sound().then(|| Running::new(ready(Ok(response.into()))))
    }
}

/// A credential has to be there and well-formed. It is the real server that judges it.
impl Guard for Unknown {
    fn check<'a>(
        &'a self,
        _: usize,
        _: &'a Request,
        _: &'a Credentials<'a>,
        _: &'a [&'a str],
    ) -> Option<Checking<'a>> {
        Some(checking(ready(Ok(()))))
    }
}
