//! The runtime, tested through its public interface.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

// Models
mod models;

// Channels, routing and serving
mod chains;
mod logs;
mod middleware;
mod routing;
mod serving;
mod shortcuts;

// Operations
mod operations;

// Bodies
mod bodies;

// The export
mod export;
#[cfg(feature = "mock")]
mod mock;
