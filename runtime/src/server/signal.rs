//! The operating system's requests to stop.

use std::io;

#[cfg(unix)]
use tokio::signal::unix::{Signal, SignalKind, signal};

/// Who wants the server to stop.
#[derive(PartialEq)]
pub(super) enum Sender {
    /// Such as an orchestrator, whose load balancer needs time to follow.
    Program,
    Person,
}

/// SIGTERM and Ctrl-C.
pub(super) struct Signals {
    #[cfg(unix)]
    terminate: Signal,
    #[cfg(unix)]
    interrupt: Signal,
}

#[cfg(unix)]
impl Signals {
    /// Listens from now on.
    pub(super) fn new() -> io::Result<Self> {
        Ok(Self { terminate: signal(SignalKind::terminate())?, interrupt: signal(SignalKind::interrupt())? })
    }

    pub(super) async fn next(&mut self) -> Sender {
        tokio::select! {
            _ = self.terminate.recv() => Sender::Program,
            _ = self.interrupt.recv() => Sender::Person,
        }
    }
}

#[cfg(not(unix))]
impl Signals {
    pub(super) fn new() -> io::Result<Self> {
        Ok(Self {})
    }

    pub(super) async fn next(&mut self) -> Sender {
        if tokio::signal::ctrl_c().await.is_err() {
            std::future::pending().await
        }
        Sender::Person
    }
}
