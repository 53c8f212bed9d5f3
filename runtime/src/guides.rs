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
#[doc = include_str!("../guides/resources.md")]
pub mod resources {}

#[doc = include_str!("../guides/security.md")]
pub mod security {}

// Bodies
#[doc = include_str!("../guides/bodies.md")]
pub mod bodies {}

// The export
#[doc = include_str!("../guides/export.md")]
pub mod export {}
#[doc = include_str!("../guides/mock.md")]
pub mod mock {}
