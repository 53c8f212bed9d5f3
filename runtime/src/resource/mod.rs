//! Resource controllers: operations, chosen by method and path, whose input is bound for them.
//!
//! Generated and hand-written operations differ in how they are declared and chosen. From there on, one
//! dispatcher serves both: it runs the hooks and security, and has the core read the request and write the
//! response. The router sees the result as an ordinary handler.

mod binder;
mod bindings;
mod checking;
mod controller;
mod dispatch;
pub(crate) mod generated;
pub(crate) mod handwritten;
mod responses;
mod running;

pub use crate::channel::Running;
pub use binder::Binder;
pub use bindings::{Bindings, Group};
pub use controller::ResourceController;
#[cfg(feature = "mock")]
pub(crate) use dispatch::Operations;
pub use responses::Responses;
pub use running::{Start, Started, running};
