//! Serving a router on sockets.

mod accept;
#[cfg(feature = "compression")]
mod compression;
mod connection;
mod run;
mod signal;
mod socket;
#[cfg(feature = "tls")]
mod tls;

pub use accept::{Server, serve};
#[cfg(feature = "compression")]
pub(crate) use compression::{coding, compress};
pub use run::run;
#[cfg(feature = "tls")]
pub use tls::{Tls, TlsError};
