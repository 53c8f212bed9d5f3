//! The runtime, tested through its public interface.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

// Models

// Channels, routing and serving

// Operations

// Bodies

// The export
