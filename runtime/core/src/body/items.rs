//! A typed stream.

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::{Mutex, PoisonError};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use futures_core::Stream;

use super::receiving::Receiving;
use super::sending::Sending;
use super::{Body, IncomingBody, Payload, PayloadKind};
use crate::codec::{Event, Format};
use crate::fault::{BodyError, BoxError};
use crate::model::{Describe, Model};

type Polled<T> = Poll<Option<Result<T, BodyError>>>;
type Source<T> = Box<dyn FnMut(&mut Context<'_>) -> Polled<T> + Send>;

/// Models that come one at a time: as JSON Lines, as `json-seq`, as one JSON array, or as server-sent
/// events whose fields (`data`, `event`, `id`, `retry`) are the model's properties.
///
/// In a request, each item is checked when it is read. In a response, the next is asked for only when
/// the client has room for it, and the source is dropped when the client leaves.
///
/// ```
/// # extern crate specus_core as specus;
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
        PayloadKind::Items(Describe::of::<T>())
    }

    fn read(body: &mut IncomingBody, format: &'static Format) -> Result<Self, BodyError> {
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
