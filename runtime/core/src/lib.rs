//! The models, codecs and operations of Specus, without a server.
//!
//! Depend on it in the place of `specus` for a crate that has only an API's types, as `specus gen --no-server`
//! writes them. Generated code and the macros name `specus`, so give it that name:
//!
//! ```toml
//! specus = { package = "specus-core", version = "0.1", features = ["full"] }
//! ```
//!
//! ```
//! # extern crate specus_core as specus;
//! #[derive(Debug, specus::Model)]
//! struct Pet {
//!     #[model(min_length = 1)]
//!     name: String,
//! }
//!
//! # fn main() {
//! let error = specus::serde_json::from_str::<Pet>(r#"{"name": ""}"#).unwrap_err();
//! assert_eq!(error.to_string(), "`/name` must have at least 1 character");
//! # }
//! ```
//!
//! Every item here is also in `specus`, at the same path, and is the same item. A server can therefore use
//! the types of such a crate as they are. `docs/reference/types.md` in the repository shows them.
//!
//! # Features
//!
//! None is on by default. Without `tokio`, the crate builds for `wasm32-unknown-unknown`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `full` | All that generated types can need: the next four |
//! | `charsets` | Text in charsets other than UTF-8 |
//! | `jsonschema` | Keywords that no type can carry, such as `not` and `if` |
//! | `multipart`, `xml` | Those bodies |
//! | `schemars` | Serde types as models |
//! | `chrono`, `time`, `rust_decimal`, `url` | Those crates' types as models |
//! | `sqlx` | [`DateTime`] as a value in SQL |
//! | `tokio` | Files on disk, streams from readers and channels, and time limits on bodies |
//! | `uploads-on-disk` | Temporary files for large multipart bodies, which are otherwise held in memory |

// The layers, lowest first: each uses only those before it. They are public for `specus` and its
// macros, and nothing in them is stable but what is re-exported below.
#[doc(hidden)]
pub mod fault;

#[doc(hidden)]
pub mod stream;

#[doc(hidden)]
pub mod model;

#[doc(hidden)]
pub mod codec;

#[doc(hidden)]
pub mod body;

#[doc(hidden)]
pub mod operation;

#[cfg(feature = "sample")]
#[doc(hidden)]
pub mod sample;

#[cfg(feature = "trace")]
#[doc(hidden)]
pub mod trace;

mod macros;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use body::{Body, Events, Items, Payload};
#[cfg(feature = "tokio")]
pub use body::{SendError, Sender};
pub use codec::{Codec, Event, MediaType};
pub use fault::{BodyError, BoxError, Fault, Location};
#[cfg(feature = "schemars")]
pub use model::Serde;
pub use model::{
    Base64, Base64Url, DateTime, Decimal, File, IsoDuration, Loose, Map, Maybe, Model, Never, Null,
    ParseError, Text, TimeOfDay, from_json, to_json,
};
pub use operation::Content;
/// Makes a struct's fields the parameters and the body of a request.
pub use specus_macros::Bindings;
/// Makes an enum a [body](trait@Content) with a variant for each of its representations.
pub use specus_macros::Content;
/// Makes a type a [model](trait@Model).
pub use specus_macros::Model;
/// Derives `Debug`, but shows `<redacted>` for each field that is marked `#[redacted]`.
pub use specus_macros::Redacted;
/// Makes an enum the responses of an operation.
pub use specus_macros::Responses;
pub use stream::ByteStream;
#[cfg(feature = "trace")]
pub use trace::TraceContext;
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
    #[doc(inline)]
    pub use crate::__require_feature as require_feature;
    pub use crate::model::Definitions;
    pub use crate::operation::{Api, ControllerDeclaration};
}
