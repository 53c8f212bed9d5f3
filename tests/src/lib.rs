//! The code that is generated from `specs/`, for the tests beside it. Its modules are private, as in an
//! application, where generated code must draw no warning either.

/// A document, and the mock server that was generated from it.
pub struct Document {
    /// Its name as a module.
    pub name: &'static str,
    /// Its file.
    pub path: &'static str,
    /// The edition in which it was generated.
    pub edition: u32,
    /// Its mock server.
    pub mock: fn() -> specus::Router,
    /// Its relay, with a client that sends by this transport.
    pub relay: fn(specus::client::Transport) -> specus::Router,
}

/// The client and the server of `specs/shop.yaml`.
#[allow(missing_docs)]
pub mod shop {
    specus::include_api!("shop");
}

include!(concat!(env!("OUT_DIR"), "/documents.rs"));
