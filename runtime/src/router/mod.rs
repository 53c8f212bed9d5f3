//! The router: what is linked and mounted, how a request finds it, and its way along that chain.
//!
//! `builder` takes down a [`Setup`], and `compile` checks that and makes an [`App`] of it. For each request,
//! `tree` finds the route, `walk` runs its links, and `send` finishes the response. It sees controllers only
//! as the handlers of `channel`, and knows nothing of operations' bindings, the export or sockets.

mod app;
mod auxiliary;
mod builder;
mod compile;
mod guards;
mod health;
mod links;
pub(crate) mod pattern;
mod peers;
mod preflight;
mod refusals;
mod routes;
mod segment;
mod send;
mod span;
mod stream;
#[cfg(feature = "telemetry")]
mod telemetry;
mod trace;
mod tree;
mod walk;

pub(crate) use app::App;
pub use builder::Router;
pub(crate) use builder::{Entry, Setup, Started};
pub use compile::StartupError;
pub(crate) use compile::compile;
pub(crate) use links::Chains;
pub(crate) use pattern::RouteForm;
pub use routes::Routes;
pub(crate) use walk::answer;
