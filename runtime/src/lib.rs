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
//! The [guides] are the manual. Start with [controllers](guides::controllers),
//! [resources](guides::resources) or [models](guides::models).
//!
//! # Features
//!
//! None is on by default. Generated code names those that it needs, in a compile error.
//!
//! | Feature | Adds |
//! |---|---|
//! | `full` | All that generated code can need: the next six |
//! | `charsets` | Text in charsets other than UTF-8 |
//! | `jsonschema` | Keywords that no type can carry, such as `not` and `if` |
//! | `look-around` | Patterns with look-around or back-references |
//! | `mock` | The [mock server](guides::mock) |
//! | `multipart`, `xml` | Those [bodies](guides::bodies) |
//! | `compression`, `tls` | Those ways of [serving](guides::deployment) |
//! | `docs-page` | An interactive page for the [export](guides::export) |
//! | `files` | A controller for static files |
//! | `openapiv3` | The export as an `openapiv3::OpenAPI` |
//! | `schemars` | Serde types as models |

// The macros name `::specus`, also where the runtime uses them itself.
extern crate self as specus;

pub mod guides;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

// Models
mod macros;
mod model;
pub use jiff::civil::Date;
#[cfg(feature = "schemars")]
pub use model::Serde;
pub use model::{
    Base64, DateTime, File, Loose, Map, Maybe, Model, Never, Notes, Null, ParseError, Violation,
};
pub use serde_json::Value;
/// Makes a type a [model](trait@Model). The [guide](guides::models) lists the options.
pub use specus_macros::Model;
pub use uuid::Uuid;
pub use {jiff, serde_json, uuid};

// Channels, routing and serving
mod channel;
mod message;
mod middleware;
mod router;
mod server;
mod testing;
pub use channel::{Chain, Controller, Next, Outcome, Recyclable};
pub use http::{self, HeaderMap, Method, StatusCode};
pub use message::{
    BoxError, Error, Fault, HandlerError, Location, PeerCertificates, Rejection, RejectionKind, Request,
    Response, Result, Upgraded,
};
#[cfg(feature = "files")]
pub use middleware::FileController;
pub use middleware::{ApiKey, Authorization, Authorizer, Basic, Cors, Validator};
pub use router::{Limits, Router, Routes, StartupError};
pub use server::{Server, run, serve};
#[cfg(feature = "tls")]
pub use server::{Tls, TlsError};
pub use testing::{TestClient, TestRequest, TestResponse};

// Operations
mod bind;
mod resource;
mod security;
pub use bind::{Bindings, Content, Responses};
pub use resource::{ControllerDeclaration, ResourceController};
pub use security::Caller;
/// Makes a struct's fields [bindings](trait@Bindings). The [guide](guides::resources#bindings) lists the options.
pub use specus_macros::Bindings;
/// Makes an enum a [body](trait@Content) with a variant for each of its forms.
pub use specus_macros::Content;
/// Lets a [resource](macro@resource) controller [bind its own fields](guides::resources#the-controllers-own-fields).
pub use specus_macros::Recyclable;
/// Makes an enum an operation's [responses](trait@Responses). The [guide](guides::resources#responses) lists the options.
pub use specus_macros::Responses;
/// Makes a controller of an `impl` with operations. See the [guide](guides::resources).
pub use specus_macros::resource;
/// For generated code only.
pub use specus_macros::{controller, security};

// Bodies
mod body;
mod codec;
pub use body::{Body, BodyError, ByteStream, Closed, Event, Events, Items, Payload, RequestBody, Sender};
pub use bytes::Bytes;
pub use codec::{Codec, MediaType};

// The export
mod export;
#[cfg(feature = "mock")]
mod mock;
pub use export::{Api, OpenApi, OpenApiVersion};

/// The parts of the [export](guides::export): its settings, and what the `document_*` hooks work on.
pub mod document {
    #[cfg(feature = "openapiv3")]
    pub use crate::export::ConversionError;
    pub use crate::export::{Components, Operation, Operations, Paths, Settings};
}
