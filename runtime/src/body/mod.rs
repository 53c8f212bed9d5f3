//! The bodies of requests and responses: how they arrive, what types they can have, and how they leave.
//!
//! What their bytes mean in each media type is the business of [`crate::codec`].

#[cfg(feature = "mock")]
mod echo;
mod error;
mod events;
mod format;
mod held;
mod intake;
mod items;
mod outgoing;
mod payload;
mod receiving;
mod request;
mod sending;
mod stream;
mod upload;

pub use error::BodyError;
pub use events::{Event, Events};
pub use format::Format;
pub(crate) use held::Held;
pub(crate) use intake::{BodyLimits, Intake};
pub use items::{Items, SendError, Sender};
pub use outgoing::Body;
pub use payload::{Payload, PayloadKind};
pub use request::RequestBody;
pub use stream::ByteStream;
pub(crate) use upload::OnUnread;

pub(crate) use crate::codec::{Codecs, KeyFilters};
