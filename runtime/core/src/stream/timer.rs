//! A timer, where there is a runtime to drive one.

use std::task::{Context, Poll};
use std::time::Duration;

/// Runs from when it is made. Without tokio it never ends, and time limits are the transport's business.
pub(crate) struct Timer {
    #[cfg(feature = "tokio")]
    running: (tokio::time::Instant, std::pin::Pin<Box<tokio::time::Sleep>>),
}

#[cfg(feature = "tokio")]
impl Timer {
    pub(crate) fn after(duration: Duration) -> Self {
        Self { running: (tokio::time::Instant::now(), Box::pin(tokio::time::sleep(duration))) }
    }

    pub(crate) fn poll(&mut self, context: &mut Context<'_>) -> Poll<()> {
        self.running.1.as_mut().poll(context)
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.running.0.elapsed()
    }
}

#[cfg(not(feature = "tokio"))]
impl Timer {
    pub(crate) fn after(_: Duration) -> Self {
        Self {}
    }

    pub(crate) fn poll(&mut self, _: &mut Context<'_>) -> Poll<()> {
        Poll::Pending
    }

    pub(crate) fn elapsed(&self) -> Duration {
        Duration::ZERO
    }
}
