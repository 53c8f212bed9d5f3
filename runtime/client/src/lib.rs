//! What the typed clients of Specus run on, without a server.
//!
//! Depend on it in the place of `specus` for a crate that only calls an API, as
//! `specus gen --client --no-server` writes it. Generated code and the macros name `specus`, so give it
//! that name:
//!
//! ```toml
//! specus = { package = "specus-client", version = "0.1", features = ["full"] }
//! ```
//!
//! It has all of `specus-core`, and [`client`]. Every item here is also in `specus`, at the same path, and
//! `docs/reference/client.md` in the repository describes the client.
//!
//! Calls run on tokio. For `wasm32-unknown-unknown` they go through `fetch`, and there is no tokio.
//!
//! # Features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `full` | All that a generated client can need: the next four |
//! | `charsets` | Text in charsets other than UTF-8 |
//! | `jsonschema` | Keywords that no type can carry, such as `not` and `if` |
//! | `multipart`, `xml` | Those bodies |
//! | `compression` | Asks for responses in gzip |
//! | `opentelemetry` | Sends `traceparent` for spans that `tracing-opentelemetry` records |
//! | `chrono`, `rust_decimal`, `schemars`, `time`, `url` | Those libraries' types as models |

// The layers, lowest first: each uses only `specus-core` and those before it.
mod error;

mod clock;

mod address;

mod transport;

mod credential;

mod retry;

mod declared;

mod settings;

mod exchange;

mod paging;

mod call;

mod session;

mod macros;

pub use specus_core::*;

/// What the methods of a generated `Client` take and give.
pub mod client {
    pub use crate::call::Call;
    pub use crate::credential::{ClientCredentials, Credential, Token};
    pub use crate::error::{Error, ErrorKind, Result};
    pub use crate::paging::Paginator;
    pub use crate::retry::Retries;
    pub use crate::settings::Limits;
    pub use crate::transport::{HttpService, Transport};
}

/// What generated code names, and an application does not.
///
/// It is as stable as the rest, so code that you have generated and checked in keeps compiling.
pub mod generated {
    #[doc(inline)]
    pub use specus_core::generated::*;

    #[doc(inline)]
    pub use crate::__client as client;
    pub use crate::declared::Service;
    pub use crate::paging::Paged;
    pub use crate::session::Session;
}

/// What the macros expand to. Nothing here is stable.
#[doc(hidden)]
pub mod __private {
    pub use specus_core::__private::*;
    pub use tower_layer::Layer;

    pub use crate::error::unsuccessful;

    /// Whether a feature that generated code can need is on. It hides the core's, which knows no client.
    pub const fn has_feature(name: &str) -> bool {
        matches!(name.as_bytes(), b"client") || specus_core::__private::has_feature(name)
    }
}
