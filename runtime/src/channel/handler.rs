//! Controllers with their types erased, as chains hold them.

use specus_core::operation::{OperationRef, PathVariables};

use super::{Controller, Cors, Hooks, NoHooks, Offer, Placement, Recyclable, Running};
use crate::document;
use crate::message::{BoxFuture, Error, Request, Response};

/// One link of a chain: a controller, a function, a layer or a generated operation.
pub(crate) trait Handler: Send + Sync + 'static {
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a>;

    fn hooks(&self) -> &dyn Hooks {
        &NoHooks
    }

    /// A controller of its own for one request, if this link makes them.
    fn fresh(&self) -> Option<Box<dyn Fresh>> {
        None
    }

    /// Links with one address share a value, for which `did_add_to_channel` runs once.
    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// Tells a preflight which methods and request headers there are for the request's path.
    fn offer(&self, _: &Request, _: &mut Offer) {}
}

/// One generated operation, which the router keys by template and method.
pub(crate) trait Endpoint: Handler {
    fn operation(&self) -> OperationRef;

    /// Runs the controller's first hook and checks security, ahead of the rest of [`handle`](Handler::handle).
    fn authenticate<'a>(&'a self, request: &'a mut Request) -> Running<'a>;

    /// How well a request matches. It is asked only where operations share a shape and a method: the
    /// highest gets the request, and the first mounted among equals.
    fn score(&self, request: &Request) -> u64;

    /// Whether the schemas of its path variables refuse these values.
    fn is_ruled_out(&self, request: &Request, variables: &dyn PathVariables) -> bool;
}

/// A [`Recyclable`] that was made for one request.
pub(crate) trait Fresh: Handler {
    fn handle_mut<'a>(&'a mut self, request: &'a mut Request) -> Running<'a>;
}

/// A controller that all requests share, with the factory of fresh ones if it is only their prototype.
pub(crate) struct Shared<C> {
    controller: C,
    factory: Option<Factory>,
}

type Factory = Box<dyn Fn() -> Box<dyn Fresh> + Send + Sync>;

impl<C: Controller> Shared<C> {
    pub(crate) fn new(controller: C) -> Self {
        Self { controller, factory: None }
    }
}

impl<C: Recyclable> Shared<C> {
    pub(super) fn recycling(make: impl Fn() -> C + Send + Sync + 'static) -> Self {
        let mut controller = make();
        let state = controller.recycled_state();
        controller.restore(&state);
        let factory = move || -> Box<dyn Fresh> {
            let mut fresh = make();
            fresh.restore(&state);
            Box::new(Self::new(fresh))
        };
        Self { controller, factory: Some(Box::new(factory)) }
    }
}

impl<C: Recyclable> Fresh for Shared<C> {
    fn handle_mut<'a>(&'a mut self, request: &'a mut Request) -> Running<'a> {
        Running::new(self.controller.handle_mut(request))
    }
}

impl<C: Controller> Handler for Shared<C> {
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        self.controller.__start(request)
    }

    fn fresh(&self) -> Option<Box<dyn Fresh>> {
        self.factory.as_ref().map(|make| make())
    }

    fn hooks(&self) -> &dyn Hooks {
        self
    }

    fn address(&self) -> usize {
        self.controller.__address().unwrap_or(std::ptr::from_ref(self).addr())
    }

    fn offer(&self, request: &Request, offer: &mut Offer) {
        self.controller.__offer(request, offer);
    }
}

impl<C: Controller> Hooks for Shared<C> {
    fn did_add_to_channel(&self) {
        self.controller.did_add_to_channel();
    }

    fn will_send_response(&self, request: &Request, response: &mut Response) {
        self.controller.will_send_response(request, response);
    }

    fn handle_error<'a>(&'a self, request: &'a Request, error: Error) -> BoxFuture<'a, Response> {
        Box::pin(self.controller.handle_error(request, error))
    }

    fn cors(&self) -> Option<Cors> {
        self.controller.cors()
    }

    fn inspect(&self, placement: &mut Placement<'_>) {
        placement.recycled = self.factory.is_some();
        self.controller.__inspect(placement);
    }

    fn document_paths(&self, paths: &mut document::Paths<'_>) {
        self.controller.document_paths(paths);
    }

    fn document_operations(&self, operations: &mut document::Operations<'_>) {
        self.controller.document_operations(operations);
    }

    fn document_components(&self, components: &mut document::Components) {
        self.controller.document_components(components);
    }
}
