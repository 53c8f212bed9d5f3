//! The runtime, tested through its public interface.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod bodies;
mod chains;
mod export;
mod logs;
mod middleware;
#[cfg(feature = "mock")]
mod mock;
mod models;
mod operating;
mod operations;
mod routing;
mod serving;
mod shortcuts;
