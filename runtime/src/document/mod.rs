//! The parts of the [export](crate::Router::openapi): its settings, and what the `document_*` hooks work on.

// These lie below the controllers, whose hooks name them. `export`, which lies above the router, runs
// those hooks and makes the document.

mod components;
pub(crate) mod marks;
pub(crate) mod openapi;
mod operation;
mod paths;
mod settings;

pub use components::Components;
#[cfg(feature = "openapiv3")]
pub use openapi::ConversionError;
pub use operation::Operation;
pub(crate) use operation::SCOPES;
pub use paths::{Operations, Paths};
pub(crate) use paths::{Path, variables};
pub use settings::Settings;
