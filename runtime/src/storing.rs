//! What `specus-store` needs of the runtime beyond its public API.

use std::error::Error;
use std::fmt;

use specus_common::Json;

use crate::document::Operations;
use crate::export::tree::to_value;
pub use crate::model::{
    Declaration, Decoded, Decoder, Describe, Direction, Encode, Encoder, Model, Node, Property, Reading,
    Rules, Slot, Type, decode_json, decode_node, encode_json,
};
use crate::{BoxError, Rejection, Value};

/// As the source of an error, it says how that is answered, without the error's type being registered.
#[derive(Debug)]
pub struct Refusal {
    /// The answer.
    pub rejection: Rejection,
    /// The error's own source.
    pub cause: Option<BoxError>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rejection.status().fmt(formatter)
    }
}

impl Error for Refusal {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&**self.cause.as_ref()?)
    }
}

/// A type's schema, whose components are added to the document.
pub fn schema_of(operations: &mut Operations<'_>, ty: Type) -> Value {
    to_value(&ty.schema(&Json::default(), operations.schemas()))
}

/// A Response Object with the body that every refusal has.
pub fn refusal_of(operations: &mut Operations<'_>, description: &str) -> Value {
    to_value(&operations.refusal(description))
}
