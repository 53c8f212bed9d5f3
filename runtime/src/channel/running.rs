//! A link's work on one request, with the type of its future erased.

use std::pin::Pin;
use std::task::{Context, Poll};

use specus_core::operation::{OutgoingResponse, ResponseWriter, WriteResponse};

use super::Outcome;
use crate::message::{BoxFuture, Response, Result};

/// A controller or an operation under way.
pub struct Running<'a>(Work<'a>);

enum Work<'a> {
    Plain(BoxFuture<'a, Result<Outcome>>),
    Operation(Pin<Box<dyn OperationFuture + 'a>>, ResponseWriter),
}

/// The future of a generated operation.
///
/// The user's crate compiles this once for each operation, so it is a trait of that future, and no type around it.
/// The compiler then puts each copy with its own controller, and editing one handler leaves the others' as they are.
pub trait OperationFuture: Send {
    /// Polls it, and writes its answer.
    fn step(self: Pin<&mut Self>, context: &mut Context<'_>, writer: ResponseWriter) -> Step;
}

/// What polling an operation has come to.
pub enum Step {
    /// The writer comes back. Were it only lent, there would be code to drop each type of answer.
    Pending(ResponseWriter),
    /// The answer.
    Ready(Result<OutgoingResponse>),
}

impl<F: Future<Output = Result<R>> + Send, R: WriteResponse> OperationFuture for F {
    fn step(self: Pin<&mut Self>, context: &mut Context<'_>, writer: ResponseWriter) -> Step {
        match self.poll(context) {
            Poll::Ready(Ok(responses)) => Step::Ready(Ok(responses.write(writer))),
            Poll::Ready(Err(error)) => Step::Ready(Err(error)),
            Poll::Pending => Step::Pending(writer),
        }
    }
}

impl<'a> Running<'a> {
    pub(crate) fn new(future: impl Future<Output = Result<Outcome>> + Send + 'a) -> Self {
        Self(Work::Plain(Box::pin(future)))
    }

    #[inline]
    pub(crate) fn of_operation(future: Box<dyn OperationFuture + 'a>, writer: ResponseWriter) -> Self {
        Self(Work::Operation(Box::into_pin(future), writer))
    }
}

impl Future for Running<'_> {
    type Output = Result<Outcome>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        match &mut self.get_mut().0 {
            Work::Plain(future) => future.as_mut().poll(context),
            Work::Operation(future, writer) => match future.as_mut().step(context, writer.take()) {
                Step::Ready(answer) => {
                    Poll::Ready(answer.map(|it| Outcome::Respond(Response::of_outgoing(it))))
                }
                Step::Pending(back) => {
                    *writer = back;
                    Poll::Pending
                }
            },
        }
    }
}
