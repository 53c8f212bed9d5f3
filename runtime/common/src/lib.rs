//! What the Specus generator and runtime share. It has no stable interface: depend on `specus` or
//! `specus-cli`.

mod json;
pub mod notes;
pub mod pattern;
pub mod pointer;

pub use json::{Json, Number, Object};
