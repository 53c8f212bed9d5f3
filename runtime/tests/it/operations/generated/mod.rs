//! Controllers that are declared as the generator declares them.

mod api;
#[cfg(feature = "mock")]
mod mock;
mod security;
mod serving;
mod shop;
