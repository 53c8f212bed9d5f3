//! A thin controller runtime on hyper that validates by, and exports, OpenAPI.

// The macros name `::specus`, also where the runtime uses them itself.
extern crate self as specus;

pub mod guides;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

// Models

// Channels, routing and serving

// Operations

// Bodies

// The export
mod export;
pub use export::Api;

/// What a controller's `document_*` hooks work on.
pub mod document {
    pub use crate::export::{Components, Operation, Operations, Paths};
}
