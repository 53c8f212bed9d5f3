//! Credentials: finding them in a request, and holding them against a generated operation's requirements.
//!
//! The core says which schemes an operation asks for. This module asks the user's `Security` trait about
//! them, and uses only `message`.

mod caller;
mod check;
pub(crate) mod credentials;
mod scheme;

pub use caller::Caller;
pub use check::{Check, Checking, checking};
pub(crate) use check::{Guard, check};
pub use credentials::{ApiKey, Basic};
pub use scheme::Credentials;
