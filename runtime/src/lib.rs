//! A thin controller runtime on hyper that validates by, and exports, OpenAPI.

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
pub use model::{Base64, DateTime, File, Loose, Map, Maybe, Model, Never, Notes, Null, ParseError};
pub use serde_json::Value;
/// Makes a type a [model](trait@Model). The [guide](guides::models) lists the options.
pub use specus_macros::Model;
pub use uuid::Uuid;
pub use {jiff, serde_json, uuid};

// Channels, routing and serving

// Operations

// Bodies
mod body;
mod codec;
pub use body::{Body, BodyError, ByteStream, Closed, Event, Events, Items, Payload, RequestBody, Sender};
pub use bytes::Bytes;
pub use codec::{Codec, MediaType};
pub use model::Violation;

// The export
mod export;
pub use export::Api;

/// What a controller's `document_*` hooks work on.
pub mod document {
    pub use crate::export::{Components, Operation, Operations, Paths};
}
