//! The OpenAPI document of what is mounted.
//!
//! Each generated API becomes a [`draft`] of its own document. A [`survey`] then runs the chains'
//! `document_*` hooks, and [`assemble`] makes one document of the drafts and of what was written by hand.

mod api;
mod assemble;
mod clashes;
mod components;
mod draft;
mod head;
mod homes;
mod hooks;
mod merge;
mod openapi;
mod operation;
#[cfg(feature = "docs-page")]
mod page;
mod prune;
mod rename;
mod settings;
mod survey;
pub(crate) mod tree;
pub(crate) mod version;
pub(crate) mod walk;
mod written;

pub use api::Api;
pub(crate) use clashes::clashes;
pub use components::Components;
pub use hooks::{Operations, Paths};
#[cfg(feature = "openapiv3")]
pub use openapi::ConversionError;
pub use openapi::OpenApi;
pub use operation::Operation;
#[cfg(feature = "docs-page")]
pub(crate) use page::Published;
pub use settings::Settings;
pub use version::OpenApiVersion;
