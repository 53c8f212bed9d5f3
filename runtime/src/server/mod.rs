//! Serving a router on sockets.
//!
//! `accept` gives each connection a task, `connection`, in which hyper calls `exchange` for each request.
//! The stream, the requests and their responses note what they do in an `activity`. A `watchdog` reads
//! that now and then, so that no request needs a timer of its own.

mod accept;
mod activity;
#[cfg(feature = "compression")]
mod compression;
mod connection;
mod exchange;
mod frames;
mod listener;
mod run;
mod sending;
mod signal;
mod socket;
#[cfg(feature = "tls")]
mod tls;
mod unread;
mod watchdog;
mod watched;

pub use accept::{Server, serve};
#[cfg(feature = "compression")]
pub(crate) use compression::{coding, compress};
pub use run::run;
#[cfg(feature = "tls")]
pub use tls::{Tls, TlsError};
