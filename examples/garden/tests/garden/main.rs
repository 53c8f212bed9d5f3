//! The garden, through its typed client.
#![allow(clippy::unwrap_used, clippy::panic)]

mod operations;
mod process;
