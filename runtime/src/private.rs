//! What the macros expand to, under names that no item of a user's can shadow. Nothing here is stable.

#[path = "storing.rs"]
pub mod store;

pub use std::boxed::Box;

#[cfg(feature = "client")]
pub use specus_client::__private::unsuccessful;
pub use specus_core::__private::*;

pub use crate::channel::{Hooks, Offer, Placement};
pub use crate::message::{AsSource, DerivedError, ErrorStatus, response_of};
pub use crate::resource::generated::routes;
pub use crate::resource::handwritten::{
    Answer, BoundFields, ControllerProbe, Overrides, PerType, ProbeAbsent, Resource, ResourceOperation,
    ResourceOperations, answering, handle, handle_with_fields,
};
pub use crate::resource::{Binder, Group, Running, Started, running};
pub use crate::security::{Checking, Credentials, checking};
pub use specus_core::operation::{OperationDeclaration, Scheme, Schemes, Source};

/// Whether a feature that generated code can need is on. It hides the core's, which knows no client or mock.
pub const fn has_feature(name: &str) -> bool {
    match name.as_bytes() {
        b"client" => cfg!(feature = "client"),
        b"mock" => cfg!(feature = "mock"),
        _ => specus_core::__private::has_feature(name),
    }
}
