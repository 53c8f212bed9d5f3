//! The Specus generator: an OpenAPI document in; controller traits, typed bindings and dispatch out.
//!
//! In a build script, [`generate`] is all that most crates need, and [`Generator`] has the options:
//!
//! ```no_run
//! fn main() -> specus_cli::Result<()> {
//!     specus_cli::generate("openapi.yaml")
//! }
//! ```
//!
//! The crate then includes the code with `mod api { specus::include_api!(); }`. Turn off the default
//! feature, `command`, to leave out what only the `specus` command needs.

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
mod pipeline;
mod report;

pub use error::{Error, Result};
pub use generator::{Generated, Generator, generate};
pub use options::GroupBy;
