//! A response's stream, which goes on after its controller has returned.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};
use tracing::Span;

use specus_core::{BoxError, ByteStream};

use crate::message::{Error, Request};

/// Has the stream run inside the request's span, and its failure or panic logged. The error is passed
/// on, which makes the server cut the response off.
pub(super) fn watch(request: &Request, response: &mut http::Response<ByteStream>) {
    let stream = std::mem::replace(response.body_mut(), ByteStream::empty());
    let watched = Watched { stream, span: Span::current(), route: request.route().map(Box::from) };
    *response.body_mut() = ByteStream::from_unpin_body(watched);
}

struct Watched {
    stream: ByteStream,
    span: Span,
    route: Option<Box<str>>,
}

impl Body for Watched {
    type Data = Bytes;
    type Error = BoxError;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, BoxError>>> {
        let Self { stream, span, route } = self.get_mut();
        let _inside = span.enter();
        let cause = match catch_unwind(AssertUnwindSafe(|| Pin::new(stream).poll_frame(context))) {
            Ok(Poll::Ready(Some(Err(error)))) => Error::from(error),
            Ok(polled) => return polled.map_err(Into::into),
            Err(panic) => Error::panic(&*panic),
        };
        let error = cause.with_causes();
        tracing::error!(target: "specus::request", route = route.as_deref(), error, "a response was cut off");
        Poll::Ready(Some(Err(error.into())))
    }

    fn is_end_stream(&self) -> bool {
        self.stream.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        Body::size_hint(&self.stream)
    }
}
