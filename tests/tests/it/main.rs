//! From a document to a running server and back.

#![allow(clippy::unwrap_used, clippy::panic)]

mod cases;
mod client;
mod edited;
mod edition_two;
mod golden;
mod instant;
mod large;
mod lean;
mod libraries;
mod no_server;
mod oracle;
mod own_types;
mod round_trip;

#[path = "../../golden/tour.rs"]
mod tour;

use specus_common::Json;

fn read(path: impl AsRef<std::path::Path>) -> Json {
    serde_yaml::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}
