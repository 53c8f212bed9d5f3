//! Reads a typed stream from an incoming body.

use std::task::{Context, Poll, ready};

use super::{Account, IncomingBody, Items, PayloadKind};
use crate::codec::{Charset, Event, Format, Frame, Frames, Syntax, Target, sse};
use crate::fault::BodyError;
use crate::model::{Describe, Model, Reading, Slot, Strictness};
use crate::stream::ByteStream;

pub(super) struct Receiving {
    source: ByteStream,
    frames: Frames,
    /// Whether the model stands for an event's data, and not for all of an item.
    is_data: bool,
    format: &'static Format,
    reading: Reading,
    /// It outlives the message's own.
    account: Account,
    /// An item that waits for the memory to be decoded into.
    next: Option<Frame>,
    count: usize,
}

impl Receiving {
    pub(super) fn new(
        body: &mut IncomingBody,
        kind: PayloadKind,
        format: &'static Format,
    ) -> Result<Self, BodyError> {
        let is_data = matches!(kind, PayloadKind::Events(_));
        let syntax = Some(body.syntax()?).filter(|syntax| !is_data || matches!(syntax, Syntax::Events));
        let frames = syntax.and_then(|syntax| Frames::new(syntax, body.account.limits.buffered));
        let frames =
            frames.ok_or(BodyError::Unsupported("the body's content type is not that of a stream".into()))?;
        if !Charset::of(body.media_type())?.is_utf8() {
            return Err(BodyError::Unsupported("a stream's charset must be UTF-8".into()));
        }
        let account = Account::new(body.account.limits, body.account.pool.clone());
        let reading = body.reading();
        Ok(Self { source: body.stream()?, frames, is_data, format, reading, account, next: None, count: 0 })
    }

    /// The items, each as the data of an event.
    pub(super) fn into_events<T: Model>(mut self) -> Items<Event<T>> {
        Items::from_poll(move |context| {
            let mut slot = None::<T>;
            let event = ready!(self.poll_into(context, &mut slot, Describe::of::<T>()))?;
            Poll::Ready(event.zip(slot).map(|(event, data)| Ok(event.map(|()| data))))
        })
    }

    pub(super) fn poll_into(
        &mut self,
        context: &mut Context<'_>,
        slot: &mut dyn Slot,
        describe: Describe,
    ) -> Poll<Result<Option<Event<()>>, BodyError>> {
        let index = self.count;
        let Some(frame) = ready!(self.poll_frame(context)).map_err(|error| error.under(index))? else {
            return Poll::Ready(Ok(None));
        };
        self.count += 1;
        let mut event = Event::new(());
        // Many APIs end their events so, and their documents have no way to say it.
        let may_end = self.reading.strictness == Strictness::Tolerant
            && matches!(&frame, Frame::Event(fields) if fields.data.as_deref() == Some("[DONE]"));
        let read = self.account.decode(frame.size(), |budget| {
            let (format, reading, limits) = (self.format, self.reading, &self.account.limits);
            let target = Target { slot, describe, format, reading, limits, budget };
            match frame {
                Frame::Json(text) => target.json(&text),
                Frame::Event(mut fields) if self.is_data => {
                    let data = sse::data_node(fields.data.take().unwrap_or_default(), Some(describe()));
                    event = fields.map(drop);
                    target.node(data)
                }
                Frame::Event(fields) => target.node(sse::to_node(fields, describe())),
            }
        });
        // From here on the item is the operation's.
        self.account.shrink(self.frames.held());
        Poll::Ready(match read {
            Ok(()) => Ok(Some(event)),
            Err(_) if may_end => Ok(None),
            Err(error) => Err(error.under(index)),
        })
    }

    /// The next item, once there is memory to decode it.
    fn poll_frame(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<Frame>, BodyError>> {
        loop {
            if self.next.is_none() {
                self.next = self.frames.next()?;
            }
            if let Some(frame) = &self.next {
                ready!(self.account.poll_room(context, frame.size()))?;
                return Poll::Ready(Ok(self.next.take()));
            }
            if self.frames.has_ended() {
                return Poll::Ready(Ok(None));
            }
            // The buffer doubles as it grows.
            let most = self.account.limits.buffered.saturating_mul(2);
            ready!(self.account.poll_hold(context, 2 * self.frames.held(), most))?;
            self.frames.push(ready!(self.source.poll_chunk(context)?).as_deref());
        }
    }
}
