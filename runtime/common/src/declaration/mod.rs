//! Declarations: all that an attribute says of a model or an operation, apart from its Rust types.
//!
//! A macro builds one of these types and leaves it in its expansion as JSON text, since one literal costs
//! the compiler far less than the same facts as Rust values. The runtime reads that text on first use.
//! Writing and reading both follow from the type's fields, so the two sides cannot disagree on a key.
//!
//! Schema keywords and Encoding Objects stay [`Json`](crate::Json): their form is the standard's, and they
//! go into the export as they are.

mod client;
mod model;
mod operation;
mod text;

pub use client::{Call, Paging, SchemeKind, SecurityScheme, Server, ServerVariable, Service};
pub use model::{Member, Model, ModelKind, Role};
pub use operation::{
    Body, Constants, Documentation, GeneratedOperation, Inputs, KeyFilters, Parameter, ParameterIn,
    Representation, Resource, ResourceMethod, Response, Style,
};
pub use text::Literal;
