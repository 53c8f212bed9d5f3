//! The hooks of a resource controller.

use std::any::Any;
use std::future::poll_fn;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use crate::channel::{Cors, Hooks, Outcome, Placement};
use crate::document;
use crate::message::{BoxFuture, Error, Request, Response, Result};

/// The hooks around a controller's operations, all of them optional.
///
/// A generated controller needs this trait, if only as `impl ResourceController for Shop {}`. Beside
/// [`#[resource]`](macro@crate::resource), implement it when there is a hook to write. It has the hooks
/// of [`Controller`](crate::Controller) too, so that either kind of controller takes one `impl`.
///
/// ```
/// use specus::{Outcome, Request, ResourceController, Response, Result};
///
/// struct Shop { open: bool }
///
/// impl ResourceController for Shop {
///     async fn will_process_request(&self, _: &mut Request) -> Result<Outcome> {
///         Ok(if self.open { Outcome::Pass } else { Response::gone().into() })
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    note = "add `impl specus::ResourceController for {Self} {{}}`; every hook is optional"
)]
#[expect(unused_variables, reason = "the defaults ignore what an implementation is given")]
pub trait ResourceController: Send + Sync + 'static {
    /// Runs once, before any request, however many routes share the value.
    fn did_add_to_channel(&self) {}

    /// Runs first, even before a 405 and before security. Responding here skips the rest.
    fn will_process_request(&self, request: &mut Request) -> impl Future<Output = Result<Outcome>> + Send {
        poll_fn(|_| Poll::Ready(Ok(Outcome::Pass)))
    }

    /// Runs before a body of an accepted type is read. It does not run without a body.
    fn will_decode_request_body(&self, request: &mut Request) -> Result<()> {
        Ok(())
    }

    /// Runs once the body is decoded, and not if that fails.
    ///
    /// `body` is of the type that the operation binds, less any `Option` for its absence. If the
    /// operation binds none, it is a [`Value`](crate::Value) for JSON and forms, and otherwise
    /// [`Bytes`](crate::Bytes).
    fn did_decode_request_body(&self, request: &mut Request, body: &dyn Any) -> Result<()> {
        Ok(())
    }

    /// May alter any response of this controller's own, refusals too. CORS headers are set by then,
    /// and response modifiers run afterwards.
    fn will_send_response(&self, request: &Request, response: &mut Response) {}

    /// Answers an error that stands for no response, or a panic. By default it is logged, and the
    /// answer is a 500.
    fn handle_error(&self, request: &Request, error: Error) -> impl Future<Output = Response> + Send {
        async move { error.into_response(request) }
    }

    /// The CORS policy of this controller's operations, in place of the router's. It is asked for at
    /// startup.
    fn cors(&self) -> Option<Cors> {
        None
    }

    /// Adds, hides or amends paths of the exported document, after the operations are known.
    fn document_paths(&self, paths: &mut document::Paths<'_>) {}

    /// Amends what this controller's operations on one path say in the exported document.
    fn document_operations(&self, operations: &mut document::Operations<'_>) {}

    /// Adds components to the exported document.
    fn document_components(&self, components: &mut document::Components) {}

    /// Reports startup errors of a hand-written controller's own.
    #[doc(hidden)]
    fn __inspect(&self, placement: &mut Placement<'_>) {}
}

impl<C: ResourceController> Hooks for C {
    fn did_add_to_channel(&self) {
        ResourceController::did_add_to_channel(self);
    }

    fn will_process_at_once(&self, request: &mut Request) -> Option<Result<Outcome>> {
        fn size_of_future<A, B, F>(_: impl FnOnce(A, B) -> F) -> usize {
            size_of::<F>()
        }
        // A future of no size has no state, so nothing is lost if it turns out to wait after all.
        if size_of_future(<C as ResourceController>::will_process_request) != 0 {
            return None;
        }
        let hook = pin!(ResourceController::will_process_request(self, request));
        match hook.poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => Some(outcome),
            Poll::Pending => None,
        }
    }

    fn will_process_request<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>> {
        Box::pin(ResourceController::will_process_request(self, request))
    }

    fn will_decode_request_body(&self, request: &mut Request) -> Result<()> {
        ResourceController::will_decode_request_body(self, request)
    }

    fn did_decode_request_body(&self, request: &mut Request, body: &dyn Any) -> Result<()> {
        ResourceController::did_decode_request_body(self, request, body)
    }

    fn will_send_response(&self, request: &Request, response: &mut Response) {
        ResourceController::will_send_response(self, request, response);
    }

    fn handle_error<'a>(&'a self, request: &'a Request, error: Error) -> BoxFuture<'a, Response> {
        Box::pin(ResourceController::handle_error(self, request, error))
    }

    fn cors(&self) -> Option<Cors> {
        ResourceController::cors(self)
    }

    fn document_paths(&self, paths: &mut document::Paths<'_>) {
        ResourceController::document_paths(self, paths);
    }

    fn document_operations(&self, operations: &mut document::Operations<'_>) {
        ResourceController::document_operations(self, operations);
    }

    fn document_components(&self, components: &mut document::Components) {
        ResourceController::document_components(self, components);
    }

    fn inspect(&self, placement: &mut Placement<'_>) {
        self.__inspect(placement);
    }
}
