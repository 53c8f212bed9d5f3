//! The manual.

#[doc = include_str!("../guides/bodies.md")]
pub mod bodies {}

// Its examples need generated code, so `specus-tests` runs them.
#[cfg_attr(not(doctest), doc = include_str!("../guides/client.md"))]
pub mod client {}

#[doc = include_str!("../guides/controllers.md")]
pub mod controllers {}

#[doc = include_str!("../guides/deployment.md")]
pub mod deployment {}

#[doc = include_str!("../guides/export.md")]
pub mod export {}

#[doc = include_str!("../guides/mock.md")]
pub mod mock {}

#[doc = include_str!("../guides/models.md")]
pub mod models {}

#[doc = include_str!("../guides/operating.md")]
pub mod operating {}

#[doc = include_str!("../guides/resources.md")]
pub mod resources {}

#[doc = include_str!("../guides/security.md")]
pub mod security {}

#[doc = include_str!("../guides/testing.md")]
pub mod testing {}
