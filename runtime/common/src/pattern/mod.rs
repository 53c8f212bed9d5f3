//! The ECMA-262 patterns of JSON Schema: the one reader of them, and the engine that matches and compares them.
//!
//! [`parse`] finds every fault that a pattern can have, its size included, and compiling what it gives
//! cannot fail. So the generator and the macros know of all that the runtime could not use.
//!
//! A pattern is read by code points, as with the `u` flag, and with the leniencies of Annex B, such as
//! `[\w-.]` and a stray `{`. Syntax of Java, PCRE and POSIX that ECMA-262 would misread or refuse is read
//! as its author meant, and reported.

mod class;
#[cfg(feature = "matching")]
mod engine;
mod parse;
mod set;
mod syntax;

#[cfg(feature = "matching")]
pub use engine::{Exhausted, Regex, Search, search};
pub use parse::parse;
pub use set::Set;
pub use syntax::{Anchor, Node, Repeat, Syntax};
