//! The mock server, which answers for an API that nobody has implemented. See `docs/reference/mock.md`.
//!
//! It stands in for the controllers of a generated API. A request is bound as a real server binds it, and the
//! answer comes from the document, from the state, or from a real server behind the proxy.

mod answer;
mod body;
mod builder;
mod choice;
mod contract;
mod controller;
mod identifiers;
mod pairs;
mod prefer;
#[cfg(feature = "proxy")]
mod proxy;
mod responder;
mod state;
mod values;

pub use builder::Mock;
#[cfg(feature = "proxy")]
pub use proxy::{Finding, FindingKind, InvalidUrl, Proxy, Summary, Tally};
pub use state::SeedError;
