//! Reads a typed stream from a request.

use std::task::{Context, Poll, ready};

use super::{BodyError, BodyLimits, ByteStream, Event, Format, Items, PayloadKind, RequestBody};
use crate::codec::{Charset, Frame, Frames, Syntax, Target, sse};
use crate::model::{Describe, Model, Slot};

pub(super) struct Receiving {
    source: ByteStream,
    frames: Frames,
    /// Whether the model stands for an event's data, and not for all of an item.
    is_data: bool,
    format: &'static Format,
    limits: BodyLimits,
    count: usize,
}

impl Receiving {
    pub(super) fn new(
        body: &mut RequestBody,
        kind: PayloadKind,
        format: &'static Format,
    ) -> Result<Self, BodyError> {
        let is_data = matches!(kind, PayloadKind::Events(_));
        let syntax = Some(body.syntax()?).filter(|syntax| !is_data || matches!(syntax, Syntax::Events));
        let frames = syntax.and_then(|syntax| Frames::new(syntax, body.limits.buffered));
        let frames =
            frames.ok_or(BodyError::Unsupported("the body's content type is not that of a stream".into()))?;
        if !Charset::of(body.media_type())?.is_utf8() {
            return Err(BodyError::Unsupported("a stream's charset must be UTF-8".into()));
        }
        Ok(Self { source: body.stream()?, frames, is_data, format, limits: body.limits, count: 0 })
    }

    /// The items, each as the data of an event.
    pub(super) fn into_events<T: Model>(mut self) -> Items<Event<T>> {
        Items::from_poll(move |context| {
            let mut slot = None::<T>;
            let event = ready!(self.poll_into(context, &mut slot, T::describe))?;
            Poll::Ready(event.zip(slot).map(|(event, data)| Ok(event.map(|()| data))))
        })
    }

    fn poll_into(
        &mut self,
        context: &mut Context<'_>,
        slot: &mut dyn Slot,
        describe: Describe,
    ) -> Poll<Result<Option<Event<()>>, BodyError>> {
        let index = self.count;
        let frame = loop {
            match self.frames.next().map_err(|error| error.under(index))? {
                Some(frame) => break frame,
                None if self.frames.has_ended() => return Poll::Ready(Ok(None)),
                None => self.frames.push(ready!(self.source.poll_chunk(context)?).as_deref()),
            }
        };
        self.count += 1;
        let target = Target { slot, describe, format: self.format, limits: &self.limits };
        let read = match frame {
            Frame::Json(text) => target.json(&text).map(|()| Event::new(())),
            Frame::Event(fields) if self.is_data => {
                let data = sse::data_node(fields.data.clone().unwrap_or_default(), Some(describe()));
                target.node(data).map(|()| fields.map(drop))
            }
            Frame::Event(fields) => target.node(sse::to_node(fields, describe())).map(|()| Event::new(())),
        };
        Poll::Ready(read.map(Some).map_err(|error| error.under(index)))
    }
}
