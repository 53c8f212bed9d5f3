//! The Specus generator: an OpenAPI document in; controller traits, typed bindings and dispatch out.
//!
//! A build script calls [`build`], or a [`Generator`] for more than the package's settings. The command `specus`
//! and those settings are described in the repository's manual, in `docs/reference/command.md`.
#![cfg_attr(not(feature = "command"), allow(dead_code, reason = "the command uses it"))]

// A run is `load`, `lower` and `emit`, which `pipeline` calls in turn. No modules use each other in a circle:
// each uses only those of the rows above its own.
//
//   budget, edition, error, options, parallel, text, tree   Small tools and options
//   api, report                            The lowered API; diagnostics
//   emit, findings, instant, load          From the API to Rust, or to declarations in memory; reports for programs;
//                                          from files to a document
//   diff, lower, output, recursion_limit   Work on the document, and on the files that are written
//   lint                                   The mistakes that no stage trips over
//   pipeline, settings                     The stages in their order; where options come from
//   commands, generator                    The command; the interface of a build script
mod api;
mod budget;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod commands;
#[cfg(feature = "command")]
mod diff;
mod edition;
mod emit;
mod error;
#[cfg(feature = "command")]
mod findings;
mod generator;
#[cfg(feature = "command")]
mod instant;
mod lint;
mod load;
mod lower;
mod options;
mod output;
mod parallel;
mod pipeline;
mod recursion_limit;
mod report;
mod settings;
mod text;
mod tree;

pub use error::{Error, Result};
pub use generator::{Generated, Generator, build, generate};
pub use options::GroupBy;
