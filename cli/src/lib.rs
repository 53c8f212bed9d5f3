//! The Specus generator: an OpenAPI document in; controller traits, typed bindings and dispatch out.
//!
#![doc = include_str!("../guides/command.md")]
#![cfg_attr(not(feature = "command"), allow(dead_code, reason = "the command uses it"))]

mod api;
mod budget;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod commands;
#[cfg(feature = "command")]
mod diff;
mod emit;
mod error;
mod generator;
mod load;
mod lower;
mod options;
mod output;
mod parallel;
mod pipeline;
mod recursion_limit;
mod report;
mod text;
mod tree;

pub use error::{Error, Result};
pub use generator::{Generated, Generator, generate};
pub use options::GroupBy;
