//! The manual.

// Models
#[doc = include_str!("../guides/models.md")]
pub mod models {}

// Channels, routing and serving

// Operations

// Bodies

// The export
