//! The templates from which Specus writes Rust, and the views that fill them.
//!
//! A view holds Rust text that is ready to paste. `specus-cli` makes the views, and parses and formats
//! what they render. This crate has no stable interface.

pub mod application;
pub mod client;
mod items;
mod module;

pub use askama::{Error, Template};
pub use items::{Alias, Attrs, Enum, Field, Fields, Method, Struct, Trait, Variant};
pub use module::{Definitions, Module, Notes, Root, Routes};
