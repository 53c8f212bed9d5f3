//! The OpenAPI document of what is mounted.

mod api;
mod hooks;
mod operation;
mod outline;
pub(crate) mod tree;

pub use api::Api;
pub use hooks::{Components, Operations, Paths};
pub use operation::Operation;
pub(crate) use outline::{Documented, Entry, Form, Outline, Settings, Source, Variable};
