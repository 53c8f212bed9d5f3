//! Where to find each subject in the manual, which is the folder `docs` of Specus's repository.
//!
//! To learn Specus, begin with `docs/tutorial/mock.md`.

/// Media types, files, streams and codecs: `docs/reference/bodies.md`.
pub mod bodies {}

/// The typed client: `docs/reference/client.md`.
pub mod client {}

/// Routes, chains and middleware: `docs/reference/router.md`.
pub mod controllers {}

/// Limits on requests: `docs/reference/request-limits.md`.
pub mod deployment {}

/// The document that comes from the code: `docs/reference/export.md`.
pub mod export {}

/// The mock server: `docs/reference/mock.md`.
pub mod mock {}

/// The options of `#[derive(Model)]`: `docs/reference/models.md`.
pub mod models {}

/// Starting and stopping a server: `docs/reference/running.md`.
pub mod operating {}

/// Controllers that you write by hand: `docs/reference/resources.md`.
pub mod resources {}

/// The `Security` trait, and authorizers: `docs/reference/security.md`.
pub mod security {}

/// Tests without a socket: `docs/reference/testing.md`.
pub mod testing {}
