//! What the Specus generator and runtime share. It has no stable interface: depend on `specus` or
//! `specus-cli`.

pub mod applicator;
#[cfg(feature = "casing")]
pub mod casing;
#[cfg(feature = "json")]
pub mod derive;
#[cfg(feature = "json")]
mod json;
#[cfg(feature = "json")]
pub mod notes;
pub mod pattern;
pub mod pointer;
pub mod status;
mod token;

#[cfg(feature = "json")]
pub use json::{Json, Number, Object};
pub use token::is_token;
