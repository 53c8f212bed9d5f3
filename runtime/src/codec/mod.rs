//! What bytes and text mean: each media type of a body, and each style of a parameter.
//!
//! JSON goes straight to the models' decoder. Every other format becomes a tree of
//! [`Node`](crate::model::Node)s first, so that one decoder validates them all.

mod charset;
mod filters;
pub(crate) mod form;
mod frames;
mod media_type;
#[cfg(feature = "multipart")]
pub(crate) mod multipart;
mod negotiation;
mod parameter;
mod read;
mod registry;
pub(crate) mod sse;
mod write;
#[cfg(feature = "xml")]
pub(crate) mod xml;

pub(crate) use charset::Charset;
pub(crate) use filters::KeyFilters;
pub(crate) use frames::{Frame, Frames};
pub use media_type::MediaType;
pub(crate) use negotiation::{accepted, best_match, negotiate};
pub(crate) use parameter::{Parameter, Place, Query};
pub(crate) use read::{Target, is_verbatim, read};
pub use registry::Codec;
pub(crate) use registry::{Codecs, Syntax};
#[cfg(any(feature = "mock", feature = "multipart"))]
pub(crate) use write::Tree;
pub(crate) use write::{file_at, write};

/// What is wrong with a value, such as "is required". It never repeats the value.
type Detail = std::borrow::Cow<'static, str>;
