//! The code that is generated from `specs/`, for the tests beside it. Its modules are private, as in an
//! application, where generated code must draw no warning either.

/// A document, and the mock server that was generated from it.
pub struct Document {
    /// Its name as a module.
    pub name: &'static str,
    /// Its file.
    pub path: &'static str,
    /// Its mock server.
    pub mock: fn() -> specus::Router,
}

include!(concat!(env!("OUT_DIR"), "/documents.rs"));
