//! What the macros expand to, under names that no item of a user's can shadow. Nothing here is stable.

#[path = "storing.rs"]
pub mod store;

pub use core::option::Option::{None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use crate::bind::{
    Binder, BodyType, FormReader, FormWriter, Forms, Inputs, Outputs, Probe, ProbeParsed, Replier, ValueType,
};
pub use crate::channel::{Offer, Placement};
pub use crate::macros::has_feature;
pub use crate::model::{
    Declaration, Decoded, Decoder, Encoder, Invalid, Maybe, Rest, Rules, Serialized, Type, declared,
    deserialize, display, parse, serialize,
};
pub use crate::resource::generated::{OperationDeclaration, routes};
pub use crate::resource::written::{
    Answer, BoundFields, Overrides, PerType, ProbeAbsent, Resource, ResourceOperation, ResourceOperations,
    Written, answering, handle, handle_with_fields,
};
pub use crate::resource::{Hooks, Running, Started, running};
pub use crate::security::{Checking, Credentials, Scheme, Schemes, Source, checking};
