//! A thin controller runtime on hyper that validates by, and exports, OpenAPI.
//!
//! It serves the traits that `specus-cli` generates from a document, and controllers that you write by
//! hand, in one [`Router`]:
//!
//! ```no_run
//! use specus::{Result, Router};
//!
//! struct Greetings;
//!
//! #[specus::resource]
//! impl Greetings {
//!     /// Greets someone.
//!     #[get(name)]
//!     async fn greet(&self, #[path] name: String) -> Result<String> {
//!         Ok(format!("Hello, {name}"))
//!     }
//! }
//!
//! #[tokio::main]
//! async fn main() -> std::process::ExitCode {
//!     let mut router = Router::new();
//!     router.route("/greetings/:name").link(Greetings);
//!     specus::run(router).await
//! }
//! ```
//!
//! This is the reference of the API. The tutorial and the recipes are in [the manual](guides). Here, begin with
//! [`Router`], [`resource`](macro@resource) or [`Model`](trait@Model).
//!
//! # Features
//!
//! None is on by default. Generated code names those that it needs, in a compile error.
//!
//! | Feature | Adds |
//! |---|---|
//! | `full` | All that generated code can need: the next five |
//! | `charsets` | Text in charsets other than UTF-8 |
//! | `jsonschema` | Keywords that no type can carry, such as `not` and `if` |
//! | `mock` | The mock server |
//! | `multipart`, `xml` | Those bodies |
//! | `client` | The typed client |
//! | `compression`, `tls` | Those ways of serving |
//! | `telemetry` | Request ids, trace context, metrics and JSON logs |
//! | `opentelemetry` | The same, with spans and metrics for OpenTelemetry's exporters |
//! | `docs-page` | An interactive page for the export |
//! | `files` | A controller for static files |
//! | `proxy` | The mock as a proxy that checks a real server |
//! | `openapiv3` | The export as an `openapiv3::OpenAPI` |
//! | `schemars`, `chrono`, `time`, `rust_decimal`, `url` | Other crates' types as models |
//! | `sqlx` | [`DateTime`] as a value in SQL |
//!
//! # Other crates' types
//!
//! Models and messages hold types of the crates that are re-exported below, so generated code needs no
//! dependency but this one. [`Map`] is indexmap's, and streams are futures' `Stream`.

// The macros name `::specus`, also where the runtime uses them itself.
extern crate self as specus;

// The layers, lowest first: each uses only `specus-core` and those before it.
mod message;

pub mod document;

mod channel;

mod security;

mod middleware;

mod router;

mod resource;

mod export;

#[cfg(feature = "mock")]
pub mod mock;

#[cfg(all(feature = "client", feature = "mock"))]
mod relay;

mod server;

mod testing;

pub mod guides;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use channel::{Chain, Controller, Cors, Next, Outcome, Recyclable};
pub use document::openapi::OpenApi;
pub use message::{
    Error, HandlerError, Limits, OperationInfo, PeerCertificates, Rejection, Request, Response, Result,
    Upgraded,
};
#[cfg(feature = "files")]
pub use middleware::FileController;
pub use middleware::{Authorization, Authorizer, Validator};
pub use resource::{Bindings, ResourceController, Responses};
pub use router::{Router, Routes, StartupError};
pub use security::{ApiKey, Basic, Caller};
#[cfg(feature = "client")]
#[doc(inline)]
pub use specus_client::client;
#[doc(inline)]
pub use specus_common::openapi::OpenApiVersion;
#[cfg(feature = "schemars")]
#[doc(inline)]
pub use specus_core::Serde;
#[cfg(any(feature = "client", feature = "telemetry"))]
#[doc(inline)]
pub use specus_core::TraceContext;
#[doc(inline)]
pub use specus_core::body::IncomingBody as RequestBody;
#[doc(inline)]
pub use specus_core::{
    Base64, Base64Url, Body, BodyError, BoxError, ByteStream, Codec, DateTime, Decimal, Event, Events, Fault,
    File, IsoDuration, Items, Location, Loose, Map, Maybe, MediaType, Never, Null, ParseError, Payload,
    SendError, Sender, Text, TimeOfDay, from_json, include_api, to_json,
};
// These two name the traits alone. The derives of the same names follow, with the pages of the manual.
pub use server::{Run, Server, run, run_with, serve};
#[cfg(feature = "tls")]
pub use server::{Tls, TlsError};
#[doc(inline)]
pub use specus_core::{model::Model, operation::Content};
/// Makes a struct's fields [bindings](trait@Bindings). `docs/reference/resources.md` lists the options.
pub use specus_macros::Bindings;
/// Makes an enum a [body](trait@Content) with a variant for each of its forms.
pub use specus_macros::Content;
/// Makes a type an error that `?` answers with a status. `docs/reference/errors.md` lists the options.
pub use specus_macros::HandlerError;
/// Makes a type a [model](trait@Model). `docs/reference/models.md` lists the options.
pub use specus_macros::Model;
/// Lets a [resource](macro@resource) controller bind its own fields. See `docs/reference/resources.md`.
pub use specus_macros::Recyclable;
/// Derives `Debug`, but shows `<redacted>` for each field that is marked `#[redacted]`.
pub use specus_macros::Redacted;
/// Makes an enum an operation's [responses](trait@Responses). `docs/reference/resources.md` lists the options.
pub use specus_macros::Responses;
/// Makes a controller of an `impl` with operations. See `docs/reference/resources.md`.
pub use specus_macros::resource;
/// Only [generated] code uses this. A controller of your own is a [resource](macro@resource).
///
pub use specus_macros::{controller, security};
pub use testing::{TestClient, TestRequest, TestResponse};
#[cfg(feature = "tls")]
#[doc(no_inline)]
pub use tokio_rustls::rustls;
#[doc(no_inline)]
pub use {
    bytes::{self, Bytes},
    http::{self, HeaderMap, Method, StatusCode},
    jiff::{self, civil::Date},
    serde_json::{self, Value},
    uuid::{self, Uuid},
};

/// What generated code names, and an application does not.
///
/// It is as stable as the rest, so code that you have generated and checked in keeps compiling.
pub mod generated {
    #[cfg(feature = "client")]
    #[doc(inline)]
    pub use specus_client::generated::{Paged, Service, Session, client};
    #[doc(inline)]
    pub use specus_core::generated::{ControllerDeclaration, Definitions, require_feature};

    pub use crate::export::Api;
    #[cfg(all(feature = "client", feature = "mock"))]
    pub use crate::relay::Relayed;
}
