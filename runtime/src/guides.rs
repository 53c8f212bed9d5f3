//! The manual.

#[doc = include_str!("../guides/bodies.md")]
pub mod bodies {}

#[cfg_attr(all(feature = "client", feature = "full"), doc = include_str!("../guides/client.md"))]
#[cfg_attr(not(all(feature = "client", feature = "full")), doc = "This guide needs the features `client` and `full`.")]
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

#[doc = include_str!("../guides/resources.md")]
pub mod resources {}

#[doc = include_str!("../guides/security.md")]
pub mod security {}

#[doc = include_str!("../guides/testing.md")]
pub mod testing {}
