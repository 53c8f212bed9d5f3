//! A typed stream.

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use futures_core::Stream;
use tokio::sync::mpsc;

use super::receiving::Receiving;
use super::sending::Sending;
use super::{Body, BodyError, Event, Format, Payload, PayloadKind, RequestBody};
use crate::BoxError;
use crate::model::Model;

type Polled<T> = Poll<Option<Result<T, BodyError>>>;
type Source<T> = Box<dyn FnMut(&mut Context<'_>) -> Polled<T> + Send>;

/// Models that come one at a time: as JSON Lines, as `json-seq`, as one JSON array, or as server-sent
/// events whose fields (`data`, `event`, `id`, `retry`) are the model's properties.
///
/// In a request, each item is checked when it is read. In a response, the next is asked for only when
/// the client has room for it, and the source is dropped when the client leaves.
///
/// ```
/// # use specus::Items;
/// let squares = Items::iter((1..=100).map(|n: i64| n * n));
/// ```
pub struct Items<T> {
    /// `None` once it has ended. The mutex is never locked: it makes any source `Sync`.
    source: Mutex<Option<Source<T>>>,
    pub(super) keep_alive: Option<Duration>,
}

impl<T: Send + 'static> Items<T> {
    /// The items of a stream.
    pub fn new(items: impl Stream<Item = T> + Send + 'static) -> Self {
        let mut items = Box::pin(items);
        Self::from_poll(move |context| items.as_mut().poll_next(context).map(|item| item.map(Ok)))
    }

    /// The items of a stream that can fail. An error is logged, and cuts the response off.
    pub fn try_new<E: Into<BoxError>>(items: impl Stream<Item = Result<T, E>> + Send + 'static) -> Self {
        let mut items = Box::pin(items);
        Self::from_poll(move |context| items.as_mut().poll_next(context).map_err(BodyError::failed))
    }

    /// The items of an iterator, which is advanced as they are sent.
    pub fn iter(items: impl IntoIterator<Item = T, IntoIter: Send + 'static>) -> Self {
        let mut items = items.into_iter();
        Self::from_poll(move |_| Poll::Ready(items.next().map(Ok)))
    }

    /// The items that a task sends, of which `capacity` can wait. They end with the last sender.
    pub fn channel(capacity: usize) -> (Sender<T>, Self) {
        let (sender, mut receiver) = mpsc::channel(capacity.clamp(1, tokio::sync::Semaphore::MAX_PERMITS));
        (Sender(sender), Self::from_poll(move |context| receiver.poll_recv(context)))
    }

    /// Under `text/event-stream`, sets the silence after which a comment is sent: by default 15 s. It
    /// keeps proxies from closing the connection, and finds a client that has vanished.
    #[must_use]
    pub fn keep_alive(self, interval: impl Into<Option<Duration>>) -> Self {
        Self { keep_alive: interval.into(), ..self }
    }

    /// The next item. After an error there is none.
    pub async fn next(&mut self) -> Option<Result<T, BodyError>> {
        poll_fn(|context| self.poll_item(context)).await
    }

    /// Turns each item into another.
    pub fn map<U: Send + 'static>(mut self, mut change: impl FnMut(T) -> U + Send + 'static) -> Items<U> {
        let keep_alive = self.keep_alive;
        Items::from_poll(move |context| self.poll_item(context).map_ok(&mut change)).keep_alive(keep_alive)
    }

    pub(super) fn from_poll(poll: impl FnMut(&mut Context<'_>) -> Polled<T> + Send + 'static) -> Self {
        Self { source: Mutex::new(Some(Box::new(poll))), keep_alive: Some(Duration::from_secs(15)) }
    }
}

impl<T> Items<T> {
    pub(super) fn poll_item(&mut self, context: &mut Context<'_>) -> Polled<T> {
        let source = self.source.get_mut().unwrap_or_else(PoisonError::into_inner);
        let Some(poll) = source else { return Poll::Ready(None) };
        let item = ready!(poll(context));
        if !matches!(item, Some(Ok(_))) {
            *source = None;
        }
        Poll::Ready(item)
    }
}

impl<T> Stream for Items<T> {
    type Item = Result<T, BodyError>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Polled<T> {
        self.poll_item(context)
    }
}

impl<T: Model> Payload for Items<T> {
    fn kind() -> PayloadKind {
        PayloadKind::Items(T::describe)
    }

    fn read(body: &mut RequestBody, format: &'static Format) -> Result<Self, BodyError> {
        Ok(Receiving::new(body, Self::kind(), format)?.into_events().map(|event| event.data))
    }

    fn into_body(self, format: &'static Format) -> Body {
        Sending::body(self.map(|item| Event::new(Box::new(item) as _)), Self::kind(), format)
    }
}

impl<T> fmt::Debug for Items<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Items").finish_non_exhaustive()
    }
}

/// The other end of [`Items::channel`] or [`Events::channel`](super::Events::channel).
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
