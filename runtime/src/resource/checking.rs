//! Holds the error of an operation against the statuses that its document declares.

use specus_core::BodyError;
use specus_core::operation::Outputs;

use crate::channel::Hooks;
use crate::message::{Error, OperationInfo, Request};

/// What any operation may answer: it has failed, it is yet to be written, or something that it needs is away.
const ALWAYS_ALLOWED: [u16; 3] = [500, 501, 503];

/// The error as its response, or else an error that says what is wrong with that.
pub(super) async fn checked_error(
    error: Error,
    outputs: &Outputs,
    hooks: &dyn Hooks,
    request: &Request,
) -> Error {
    // A hand-written operation has no document to break, and a streamed body's refusal is the runtime's own.
    let is_checked = (request.settings().check_errors || error.is_derived())
        && request.operation().is_some_and(OperationInfo::is_generated)
        && (error.is_derived() || error.downcast_ref::<BodyError>().is_none());
    if !is_checked {
        return error;
    }
    let cause = error.with_causes();
    let response = match error.known_response(request) {
        Ok(response) => response,
        Err(error) => hooks.handle_error(request, error).await,
    };
    let status = response.status();
    if ALWAYS_ALLOWED.contains(&status.as_u16())
        || outputs.variants().iter().any(|it| it.covers(status).is_some())
    {
        return response.into();
    }
    format!("the operation declares no status {}, which its error stands for: {cause}", status.as_u16())
        .into()
}
