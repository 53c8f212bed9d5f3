//! Server-sent events.

use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use futures_core::Stream;

use super::receiving::Receiving;
use super::sending::Sending;
use super::{Body, IncomingBody, Items, Payload, PayloadKind};
use crate::codec::{Event, Format};
use crate::fault::{BodyError, BoxError};
use crate::model::{Describe, Model};

/// A `text/event-stream` whose data are models. It flows as [`Items`] do.
///
/// ```
/// # extern crate specus_core as specus;
/// use specus::{Event, Events};
///
/// fn countdown() -> Events<u32> {
///     Events::iter([3, 2, 1].map(|count| Event::new(count).with_name("tick")))
/// }
/// # fn main() {}
/// ```
#[derive(Debug)]
pub struct Events<T>(pub(super) Items<Event<T>>);

impl<T: Send + 'static> Events<T> {
    /// The events of a stream.
    pub fn new(events: impl Stream<Item = Event<T>> + Send + 'static) -> Self {
        Self(Items::new(events))
    }

    /// The events of a stream that can fail. An error is logged, and cuts the response off.
    pub fn try_new<E: Into<BoxError>>(
        events: impl Stream<Item = Result<Event<T>, E>> + Send + 'static,
    ) -> Self {
        Self(Items::try_new(events))
    }

    /// The events of an iterator, which is advanced as they are sent.
    pub fn iter(events: impl IntoIterator<Item = Event<T>, IntoIter: Send + 'static>) -> Self {
        Self(Items::iter(events))
    }

    /// Sets the silence after which a comment is sent, as [`Items::keep_alive`] does.
    #[must_use]
    pub fn keep_alive(self, interval: impl Into<Option<Duration>>) -> Self {
        Self(self.0.keep_alive(interval))
    }

    /// The next event. After an error there is none.
    pub async fn next(&mut self) -> Option<Result<Event<T>, BodyError>> {
        self.0.next().await
    }
}

/// Each item becomes an event's data.
impl<T: Send + 'static> From<Items<T>> for Events<T> {
    fn from(items: Items<T>) -> Self {
        Self(items.map(Event::new))
    }
}

impl<T> Stream for Events<T> {
    type Item = Result<Event<T>, BodyError>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.0.poll_item(context)
    }
}

impl<T: Model> Payload for Events<T> {
    fn kind() -> PayloadKind {
        PayloadKind::Events(Describe::of::<T>())
    }

    fn read(body: &mut IncomingBody, format: &'static Format) -> Result<Self, BodyError> {
        Ok(Self(Receiving::new(body, Self::kind(), format)?.into_events()))
    }

    fn into_body(self, format: &'static Format) -> Body {
        Sending::body(self.0.map(|event| event.map(|data| Box::new(data) as _)), Self::kind(), format)
    }
}
