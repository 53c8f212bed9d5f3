//! What `specus-store` needs of the runtime beyond its public API.

use specus_common::Json;
use specus_core::Value;
pub use specus_core::model::{
    Declaration, Decoded, Decoder, Describe, Direction, Encode, Encoder, Model, Node, Property, Reading,
    Rules, Slot, Type, decode_json, decode_node, encode_json,
};

use crate::document::Operations;
pub use crate::message::Refusal;

/// A type's schema, whose components are added to the document.
pub fn schema_of(operations: &mut Operations<'_>, ty: Type) -> Value {
    Json::to_value(&ty.schema(&Json::default(), operations.schemas()))
}

/// A Response Object with the body that every refusal has.
pub fn refusal_of(operations: &mut Operations<'_>, description: &str) -> Value {
    Json::to_value(&operations.refusal(description))
}
