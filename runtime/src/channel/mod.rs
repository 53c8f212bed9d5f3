//! Controllers, and the chains that they are linked into.
//!
//! It uses `message`, and `document` for what the `document_*` hooks work on. The router, which lies higher,
//! takes a request along a chain, and sees each link as a [`Handler`].

mod around;
mod chain;
mod controller;
mod cors;
mod function;
mod handler;
mod hooks;
mod layer;
mod placement;
mod running;

pub(crate) use around::HandedBack;
pub use chain::Chain;
pub use controller::{Controller, Outcome, Recyclable};
pub use cors::Cors;
pub(crate) use handler::{Endpoint, Fresh, Handler};
pub use hooks::Hooks;
pub(crate) use hooks::NoHooks;
pub(crate) use layer::Finished;
pub use layer::Next;
pub use placement::{Offer, Placement};
pub use running::{OperationFuture, Running};
