//! The security of generated operations: which credentials a request must show, and who showed them.

mod caller;
mod check;
mod scheme;

pub use caller::Caller;
pub(crate) use caller::Identities;
pub use check::{Check, Checking, checking};
pub(crate) use check::{Guard, Requirements};
pub use scheme::{Credentials, Scheme, Schemes, Source};
