//! Code that the released generator wrote compiles with today's runtime, and answers as it did.

#![allow(clippy::unwrap_used, clippy::panic)]

mod coverage;
mod entities;
mod export;
mod models;
mod operations;
mod tour;
mod unchanged;

/// The modules are private, as in an application, and may draw no warning there.
#[rustfmt::skip]
#[deny(warnings)]
mod generated {
    pub mod entities;
    #[allow(clippy::module_inception, reason = "the outer name is ours")]
    pub mod models;
    pub mod operations;
    pub mod tour;
}

use std::path::PathBuf;

use specus::serde_json::Value;
use specus::{TestRequest, TestResponse};

/// The files below a folder of this suite, by their paths from the package's root.
fn files(folder: impl Into<PathBuf>) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder.into()).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(path) } else { vec![path] }).collect()
}

/// What a mock says that it bound.
async fn echo(request: TestRequest) -> Value {
    let response = request.header("Prefer", "echo").await;
    assert_eq!(response.status(), 200, "{}", response.text());
    response.value()
}

/// The name or the pointer of the first fault of a 400.
#[track_caller]
fn blamed(response: &TestResponse) -> String {
    assert_eq!(response.status(), 400, "{}", response.text());
    let fault = &response.value()["errors"][0];
    ["name", "pointer"].iter().filter_map(|key| fault[key].as_str()).collect()
}
