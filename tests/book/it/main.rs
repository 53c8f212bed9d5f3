//! The manual's code, with a module for each page, and the checks of its links.

#![allow(clippy::panic, clippy::unwrap_used)]

mod curl;
mod links;
mod session;
mod shown;

include!(concat!(env!("OUT_DIR"), "/pages.rs"));
