//! The traits that users implement.

use std::sync::Arc;

use super::{Cors, Offer, Placement, Running};
use crate::document;
use crate::message::{Error, Request, Response, Result};

/// What a controller did with a request.
#[derive(Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// The next controller gets the request.
    Pass,
    /// This response is sent, and no later controller runs.
    Respond(Response),
}

impl From<Response> for Outcome {
    fn from(response: Response) -> Self {
        Self::Respond(response)
    }
}

/// Passes the request on, from a function that was given it by value.
impl From<Request> for Outcome {
    fn from(_: Request) -> Self {
        Self::Pass
    }
}

/// One step of a chain: it responds to a request or passes it on.
///
/// A controller is built once and shared by all requests. For state that belongs to one request, see
/// [`Recyclable`].
///
/// ```
/// use specus::{Controller, Outcome, Request, Response, Result};
///
/// struct ReadOnly;
///
/// impl Controller for ReadOnly {
///     async fn handle(&self, request: &mut Request) -> Result<Outcome> {
///         Ok(if request.method().is_safe() { Outcome::Pass } else { Response::forbidden().into() })
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a controller",
    note = "implement `specus::Controller`, or put `#[specus::resource]` on an `impl` with its operations",
    note = "link a function with `link_fn`, and add generated routes with `Router::mount`"
)]
#[expect(unused_variables, reason = "the defaults ignore what an implementation is given")]
pub trait Controller: Send + Sync + 'static {
    /// Responds to the request, or passes it on.
    fn handle(&self, request: &mut Request) -> impl Future<Output = Result<Outcome>> + Send;

    /// Runs once, before any request, however often the value is linked.
    fn did_add_to_channel(&self) {}

    /// May alter any response of this controller's own, refusals too. CORS headers are set by then,
    /// and response modifiers run afterwards.
    fn will_send_response(&self, request: &Request, response: &mut Response) {}

    /// Answers an error that stands for no response, or a panic. By default it is logged, and the
    /// answer is a 500.
    fn handle_error(&self, request: &Request, error: Error) -> impl Future<Output = Response> + Send {
        async move { error.into_response(request) }
    }

    /// The CORS policy of chains that end in this controller, in place of the router's. It is asked
    /// for at startup.
    fn cors(&self) -> Option<Cors> {
        None
    }

    /// Adds, hides or amends paths of the exported document, after the operations are known.
    fn document_paths(&self, paths: &mut document::Paths<'_>) {}

    /// Declares the operations of one path, or amends those that later controllers declared.
    fn document_operations(&self, operations: &mut document::Operations<'_>) {}

    /// Adds components to the exported document.
    fn document_components(&self, components: &mut document::Components) {}

    /// [`handle`](Self::handle) in a box, which a controller that has one anyway need not box again.
    #[doc(hidden)]
    fn __start<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        Running::new(self.handle(request))
    }

    /// Reports startup errors, given where the controller stands.
    #[doc(hidden)]
    fn __inspect(&self, placement: &mut Placement<'_>) {}

    /// Tells a preflight which methods and request headers there are for the request's path.
    #[doc(hidden)]
    fn __offer(&self, request: &Request, offer: &mut Offer) {}

    /// The address of the value, where it is shared between links.
    #[doc(hidden)]
    fn __address(&self) -> Option<usize> {
        None
    }
}

/// One value can stand in several chains.
impl<C: Controller> Controller for Arc<C> {
    fn handle(&self, request: &mut Request) -> impl Future<Output = Result<Outcome>> + Send {
        C::handle(self, request)
    }

    fn did_add_to_channel(&self) {
        C::did_add_to_channel(self);
    }

    fn will_send_response(&self, request: &Request, response: &mut Response) {
        C::will_send_response(self, request, response);
    }

    fn handle_error(&self, request: &Request, error: Error) -> impl Future<Output = Response> + Send {
        C::handle_error(self, request, error)
    }

    fn cors(&self) -> Option<Cors> {
        C::cors(self)
    }

    fn document_paths(&self, paths: &mut document::Paths<'_>) {
        C::document_paths(self, paths);
    }

    fn document_operations(&self, operations: &mut document::Operations<'_>) {
        C::document_operations(self, operations);
    }

    fn document_components(&self, components: &mut document::Components) {
        C::document_components(self, components);
    }

    fn __start<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        C::__start(self, request)
    }

    fn __inspect(&self, placement: &mut Placement<'_>) {
        C::__inspect(self, placement);
    }

    fn __offer(&self, request: &Request, offer: &mut Offer) {
        C::__offer(self, request, offer);
    }

    fn __address(&self) -> Option<usize> {
        C::__address(self).or(Some(Arc::as_ptr(self).addr()))
    }
}

/// A controller with state of one request. [`Chain::link_with`](super::Chain::link_with) makes a
/// fresh one each time.
#[diagnostic::on_unimplemented(note = "a controller without state of one request is linked with `link`")]
pub trait Recyclable: Controller {
    /// What is worth computing only once. Use `()` if nothing is.
    type State: Send + Sync + 'static;

    /// Computes the shared state. It runs once, when the controller is linked.
    fn recycled_state(&self) -> Self::State;

    /// Hands the shared state to a fresh controller.
    fn restore(&mut self, state: &Self::State);

    /// Handles the one request that this value was made for. Override it to change the value; by
    /// default it is [`Controller::handle`].
    fn handle_mut(&mut self, request: &mut Request) -> impl Future<Output = Result<Outcome>> + Send {
        Self::handle(self, request)
    }
}
