//! Server-sent events.

use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use futures_core::Stream;

use super::receiving::Receiving;
use super::sending::Sending;
use super::{Body, BodyError, Format, Items, Payload, PayloadKind, RequestBody, Sender};
use crate::BoxError;
use crate::model::Model;

/// One server-sent event. Data that is a string is sent as it is, and any other as JSON.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event<T> {
    /// What it carries.
    pub data: T,
    /// Its type: the field `event`. A browser takes none for `message`.
    pub name: Option<String>,
    /// What the client sends as `Last-Event-ID` when it connects again.
    pub id: Option<String>,
    /// How long the client waits before it connects again.
    pub retry: Option<Duration>,
}

impl<T> Event<T> {
    /// An event of data alone.
    pub fn new(data: T) -> Self {
        Self { data, name: None, id: None, retry: None }
    }

    /// Sets its type. A line break in it fails the stream.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets its id. A line break in it fails the stream.
    #[must_use]
    pub fn with_id(self, id: impl Into<String>) -> Self {
        Self { id: Some(id.into()), ..self }
    }

    /// Sets the time before the client connects again.
    #[must_use]
    pub fn with_retry(self, retry: Duration) -> Self {
        Self { retry: Some(retry), ..self }
    }

    /// The same event with other data.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Event<U> {
        Event { data: change(self.data), name: self.name, id: self.id, retry: self.retry }
    }
}

impl<T> From<T> for Event<T> {
    fn from(data: T) -> Self {
        Self::new(data)
    }
}

/// A `text/event-stream` whose data are models. It flows as [`Items`] do.
#[derive(Debug)]
pub struct Events<T>(Items<Event<T>>);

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

    /// The events that a task sends, of which `capacity` can wait. They end with the last sender.
    pub fn channel(capacity: usize) -> (Sender<Event<T>>, Self) {
        let (sender, items) = Items::channel(capacity);
        (sender, Self(items))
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
        PayloadKind::Events(T::describe)
    }

    fn read(body: &mut RequestBody, format: &'static Format) -> Result<Self, BodyError> {
        Ok(Self(Receiving::new(body, Self::kind(), format)?.into_events()))
    }

    fn into_body(self, format: &'static Format) -> Body {
        Sending::body(self.0.map(|event| event.map(|data| Box::new(data) as _)), Self::kind(), format)
    }
}
