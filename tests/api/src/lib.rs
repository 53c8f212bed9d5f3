//! The released public API, as code that uses all of it. Where this does not compile, the line that fails
//! shows what a user could write against the release, and no longer can. `README.md` has the rest.

#![allow(warnings, reason = "the claims are only compiled, and were not written for reading")]

#[cfg(feature = "specus-cli")]
#[rustfmt::skip]
mod cli;
#[cfg(feature = "specus")]
#[rustfmt::skip]
mod runtime;
#[cfg(feature = "all-features")]
#[rustfmt::skip]
mod store;
