//! A generated operation as the router sees it.

use std::sync::Arc;

use http::Method;

use super::{ControllerDeclaration, Declared, affinity};
use crate::bind::Binder;
use crate::channel::{BoxFuture, Endpoint, Handler, Offer};
use crate::resource::dispatch::{Choice, Chosen, Target, dispatch};
use crate::resource::{Hooks, Plan, Running, Start};
use crate::security::{Check, Checking, Credentials, Guard, Schemes};
use crate::{Cors, Error, Outcome, Request, ResourceController, Response, Result, Routes, document};

/// The routes of an implementation of a controller's trait.
pub fn routes<C: ResourceController>(
    declaration: &'static ControllerDeclaration,
    controller: Arc<C>,
    starts: &[Start<C>],
    security: Option<(&'static Schemes, Check<C>)>,
) -> Routes {
    let address = Arc::as_ptr(&controller).addr();
    let (schemes, check) = security.unzip();
    endpoints(
        declaration,
        Arc::new(Implemented { controller, starts: starts.into(), check }),
        schemes,
        address,
    )
}

pub(super) fn endpoints(
    declaration: &'static ControllerDeclaration,
    service: Arc<dyn Service>,
    schemes: Option<&'static Schemes>,
    address: usize,
) -> Routes {
    Routes::new(declaration.operations().enumerate().map(|(index, declared)| -> Arc<dyn Endpoint> {
        Arc::new(Operation { declared, index, service: service.clone(), schemes, address })
    }))
}

pub(super) trait Service: Target + Guard {}

impl<T: Target + Guard> Service for T {}

struct Implemented<C> {
    controller: Arc<C>,
    starts: Box<[Start<C>]>,
    check: Option<Check<C>>,
}

impl<C: ResourceController> Target for Implemented<C> {
    fn hooks(&self) -> &dyn Hooks {
        &*self.controller
    }

    fn start<'a>(
        &'a self,
        index: usize,
        request: &'a mut Request,
        binder: &mut Binder<'_>,
    ) -> Option<Running<'a>> {
        self.starts.get(index)?(&self.controller, request, binder)
    }
}

impl<C: ResourceController> Guard for Implemented<C> {
    fn check<'a>(
        &'a self,
        scheme: usize,
        request: &'a Request,
        credentials: &'a Credentials<'a>,
        scopes: &'a [&'a str],
    ) -> Option<Checking<'a>> {
        self.check?(&self.controller, scheme, request, credentials, scopes)
    }
}

struct Operation {
    declared: Declared,
    index: usize,
    service: Arc<dyn Service>,
    schemes: Option<&'static Schemes>,
    /// Of the user's value, which several controllers may share.
    address: usize,
}

impl Operation {
    fn plan(&self) -> &'static Plan {
        self.declared.plan(self.schemes)
    }
}

impl Handler for Operation {
    fn handle<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>> {
        let chosen = Chosen { index: self.index, plan: self.plan() };
        dispatch(&*self.service, Choice::Routed(chosen, &*self.service), request)
    }

    fn did_add_to_channel(&self) {
        self.service.hooks().did_add_to_channel();
    }

    fn address(&self) -> usize {
        self.address
    }

    fn will_send_response(&self, request: &Request, response: &mut Response) {
        self.service.hooks().will_send_response(request, response);
    }

    fn handle_error<'a>(&'a self, request: &'a Request, error: Error) -> BoxFuture<'a, Response> {
        self.service.hooks().handle_error(request, error)
    }

    fn cors(&self) -> Option<Cors> {
        self.service.hooks().cors()
    }

    fn offer(&self, _: &Request, offer: &mut Offer) {
        self.plan().offer(offer);
    }

    fn document_paths(&self, paths: &mut document::Paths<'_>) {
        self.service.hooks().document_paths(paths);
    }

    fn document_operations(&self, operations: &mut document::Operations<'_>) {
        self.service.hooks().document_operations(operations);
    }

    fn document_components(&self, components: &mut document::Components) {
        self.service.hooks().document_components(components);
    }
}

impl Endpoint for Operation {
    fn declared(&self) -> Declared {
        self.declared
    }

    fn template(&self) -> &str {
        self.declared.path()
    }

    fn method(&self) -> Method {
        // The macro lets only tokens through.
        self.declared.method().parse().unwrap_or_default()
    }

    fn id(&self) -> Option<&str> {
        self.declared.id()
    }

    fn name(&self) -> &str {
        self.declared.name()
    }

    fn api(&self) -> usize {
        std::ptr::from_ref(self.declared.api()).addr()
    }

    fn affinity(&self, request: &Request) -> u32 {
        affinity::score(self.declared, self.plan(), request)
    }

    fn will_process_request<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>> {
        self.service.hooks().will_process_request(request)
    }
}
