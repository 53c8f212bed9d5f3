//! The OpenAPI document of what is mounted.

mod api;

pub use api::Api;
