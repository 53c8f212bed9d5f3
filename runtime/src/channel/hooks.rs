//! The hooks of any controller, with its type erased.

use std::any::Any;

use super::{Cors, Outcome, Placement};
use crate::document;
use crate::message::{BoxFuture, Error, Request, Response, Result};

/// The one object-safe form of the hooks of `Controller` and `ResourceController`, whose methods it mirrors.
///
/// Those two stay apart, since a supertrait for the hooks would cost every controller a second `impl`.
#[expect(missing_docs, reason = "they are those of `ResourceController`")]
#[expect(unused_variables, reason = "the defaults ignore what an implementation is given")]
pub trait Hooks: Send + Sync {
    fn did_add_to_channel(&self) {}

    /// The outcome of `will_process_request`, if it needs neither a box nor waiting, as by default.
    fn will_process_at_once(&self, request: &mut Request) -> Option<Result<Outcome>> {
        Some(Ok(Outcome::Pass))
    }

    fn will_process_request<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>> {
        Box::pin(std::future::ready(Ok(Outcome::Pass)))
    }

    fn will_decode_request_body(&self, request: &mut Request) -> Result<()> {
        Ok(())
    }

    fn did_decode_request_body(&self, request: &mut Request, body: &dyn Any) -> Result<()> {
        Ok(())
    }

    fn will_send_response(&self, request: &Request, response: &mut Response) {}

    fn handle_error<'a>(&'a self, request: &'a Request, error: Error) -> BoxFuture<'a, Response> {
        Box::pin(async move { error.into_response(request) })
    }

    fn cors(&self) -> Option<Cors> {
        None
    }

    fn document_paths(&self, paths: &mut document::Paths<'_>) {}

    fn document_operations(&self, operations: &mut document::Operations<'_>) {}

    fn document_components(&self, components: &mut document::Components) {}

    fn inspect(&self, placement: &mut Placement<'_>) {}
}

/// The hooks of a controller that has none.
pub(crate) struct NoHooks;

impl Hooks for NoHooks {}
