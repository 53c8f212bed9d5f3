//! What the Specus generator, macros and runtime must agree on. It has no stable interface: depend on
//! `specus` or `specus-cli`.
//!
//! It is the lowest layer, and knows neither Rust syntax nor HTTP. The macros write a [`declaration`], the
//! runtime reads it through the same types, and both the runtime and the generator [`describe`] it as
//! OpenAPI by the same functions.

pub mod applicator;
#[cfg(feature = "casing")]
pub mod casing;
pub mod declaration;
pub mod describe;
pub mod format;
pub mod json;
pub mod notes;
#[cfg(feature = "openapi")]
pub mod openapi;
pub mod pattern;
pub mod pointer;
mod scan;
pub mod status;
mod token;

pub use json::{Json, Kinds, Number, Object};
pub use token::is_token;
