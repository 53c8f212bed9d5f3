//! The shop in a router that also holds GitHub's whole API.
#![allow(unused_variables, reason = "the stubs ignore their input")]

use specus::{Error, Request, ResourceController, Result};

mod api {
    include!(concat!(env!("OUT_DIR"), "/api.rs"));
}

struct Unwritten;

impl ResourceController for Unwritten {}

include!(concat!(env!("OUT_DIR"), "/stubs.rs"));

fn main() -> std::process::ExitCode {
    shop::run(api::router(Unwritten))
}
