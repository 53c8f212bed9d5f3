//! The core alone, under the name that generated code gives it: what is written is read back the same.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests may panic too")]

extern crate specus_core as specus;

mod bodies;
mod checking;
mod parameters;
mod responses;
#[cfg(feature = "sample")]
mod sampler;
mod spellings;
mod support;
mod tolerance;
#[cfg(feature = "jsonschema")]
mod validator;
