//! The controller that prepares a query for each operation.

use specus::__private::{Binder, Inputs, Offer, Placement};
use specus::{
    Bindings, Controller, Cors, Error, Fault, Outcome, Recyclable, Request, Response, Result, document,
};

use super::key::Key;
use crate::query::Submitted;
use crate::{Managed, Query};

/// A resource controller whose operations are handed a fresh [`Query`], to run or not.
///
/// The query starts as a copy of the one given here. The first path variable then filters it on the primary
/// key, and is a 404 if it cannot be one. A body fills its values, less the primary key, unless the operation
/// binds the body itself; anything but an object of the entity's public fields is a 400.
///
/// `docs/reference/store.md` has an example. If the operations are [`Recyclable`], so is this.
#[derive(Debug)]
pub struct QueryController<E, C> {
    query: Query<E>,
    operations: C,
}

impl<E: Managed, C: Controller> QueryController<E, C> {
    /// Takes the query to start from, and a `#[specus::resource]` whose operations have a `Query<E>` argument.
    pub fn new(query: Query<E>, operations: C) -> Self {
        let context = query.context().for_controller();
        Self { query: query.on(&context), operations }
    }
}

impl<E: Managed> Bindings for Query<E> {
    fn __inputs() -> &'static Inputs {
        Key::<E>::__inputs()
    }

    fn __check_path(request: &Request) -> Option<Fault> {
        Key::<E>::__check_path(request)
    }

    fn __bind(request: &mut Request, binder: &mut Binder<'_>) -> Option<Self> {
        let Some(query) = request.attachment::<Self>().cloned() else {
            let entity = &E::table().entity;
            binder.fail(format!(
                "an operation takes a `Query<{entity}>`, but is in no `QueryController` for it"
            ));
            return None;
        };
        let mut query = query.filter(Key::<E>::__bind(request, binder)?.0);
        if let Some(body) = binder.unbound_body::<Submitted<E>>(request) {
            query.plan.values.merge(body.values);
        }
        Some(query)
    }
}

impl<E: Managed, C: Controller> Controller for QueryController<E, C> {
    fn handle(&self, request: &mut Request) -> impl Future<Output = Result<Outcome>> + Send {
        request.attach(self.query.clone());
        self.operations.handle(request)
    }

    fn did_add_to_channel(&self) {
        self.operations.did_add_to_channel();
    }

    fn will_send_response(&self, request: &Request, response: &mut Response) {
        self.operations.will_send_response(request, response);
    }

    fn handle_error(&self, request: &Request, error: Error) -> impl Future<Output = Response> + Send {
        self.operations.handle_error(request, error)
    }

    fn cors(&self) -> Option<Cors> {
        self.operations.cors()
    }

    fn document_paths(&self, paths: &mut document::Paths<'_>) {
        self.operations.document_paths(paths);
    }

    fn document_operations(&self, operations: &mut document::Operations<'_>) {
        self.operations.document_operations(operations);
        super::document::prepared::<E>(operations);
    }

    fn document_components(&self, components: &mut document::Components) {
        self.operations.document_components(components);
    }

    fn __inspect(&self, placement: &mut Placement<'_>) {
        super::demand_checked(self.query.context(), E::table(), placement);
        self.operations.__inspect(placement);
    }

    fn __offer(&self, request: &Request, offer: &mut Offer) {
        self.operations.__offer(request, offer);
    }

    fn __address(&self) -> Option<usize> {
        self.operations.__address()
    }
}

impl<E: Managed, C: Recyclable> Recyclable for QueryController<E, C> {
    type State = C::State;

    fn recycled_state(&self) -> C::State {
        self.operations.recycled_state()
    }

    fn restore(&mut self, state: &C::State) {
        self.operations.restore(state);
    }

    fn handle_mut(&mut self, request: &mut Request) -> impl Future<Output = Result<Outcome>> + Send {
        request.attach(self.query.clone());
        self.operations.handle_mut(request)
    }
}
