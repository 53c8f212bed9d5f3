//! What the macros expand to. Nothing here is stable.

// Models
pub use crate::macros::has_feature;
pub use crate::model::expansion as model;

// Channels, routing and serving
pub use crate::channel::{Offer, Placement};

// The store
#[path = "storing.rs"]
pub mod store;

// Operations
pub use core::option::Option::{None, Some};

pub use crate::bind::{
    Binder, BodyType, FormReader, FormWriter, Forms, Inputs, Outputs, Probe, ProbeParsed, Replier, ValueType,
};
pub use crate::resource::generated::{OperationDeclaration, routes};
pub use crate::resource::written::{
    Answer, BoundFields, Overrides, PerType, ProbeAbsent, Resource, ResourceOperation, ResourceOperations,
    Written, answering, handle, handle_with_fields,
};
pub use crate::resource::{Hooks, Running, Started, running};
pub use crate::security::{Checking, Credentials, Scheme, Schemes, Source, checking};

// Bodies

// The export
