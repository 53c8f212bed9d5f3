//! What the derives expand to, under names that no item of a user's can shadow. Nothing here is stable.

pub use core::option::Option::{None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use crate::macros::has_feature;
pub use crate::model::{
    Declaration, Decoded, Decoder, Encoder, Invalid, Maybe, Rest, Rules, Serialized, Type, checked, declared,
    deserialize, display, parse, parse_checked, serialize,
};
pub use crate::operation::{
    BodyType, ContentReader, ContentType, ContentWriter, Inputs, OutgoingResponse, Outputs, Probe,
    ProbeParsed, ReadRequest, ReadResponse, RequestSource, RequestWriter, ResponseReader, ResponseWriter,
    ValueType, WriteRequest, WriteResponse, declared_default, noted, status,
};
