//! The OpenAPI document of what is mounted.
//!
//! Each generated API first becomes an [`api_document`] of its own. The chains' `document_*` [`hooks`] then
//! run, and [`assemble`] makes one document of those and of what was written by hand. It reads a router's
//! setup, and nothing below it knows of it.

mod api;
mod api_document;
mod assemble;
mod base_path;
mod clashes;
mod handwritten;
mod hooks;
mod merge;
#[cfg(feature = "docs-page")]
mod page;
mod path_parameters;
mod schemes;
mod shared;
mod skeleton;

pub use api::Api;
#[cfg(feature = "mock")]
pub(crate) use api_document::ApiDocument;
pub(crate) use base_path::move_to_base_path;
pub(crate) use clashes::clashes;
#[cfg(feature = "mock")]
pub(crate) use skeleton::members;
