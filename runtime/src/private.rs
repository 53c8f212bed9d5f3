//! What the macros expand to. Nothing here is stable.

// Models
pub use crate::macros::has_feature;
pub use crate::model::expansion as model;

// Channels, routing and serving

// Operations

// Bodies

// The export
