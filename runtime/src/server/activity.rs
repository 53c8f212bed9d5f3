//! What one connection is doing: noted by those who do it, and read by its watchdog.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// Plain loads and stores are enough for these, since the watchdog looks again and again.
#[derive(Default)]
pub(super) struct Activity {
    /// Bytes of responses that have left, wrapping around.
    sent: AtomicUsize,
    /// Whether a request has begun since the watchdog last looked.
    pub(super) requested: Flag,
    /// Whether part of a request's head has come, and the rest has not.
    pub(super) in_head: Flag,
    /// Whether the last write had to wait for the client.
    pub(super) blocked: Flag,
    pub(super) http2: Flag,
    /// Whether the server is shutting down, so that the next response is the last.
    pub(super) closing: Flag,
}

impl Activity {
    /// Only the connection's own task writes, so no count is lost.
    #[inline]
    pub(super) fn note_sent(&self, bytes: usize) {
        self.sent.store(self.sent().wrapping_add(bytes), Relaxed);
    }

    #[inline]
    pub(super) fn sent(&self) -> usize {
        self.sent.load(Relaxed)
    }
}

#[derive(Default)]
pub(super) struct Flag(AtomicBool);

impl Flag {
    #[inline]
    pub(super) fn get(&self) -> bool {
        self.0.load(Relaxed)
    }

    #[inline]
    pub(super) fn set(&self, value: bool) {
        self.0.store(value, Relaxed);
    }

    pub(super) fn take(&self) -> bool {
        self.0.swap(false, Relaxed)
    }
}

/// Each HTTP/2 response holds a clone until all of it has left. Flow control can hold it back while the
/// socket has room, so the stream alone does not show that the client is being waited for.
#[derive(Clone)]
#[expect(clippy::redundant_allocation, reason = "the outer count is of responses alone")]
pub(super) struct Unsent(Arc<Arc<Activity>>);

impl Unsent {
    pub(super) fn new(activity: Arc<Activity>) -> Self {
        Self(Arc::new(activity))
    }

    pub(super) fn note_sent(&self, bytes: usize) {
        self.0.note_sent(bytes);
    }

    pub(super) fn is_held(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }
}
