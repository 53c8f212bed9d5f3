//! The mock server: what it answers once a request has been bound as a real server binds it.
//!
//! It stands in for the controllers of a generated API, and takes its answers from the exported document.

mod body;
mod builder;
mod choice;
mod contract;
mod controller;
mod prefer;
mod responder;

pub use builder::Mock;
use prefer::prefers;
use responder::Responder;
