//! A generated operation as the router sees it.

use std::sync::Arc;

use specus_core::operation::{
    ControllerDeclaration, OperationRef, PathVariables, Plan, RequestParts, RequestReader, Schemes,
};

use super::selection;
use crate::channel::{Endpoint, Handler, Hooks, Offer, Outcome};
use crate::message::{Identities, Request};
use crate::resource::dispatch::{Choice, Chosen, Operations, dispatch, resume};
use crate::resource::{Binder, ResourceController, Running, Start};
use crate::router::Routes;
use crate::security::{Check, Checking, Credentials, Guard, check};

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

pub(crate) fn endpoints(
    declaration: &'static ControllerDeclaration,
    service: Arc<dyn Service>,
    schemes: Option<&'static Schemes>,
    address: usize,
) -> Routes {
    Routes::new(declaration.operations().enumerate().map(|(index, declared)| -> Arc<dyn Endpoint> {
        Arc::new(GeneratedEndpoint { declared, index, service: service.clone(), schemes, address })
    }))
}

pub(crate) trait Service: Operations + Guard {}

impl<T: Operations + Guard> Service for T {}

struct Implemented<C> {
    controller: Arc<C>,
    starts: Box<[Start<C>]>,
    check: Option<Check<C>>,
}

impl<C: ResourceController> Operations for Implemented<C> {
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

struct GeneratedEndpoint {
    declared: OperationRef,
    index: usize,
    service: Arc<dyn Service>,
    schemes: Option<&'static Schemes>,
    /// Of the user's value, which several controllers may share.
    address: usize,
}

impl GeneratedEndpoint {
    fn plan(&self) -> &'static Plan {
        self.declared.plan(self.schemes)
    }
}

impl Handler for GeneratedEndpoint {
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        let chosen = Chosen { index: self.index, plan: self.plan(), groups: &[] };
        match request.identities.take() {
            None => dispatch(&*self.service, Choice::Routed(chosen, &*self.service), request),
            Some(identities) => Running::new(resume(&*self.service, chosen, *identities, request)),
        }
    }

    fn hooks(&self) -> &dyn Hooks {
        self.service.hooks()
    }

    fn address(&self) -> usize {
        self.address
    }

    fn offer(&self, _: &Request, offer: &mut Offer) {
        offer.headers_of(self.plan());
    }
}

impl Endpoint for GeneratedEndpoint {
    fn operation(&self) -> OperationRef {
        self.declared
    }

    fn authenticate<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        Running::new(async move {
            if let responded @ Outcome::Respond(_) = self.hooks().will_process_request(request).await? {
                return Ok(responded);
            }
            let security = &self.plan().security;
            let identities = match security.is_open() {
                true => Identities::new(),
                false => check(security, &*self.service, request).await?,
            };
            request.identities = Some(Box::new(identities));
            Ok(Outcome::Pass)
        })
    }

    fn score(&self, request: &Request) -> u64 {
        selection::score(self.declared, self.plan(), request)
    }

    fn is_ruled_out(&self, request: &Request, variables: &dyn PathVariables) -> bool {
        RequestReader::rules_out(self.plan(), RequestParts { path: variables, ..request.for_reader() })
    }
}
