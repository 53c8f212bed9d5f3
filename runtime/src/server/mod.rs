//! Serving a router: on sockets, or as a tower service. Only this module knows of hyper's connections.
//!
//! `accept` gives each connection a task, `connection`, in which hyper calls `exchange` for each request.
//! The stream, the requests and their responses note what they do in an `activity`. A `watchdog` reads
//! that now and then, so that no request needs a timer of its own.

mod accept;
mod activity;
mod connection;
mod exchange;
mod frames;
mod listener;
mod run;
mod sending;
mod service;
mod signal;
mod socket;
mod start;
#[cfg(feature = "tls")]
mod tls;
mod unread;
mod upload;
mod watchdog;
mod watched;

pub use accept::{Server, serve};
pub use run::{Run, run, run_with};
#[cfg(feature = "tls")]
pub use tls::{Tls, TlsError};
