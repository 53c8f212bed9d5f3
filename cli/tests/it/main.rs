//! The generator, as the command and a build script use it.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "helpers of tests may panic too")]

mod support;

// Loading
mod diagnostics;
mod limits;
mod only;
mod overlay;
mod reading;
mod references;
mod swagger;

// Lowering
mod entities;
mod lowering;

// Commands
mod build_script;
mod command;
mod diff;
mod export;
mod mutation;
mod new;
mod output;
