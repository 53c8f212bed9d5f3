//! Controllers with their types erased, as chains hold them.

use std::any::Any;
use std::pin::Pin;

use http::Method;

use super::{Controller, Offer, Outcome, Placement, Recyclable};
use crate::resource::Declared;
use crate::{Cors, Error, Request, Response, Result, document};

pub(crate) type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// The object-safe form of [`Controller`], whose methods it mirrors.
#[expect(unused_variables, reason = "the defaults ignore what an implementation is given")]
pub(crate) trait Handler: Any + Send + Sync {
    fn handle<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>>;

    /// A controller of its own for one request, if this link makes them.
    fn fresh(&self) -> Option<Box<dyn Fresh>> {
        None
    }

    fn did_add_to_channel(&self) {}

    /// Links with one address share a value, for which `did_add_to_channel` runs once.
    fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    fn will_send_response(&self, request: &Request, response: &mut Response) {}

    fn handle_error<'a>(&'a self, request: &'a Request, error: Error) -> BoxFuture<'a, Response> {
        Box::pin(async move { error.into_response(request) })
    }

    fn cors(&self) -> Option<Cors> {
        None
    }

    fn inspect(&self, placement: &mut Placement<'_>) {}

    fn offer(&self, request: &Request, offer: &mut Offer) {}

    fn document_paths(&self, paths: &mut document::Paths<'_>) {}

    fn document_operations(&self, operations: &mut document::Operations<'_>) {}

    fn document_components(&self, components: &mut document::Components) {}
}

/// One generated operation, which the router keys by template and method.
pub(crate) trait Endpoint: Handler {
    /// What the export describes.
    fn declared(&self) -> Declared;

    /// The document's path, verbatim. The route ends at a `?` or `#`.
    fn template(&self) -> &str;

    fn method(&self) -> Method;

    /// The operation's id in the document.
    fn id(&self) -> Option<&str>;

    /// The name of the operation's Rust method.
    fn name(&self) -> &str;

    /// Equal for the operations of one API, which may repeat a shape and method.
    fn api(&self) -> usize;

    /// Asked only where operations share a shape and method: the highest gets the request, and the
    /// first mounted among equals.
    fn affinity(&self, request: &Request) -> u32;

    /// The controller's first hook alone, which also runs before a 405.
    fn will_process_request<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>>;
}

/// A [`Recyclable`] that was made for one request.
pub(crate) trait Fresh: Handler {
    fn handle_mut<'a>(&'a mut self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>>;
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
    fn handle_mut<'a>(&'a mut self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>> {
        Box::pin(self.controller.handle_mut(request))
    }
}

impl<C: Controller> Handler for Shared<C> {
    fn handle<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>> {
        self.controller.__start(request)
    }

    fn fresh(&self) -> Option<Box<dyn Fresh>> {
        self.factory.as_ref().map(|make| make())
    }

    fn did_add_to_channel(&self) {
        self.controller.did_add_to_channel();
    }

    fn address(&self) -> usize {
        self.controller.__address().unwrap_or(std::ptr::from_ref(self).addr())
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

    fn offer(&self, request: &Request, offer: &mut Offer) {
        self.controller.__offer(request, offer);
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
