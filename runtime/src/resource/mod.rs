//! Resource controllers: operations, chosen by method and path, whose input is bound for them.
//!
//! Generated and hand-written operations differ in how they are declared and chosen. From there on,
//! one dispatcher serves both.

mod dispatch;
pub(crate) mod generated;
mod hooks;
mod plan;
mod running;
pub(crate) mod written;

pub use generated::ControllerDeclaration;
pub(crate) use generated::Declared;
pub use hooks::{Hooks, ResourceController};
pub(crate) use plan::Plan;
pub use running::{Running, Start, Started, running};
