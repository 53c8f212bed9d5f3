//! Generated controllers, whose operations the router finds by template and method.

mod endpoint;
mod selection;

#[cfg(feature = "mock")]
pub(crate) use endpoint::endpoints;
pub use endpoint::routes;
