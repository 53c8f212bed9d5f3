//! Generated controllers, whose operations the router finds by template and method.

mod affinity;
mod declaration;
mod endpoint;
#[cfg(feature = "mock")]
mod mock;

pub(crate) use declaration::Declared;
pub use declaration::{ControllerDeclaration, OperationDeclaration};
pub use endpoint::routes;
