//! Finds upward imports and circles among a crate's modules, from its source text alone.
//!
//! `tree` reads the modules, `paths` lists the paths that each one writes, `resolve` follows a path to the
//! module that defines its item, `graph` makes dependencies of those, and `rules` judges them.
//!
//! Nothing is compiled, so a dependency that only a method call or a macro's expansion makes is not seen.

mod graph;
mod paths;
mod resolve;
mod rules;
mod tree;

pub use rules::{circles, circles_within, order};
pub use tree::Crate;
