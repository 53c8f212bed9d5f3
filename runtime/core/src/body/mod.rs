//! The bodies of messages: how they arrive, what types they can have, and how they leave.
//!
//! An [`IncomingBody`] is being read, within its limits, and a [`Body`] is to be written. Each can be a
//! request's or a response's. What their bytes mean in each media type is the business of [`crate::codec`].

mod account;
#[cfg(feature = "tokio")]
mod channel;
mod coding;
#[cfg(feature = "dynamic")]
mod dynamic;
mod echo;
mod events;
mod incoming;
mod items;
mod limited;
mod outgoing;
mod payload;
mod pool;
mod receiving;
mod sending;
#[cfg(feature = "uploads-on-disk")]
mod spool;

pub use account::Account;
#[cfg(feature = "tokio")]
pub use channel::{SendError, Sender};
pub use coding::{Coding, Codings};
pub use events::Events;
pub use incoming::IncomingBody;
pub use items::Items;
use limited::Limited;
pub use outgoing::Body;
pub use payload::{Payload, PayloadKind};
pub use pool::{Lease, Pool, Purpose};
