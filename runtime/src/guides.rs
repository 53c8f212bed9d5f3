//! The manual.

// Models
#[doc = include_str!("../guides/models.md")]
pub mod models {}

// Channels, routing and serving
#[doc = include_str!("../guides/controllers.md")]
pub mod controllers {}
#[doc = include_str!("../guides/deployment.md")]
pub mod deployment {}

// Operations

// Bodies

// The export
