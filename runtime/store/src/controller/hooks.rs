//! The hooks of a managed resource.

use specus::{Request, ResourceController, Response, Result, StatusCode};

use crate::{Managed, Query};

/// The hooks of a [`ManagedObjectController`](crate::ManagedObjectController), all of them optional.
///
/// A `will_…` hook returns the query to run, altered or not, or refuses with an error such as
/// `Err(Response::forbidden().into())`. A `did_…` hook makes the response: by default 200 with what was
/// stored, or 404. The hooks that every [`ResourceController`] has run as well.
///
/// `docs/reference/store.md` has an example.
#[expect(unused_variables, reason = "the defaults ignore what an implementation is given")]
pub trait ManagedHooks<E: Managed>: ResourceController {
    /// Runs before one object is fetched.
    fn will_find_object_with_query(
        &self,
        request: &mut Request,
        query: Query<E>,
    ) -> impl Future<Output = Result<Query<E>>> + Send {
        async { Ok(query) }
    }

    /// Answers with the object that was fetched.
    fn did_find_object(
        &self,
        request: &mut Request,
        object: E,
    ) -> impl Future<Output = Result<Response>> + Send {
        async { Ok(Response::ok(object)) }
    }

    /// Answers where there is no object to fetch.
    fn did_not_find_object(&self, request: &mut Request) -> impl Future<Output = Result<Response>> + Send {
        async { Ok(Response::not_found()) }
    }

    /// Runs before a list is fetched. The query has the request's sorts, page and limit.
    fn will_find_objects_with_query(
        &self,
        request: &mut Request,
        query: Query<E>,
    ) -> impl Future<Output = Result<Query<E>>> + Send {
        async { Ok(query) }
    }

    /// Answers with a list. If it was cut, a successful response then gets its `Link`.
    fn did_find_objects(
        &self,
        request: &mut Request,
        objects: Vec<E>,
    ) -> impl Future<Output = Result<Response>> + Send {
        async { Ok(Response::ok(objects)) }
    }

    /// Runs before an insert, and before its validations. The query has the body's values.
    fn will_insert_object_with_query(
        &self,
        request: &mut Request,
        query: Query<E>,
    ) -> impl Future<Output = Result<Query<E>>> + Send {
        async { Ok(query) }
    }

    /// Answers with the object that was inserted.
    fn did_insert_object(
        &self,
        request: &mut Request,
        object: E,
    ) -> impl Future<Output = Result<Response>> + Send {
        async { Ok(Response::ok(object)) }
    }

    /// Runs before an update, and before its validations. The query has the body's values.
    fn will_update_object_with_query(
        &self,
        request: &mut Request,
        query: Query<E>,
    ) -> impl Future<Output = Result<Query<E>>> + Send {
        async { Ok(query) }
    }

    /// Answers with the object that was updated.
    fn did_update_object(
        &self,
        request: &mut Request,
        object: E,
    ) -> impl Future<Output = Result<Response>> + Send {
        async { Ok(Response::ok(object)) }
    }

    /// Answers where there is no object to update.
    fn did_not_find_object_to_update(
        &self,
        request: &mut Request,
    ) -> impl Future<Output = Result<Response>> + Send {
        async { Ok(Response::not_found()) }
    }

    /// Runs before a delete.
    fn will_delete_object_with_query(
        &self,
        request: &mut Request,
        query: Query<E>,
    ) -> impl Future<Output = Result<Query<E>>> + Send {
        async { Ok(query) }
    }

    /// Answers once the object is deleted, by default without a body.
    fn did_delete_object(
        &self,
        request: &mut Request,
        object: E,
    ) -> impl Future<Output = Result<Response>> + Send {
        async { Ok(Response::new(StatusCode::OK)) }
    }

    /// Answers where there is no object to delete.
    fn did_not_find_object_to_delete(
        &self,
        request: &mut Request,
    ) -> impl Future<Output = Result<Response>> + Send {
        async { Ok(Response::not_found()) }
    }
}

/// The hooks of a controller that was given none.
#[derive(Debug)]
pub struct DefaultHooks;

impl ResourceController for DefaultHooks {}

impl<E: Managed> ManagedHooks<E> for DefaultHooks {}
