//! Operations: typed inputs as requests, and typed responses as responses, each both read and written.
//!
//! | | Read | Written |
//! |---|---|---|
//! | A request | [`RequestReader`], by a server | [`RequestWriter`], by a client |
//! | A response | [`ResponseReader`], by a client | [`ResponseWriter`], by a server |
//!
//! A derive leaves its declaration as text beside a slice of its types. They become a plan on first use,
//! and code that is the same for every type follows that plan. Nothing here knows of sockets, routing or
//! hooks.

mod api;
mod content;
mod controller;
mod describe;
#[cfg(feature = "dynamic")]
mod dynamic;
mod echo;
mod inputs;
mod outputs;
mod parameter;
mod plan;
mod request_reader;
mod request_writer;
mod response_reader;
mod response_writer;
mod security;
mod target;
mod types;

pub use api::{Api, noted};
pub use content::{BodyType, Content, ContentReader, ContentType, ContentWriter, Media, Representation};
#[cfg(feature = "dynamic")]
pub use controller::MadeOperation;
pub use controller::{ControllerDeclaration, OperationDeclaration, OperationRef};
pub use inputs::{BoundBody, InputPlan, Inputs, ReadRequest, RequestSource, WriteRequest};
pub use outputs::{Outputs, ReadResponse, WriteResponse, status};
pub use parameter::{BoundParameter, declared_default};
pub use plan::Plan;
pub use request_reader::{Arrival, PathVariables, RequestParts, RequestReader};
pub use request_writer::{RequestWriter, WrittenRequest, write_request};
pub use response_reader::{ResponseReader, read_response};
pub use response_writer::{OutgoingResponse, ResponseWriter};
pub use security::{Demand, Requirements, Scheme, Schemes, Source};
pub use target::PathTemplate;
pub use types::{Probe, ProbeParsed, Slot, ValueType};

use crate::codec::{BodyLimits, Codecs};
use crate::model::Strictness;

/// What holds for all the messages that a client writes or reads.
#[derive(Clone, Default)]
pub struct MessageOptions {
    /// How closely values are held to their schemas.
    pub strictness: Strictness,
    /// The limits on reading.
    pub limits: BodyLimits,
    /// The user's codecs.
    pub codecs: Codecs,
}
