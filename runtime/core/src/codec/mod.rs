//! What bytes and text mean: each media type of a body, and each style of a parameter, read and written.
//!
//! JSON goes straight to the models' decoder. Every other format becomes a tree of
//! [`Node`](crate::model::Node)s first, so that one decoder validates them all.
//!
//! It works on text, bytes and models alone, and never waits. `body` has the bytes arrive, and `operation`
//! finds a parameter's text in a message, or puts it there.

mod charset;
mod event;
mod filters;
pub(crate) mod form;
mod format;
mod frames;
mod limits;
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
pub use event::Event;
pub use format::Format;
pub(crate) use frames::{Frame, Frames};
pub use limits::BodyLimits;
pub use media_type::MediaType;
pub(crate) use negotiation::best_match;
pub use negotiation::{accepted, negotiate};
pub(crate) use parameter::{Parameter, Query};
pub(crate) use read::{Target, is_verbatim, read};
pub(crate) use registry::Syntax;
pub use registry::{Codec, Codecs};
pub use write::Tree;
pub(crate) use write::{plain_text, write};
