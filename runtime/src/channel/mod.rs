//! Controllers, the chains that they are linked into, and a request's way along one.

mod chain;
mod controller;
mod function;
mod handler;
mod layer;
mod placement;
mod send;
mod stream;
mod trace;
mod walk;

pub use chain::Chain;
pub use controller::{Controller, Outcome, Recyclable};
pub(crate) use handler::{BoxFuture, Endpoint, Handler};
pub use layer::Next;
pub use placement::{Offer, Placement};
pub(crate) use send::last_resort;
pub(crate) use trace::is_traced;
pub(crate) use walk::answer;
