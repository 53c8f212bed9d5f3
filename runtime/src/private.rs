//! What the macros expand to. Nothing here is stable.

// Models
pub use crate::macros::has_feature;
pub use crate::model::expansion as model;

// Channels, routing and serving
pub use crate::channel::{Offer, Placement};

// Operations

// Bodies

// The export
