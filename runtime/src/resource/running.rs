//! An operation's future, with its type erased.

use std::pin::Pin;
use std::task::{Context, Poll};

use pin_project_lite::pin_project;

use specus_core::operation::ResponseWriter;

use super::Binder;
use crate::channel::{OperationFuture, Outcome, Running};
use crate::message::{Request, Result};

/// An operation under way, or `None` for a refusal, which the binder explains.
pub type Started<'a> = Option<Running<'a>>;

/// One operation's own dispatch: it binds, and starts the user's function.
pub type Start<C> = for<'a> fn(&'a C, &'a mut Request, &mut Binder<'_>) -> Started<'a>;

/// Takes the future of a generated operation. It is not generic, since each operation would have its own copy.
#[inline]
pub fn running<'a>(future: Box<dyn OperationFuture + 'a>, binder: &mut Binder<'_>) -> Started<'a> {
    Some(Running::of_operation(future, binder.writer.take()))
}

/// Takes that of a hand-written one, whose answer can be of many types.
pub(super) fn mapped<'a, F: Future + Send + 'a>(
    future: F,
    binder: &mut Binder<'_>,
    reply: fn(F::Output, ResponseWriter) -> Result<Outcome>,
) -> Option<Running<'a>> {
    Some(Running::new(Mapped { future, writer: binder.writer.take(), reply }))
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
