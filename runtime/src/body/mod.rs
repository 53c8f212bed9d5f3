//! The bodies of requests and responses: how they arrive, what types they can have, and how they leave.
//!
//! What their bytes mean in each media type is the business of [`crate::codec`].

mod account;
mod coding;
#[cfg(feature = "mock")]
mod echo;
mod error;
mod events;
mod format;
mod held;
mod intake;
mod items;
mod limits;
mod outgoing;
mod payload;
mod pool;
mod receiving;
mod request;
mod sending;
mod stream;
mod upload;

pub(crate) use account::Account;
#[cfg(feature = "compression")]
pub(crate) use coding::Coding;
pub use error::BodyError;
pub use events::{Event, Events};
pub use format::Format;
pub(crate) use held::Held;
pub(crate) use intake::Intake;
pub use items::{Items, SendError, Sender};
pub(crate) use limits::BodyLimits;
pub use outgoing::Body;
pub use payload::{Payload, PayloadKind};
pub(crate) use pool::Pool;
pub use request::RequestBody;
pub use stream::ByteStream;
pub(crate) use upload::OnUnread;

pub(crate) use crate::codec::{Codecs, KeyFilters};
