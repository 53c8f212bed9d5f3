//! An operation's future, with its type erased.

use std::pin::Pin;
use std::task::{Context, Poll};

use pin_project_lite::pin_project;

use specus_core::operation::{ResponseWriter, WriteResponse};

use super::Binder;
use crate::channel::Outcome;
use crate::message::{BoxFuture, Request, Response, Result};

/// An operation under way.
pub type Running<'a> = BoxFuture<'a, Result<Outcome>>;

/// An operation under way, or `None` for a refusal, which the binder explains.
pub type Started<'a> = Option<Running<'a>>;

/// One operation's own dispatch: it binds, and starts the user's function.
pub type Start<C> = for<'a> fn(&'a C, &'a mut Request, &mut Binder<'_>) -> Started<'a>;

/// Boxes the future of a generated operation.
pub fn running<'a, R: WriteResponse>(
    future: impl Future<Output = Result<R>> + Send + 'a,
    binder: &mut Binder<'_>,
) -> Option<Running<'a>> {
    mapped(future, binder, |result, writer| match result {
        Ok(responses) => Ok(Outcome::Respond(Response::of_outgoing(responses.write(writer)))),
        Err(error) => Err(error),
    })
}

pub(super) fn mapped<'a, F: Future + Send + 'a>(
    future: F,
    binder: &mut Binder<'_>,
    reply: fn(F::Output, ResponseWriter) -> Result<Outcome>,
) -> Option<Running<'a>> {
    Some(Box::pin(Mapped { future, writer: binder.writer.take(), reply }))
}

pin_project! {
    /// An `async` block would hold the operation's future twice, and cost the compiler more.
    struct Mapped<F: Future> {
        #[pin]
        future: F,
        writer: ResponseWriter,
        reply: fn(F::Output, ResponseWriter) -> Result<Outcome>,
    }
}

impl<F: Future> Future for Mapped<F> {
    type Output = Result<Outcome>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        match this.future.poll(context) {
            Poll::Ready(output) => Poll::Ready((this.reply)(output, this.writer.take())),
            Poll::Pending => Poll::Pending,
        }
    }
}
