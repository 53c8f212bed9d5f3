//! The generator, as the command and a build script use it.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "helpers of tests may panic too")]

mod build_script;
mod check;
mod client;
mod command;
mod diagnostics;
mod diff;
mod entities;
mod export;
mod growth;
mod limits;
mod lowering;
mod mock;
mod mutation;
mod names;
mod new;
mod no_server;
mod only;
mod output;
mod overlay;
mod reading;
mod references;
mod settings;
mod stubs;
mod support;
mod swagger;
mod yaml;
