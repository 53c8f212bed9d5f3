//! The controller that serves an entity with no code.

use std::any::Any;

use specus::__private::Placement;
use specus::http::header::LINK;
use specus::{Cors, Error, Outcome, Request, ResourceController, Response, Result, document};

use super::hooks::{DefaultHooks, ManagedHooks};
use super::key::Key;
use super::listing::Listing;
use crate::query::{Insertion, Patch};
use crate::{Context, Managed, Query};

/// Serves an entity on a route such as `/users/[:id]`: it inserts, lists, fetches, updates and deletes.
///
/// `docs/reference/store.md` says what each request does.
///
/// ```
/// # use specus_store::{Context, Managed};
/// # #[derive(specus::Model, Managed)]
/// # struct City { #[managed(primary_key)] id: i64, name: String }
/// fn route(router: &mut specus::Router, db: &Context) {
///     let cities = specus_store::ManagedObjectController::<City>::new(db).largest_page(100);
///     router.route("/cities/[:id]").link(cities);
/// }
/// # fn main() {}
/// ```
#[derive(Debug)]
pub struct ManagedObjectController<E, H = DefaultHooks> {
    /// What each request's query starts as.
    query: Query<E>,
    hooks: H,
    largest_page: u32,
}

impl<E: Managed> ManagedObjectController<E> {
    /// Serves the entity from this database. It is a startup error unless the context has created or
    /// checked its table by then.
    pub fn new(context: &Context) -> Self {
        Self { query: Query::new(&context.for_controller()), hooks: DefaultHooks, largest_page: 1000 }
    }

    /// Has these hooks alter its queries and make its responses.
    pub fn with_hooks<H: ManagedHooks<E>>(self, hooks: H) -> ManagedObjectController<E, H> {
        ManagedObjectController { query: self.query, hooks, largest_page: self.largest_page }
    }
}

impl<E, H> ManagedObjectController<E, H> {
    /// Sets the most objects in one list, whatever `count` asks for. The default is 1,000.
    #[must_use]
    pub fn largest_page(mut self, count: u32) -> Self {
        self.largest_page = count;
        self
    }
}

#[specus::resource]
impl<E: Managed, H: ManagedHooks<E>> ManagedObjectController<E, H> {
    /// Lists the objects.
    ///
    /// Ties in any order are broken by the primary key, and null comes before every value.
    #[get]
    async fn list(&self, request: &mut Request, listing: Listing<E>) -> Result<Response> {
        let query = listing.apply(self.query.clone(), self.largest_page);
        let query = self.hooks.will_find_objects_with_query(request, query).await?;
        let (objects, next) = listing.fetch(query, request.uri()).await?;
        let mut response = self.hooks.did_find_objects(request, objects).await?;
        if let Some(next) = next.filter(|_| response.status().is_success()) {
            response.headers_mut().append(LINK, next.try_into()?);
        }
        Ok(response)
    }

    /// Inserts an object.
    #[post]
    async fn insert(&self, request: &mut Request, #[body] body: Insertion<E>) -> Result<Response> {
        let mut query = self.query.clone();
        query.plan.values = body.values;
        let object = self.hooks.will_insert_object_with_query(request, query).await?.insert().await?;
        self.hooks.did_insert_object(request, object).await
    }

    /// Fetches an object.
    #[get(_)]
    async fn find(&self, request: &mut Request, key: Key<E>) -> Result<Response> {
        let query = self.query.clone().filter(key.0);
        match self.hooks.will_find_object_with_query(request, query).await?.fetch_one().await? {
            Some(object) => self.hooks.did_find_object(request, object).await,
            None => self.hooks.did_not_find_object(request).await,
        }
    }

    /// Updates an object.
    ///
    /// Only the properties that are sent change.
    #[put(_)]
    async fn update(&self, request: &mut Request, key: Key<E>, #[body] body: Patch<E>) -> Result<Response> {
        let mut query = self.query.clone().filter(key.0);
        query.plan.values = body.values;
        match self.hooks.will_update_object_with_query(request, query).await?.update_one().await? {
            Some(object) => self.hooks.did_update_object(request, object).await,
            None => self.hooks.did_not_find_object_to_update(request).await,
        }
    }

    /// Deletes an object.
    #[delete(_)]
    async fn delete(&self, request: &mut Request, key: Key<E>) -> Result<Response> {
        let query = self.query.clone().filter(key.0);
        match self.hooks.will_delete_object_with_query(request, query).await?.delete_one().await? {
            Some(object) => self.hooks.did_delete_object(request, object).await,
            None => self.hooks.did_not_find_object_to_delete(request).await,
        }
    }
}

impl<E: Managed, H: ManagedHooks<E>> ResourceController for ManagedObjectController<E, H> {
    fn did_add_to_channel(&self) {
        self.hooks.did_add_to_channel();
    }

    fn will_process_request(&self, request: &mut Request) -> impl Future<Output = Result<Outcome>> + Send {
        self.hooks.will_process_request(request)
    }

    fn will_decode_request_body(&self, request: &mut Request) -> Result<()> {
        self.hooks.will_decode_request_body(request)
    }

    /// The body's own type is private, so the hook gets its JSON, as for a body that is not bound.
    fn did_decode_request_body(&self, request: &mut Request, _: &dyn Any) -> Result<()> {
        if (&self.hooks as &dyn Any).is::<DefaultHooks>() {
            return Ok(());
        }
        let body: specus::Value = request.body().decode()?;
        self.hooks.did_decode_request_body(request, &body)
    }

    fn will_send_response(&self, request: &Request, response: &mut Response) {
        self.hooks.will_send_response(request, response);
    }

    fn handle_error(&self, request: &Request, error: Error) -> impl Future<Output = Response> + Send {
        self.hooks.handle_error(request, error)
    }

    fn cors(&self) -> Option<Cors> {
        self.hooks.cors()
    }

    fn document_paths(&self, paths: &mut document::Paths<'_>) {
        self.hooks.document_paths(paths);
    }

    fn document_operations(&self, operations: &mut document::Operations<'_>) {
        super::document::managed::<E>(operations, self.largest_page);
        self.hooks.document_operations(operations);
    }

    fn document_components(&self, components: &mut document::Components) {
        self.hooks.document_components(components);
    }

    fn __inspect(&self, placement: &mut Placement<'_>) {
        super::demand_checked(self.query.context(), E::table(), placement);
        if self.largest_page == 0 {
            placement.error("the largest page must hold at least one object");
        }
    }
}
