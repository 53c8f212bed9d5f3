//! Typed streams that a task feeds.

use std::fmt;

use tokio::sync::mpsc;

use super::{Events, Items};
use crate::codec::Event;
use crate::fault::{BodyError, BoxError};

impl<T: Send + 'static> Items<T> {
    /// The items that a task sends, of which `capacity` can wait. They end with the last sender.
    pub fn channel(capacity: usize) -> (Sender<T>, Self) {
        let (sender, mut receiver) = mpsc::channel(capacity.clamp(1, tokio::sync::Semaphore::MAX_PERMITS));
        (Sender(sender), Self::from_poll(move |context| receiver.poll_recv(context)))
    }
}

impl<T: Send + 'static> Events<T> {
    /// The events that a task sends, of which `capacity` can wait. They end with the last sender.
    pub fn channel(capacity: usize) -> (Sender<Event<T>>, Self) {
        let (sender, items) = Items::channel(capacity);
        (sender, Self(items))
    }
}

/// The other end of [`Items::channel`] or [`Events::channel`].
pub struct Sender<T>(mpsc::Sender<Result<T, BodyError>>);

impl<T> Sender<T> {
    /// Sends an item, once there is room for it.
    pub async fn send(&self, item: T) -> Result<(), SendError> {
        self.0.send(Ok(item)).await.map_err(|_| SendError)
    }

    /// Logs the error and cuts the response off, so that the client cannot take it for complete.
    pub async fn fail(self, error: impl Into<BoxError>) {
        // A client that has left needs no telling.
        let _ = self.0.send(Err(BodyError::failed(error))).await;
    }

    /// Waits until the client has left.
    pub async fn closed(&self) {
        self.0.closed().await;
    }
}

impl<T> Clone for Sender<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> fmt::Debug for Sender<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sender").finish_non_exhaustive()
    }
}

/// The client has left, so nothing more can be sent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct SendError;

impl fmt::Display for SendError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the client has left")
    }
}

impl std::error::Error for SendError {}
