//! A request's body as hyper delivers it.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use bytes::Bytes;
use http_body::{Body, Frame, SizeHint};
use hyper::body::Incoming;

/// Takes over the bodies that are dropped before their end. It is boxed so that a pointer to it is thin.
pub(super) type OnUnread = Box<dyn Fn(Incoming) + Send + Sync>;

/// Goes back to the server if it is dropped before its end, since the client is then still sending it.
pub(super) struct Upload {
    /// `None` once it has ended.
    body: Option<Incoming>,
    on_unread: Arc<OnUnread>,
}

impl Upload {
    #[inline]
    pub(super) fn new(body: Incoming, on_unread: Arc<OnUnread>) -> Self {
        Self { body: Some(body), on_unread }
    }
}

impl Body for Upload {
    type Data = Bytes;
    type Error = hyper::Error;

    #[inline]
    fn size_hint(&self) -> SizeHint {
        self.body.as_ref().map_or(SizeHint::with_exact(0), Body::size_hint)
    }

    #[inline]
    fn is_end_stream(&self) -> bool {
        self.body.as_ref().is_none_or(Body::is_end_stream)
    }

    #[inline]
    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<hyper::Result<Frame<Bytes>>>> {
        let Some(body) = &mut self.body else { return Poll::Ready(None) };
        let frame = ready!(Pin::new(body).poll_frame(context));
        if !matches!(frame, Some(Ok(_))) {
            self.body = None;
        }
        Poll::Ready(frame)
    }
}

impl Drop for Upload {
    fn drop(&mut self) {
        if !self.is_end_stream()
            && let Some(body) = self.body.take()
        {
            (self.on_unread)(body);
        }
    }
}
