//! A request's body as hyper delivers it.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use bytes::Bytes;
use http_body::{Body, Frame};
use hyper::body::Incoming;

/// Takes over the bodies that are dropped before their end. It is boxed so that a pointer to it is thin.
pub(crate) type OnUnread = Box<dyn Fn(Incoming) + Send + Sync>;

/// Goes back to the server if it is dropped before its end, since the client is then still sending it.
pub(super) struct Upload {
    /// `None` once it has ended.
    body: Option<Incoming>,
    on_unread: Option<Arc<OnUnread>>,
}

impl Upload {
    #[inline]
    pub(super) fn new(body: Incoming, on_unread: Option<Arc<OnUnread>>) -> Self {
        Self { body: Some(body), on_unread }
    }

    #[inline]
    pub(super) fn length(&self) -> Option<u64> {
        self.body.as_ref().map_or(Some(0), |body| body.size_hint().exact())
    }

    #[inline]
    pub(super) fn has_ended(&self) -> bool {
        self.body.as_ref().is_none_or(Body::is_end_stream)
    }

    #[inline]
    pub(super) fn poll_frame(
        &mut self,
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
        if !self.has_ended()
            && let (Some(body), Some(on_unread)) = (self.body.take(), &self.on_unread)
        {
            on_unread(body);
        }
    }
}
