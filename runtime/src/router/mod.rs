//! The router: what is linked and mounted, and how a request finds it.

mod app;
mod builder;
mod limits;
pub(crate) mod pattern;
mod refusals;
mod routes;
mod segment;
mod service;
mod settings;
mod start;
mod tree;

pub(crate) use app::{App, Connection, Position, Target};
pub use builder::Router;
pub(crate) use builder::{Entry, Plan};
pub use limits::Limits;
pub(crate) use pattern::Form;
pub use routes::Routes;
pub(crate) use settings::Settings;
pub use start::StartupError;
