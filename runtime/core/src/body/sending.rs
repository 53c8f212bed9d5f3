//! Writes a typed stream.

use std::task::{Context, Poll, ready};

use bytes::Bytes;

use super::outgoing::Content;
use super::{Body, Items, PayloadKind};
use crate::codec::{Event, Format, Syntax, sse};
use crate::fault::BodyError;
use crate::model::{AnyModel, Direction, Placed, encode_json, encode_tree};
use crate::stream::{ByteStream, Timer};

/// Items that are ready together are sent together, up to about this many bytes.
const BATCH: usize = 16 * 1024;

/// A typed stream whose type is erased.
pub(super) struct Sending {
    pub(super) items: Items<Event<Box<dyn AnyModel>>>,
    pub(super) kind: PayloadKind,
    pub(super) format: &'static Format,
    /// Whether each item is checked against its schema.
    pub(super) checks: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Framing {
    /// JSON text between two marks.
    Between(&'static str, &'static str),
    /// The items of one JSON array.
    Array,
    /// Each item has the fields of an event.
    EventObjects,
    /// Each item is the data of an event.
    EventData,
}

struct Writer {
    sending: Sending,
    framing: Framing,
    direction: Direction,
    count: usize,
    /// How it ended, kept until the items before that have been sent.
    end: Option<Result<(), BodyError>>,
    timer: Option<Timer>,
}

impl Sending {
    pub(super) fn body(
        items: Items<Event<Box<dyn AnyModel>>>,
        kind: PayloadKind,
        format: &'static Format,
    ) -> Body {
        Body(Content::Items(Box::new(Self { items, kind, format, checks: false })))
    }

    pub(super) fn encode(self, syntax: Syntax<'_>, direction: Direction) -> Result<ByteStream, BodyError> {
        let framing = match (syntax, self.kind) {
            (Syntax::Events, PayloadKind::Events(_)) => Framing::EventData,
            (Syntax::Events, _) => Framing::EventObjects,
            (Syntax::Lines, _) => Framing::Between("", "\n"),
            (Syntax::Sequence, _) => Framing::Between("\u{1e}", "\n"),
            (Syntax::Json, _) => Framing::Array,
            _ => return Err(BodyError::failed("its content type is not one in which items can be streamed")),
        };
        let mut writer = Writer { sending: self, framing, direction, count: 0, end: None, timer: None };
        Ok(ByteStream::from_poll(move |context| writer.poll_chunk(context)))
    }
}

impl Writer {
    fn poll_chunk(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<Bytes, BodyError>>> {
        let mut out = Vec::new();
        while self.end.is_none() && out.len() < BATCH {
            let Poll::Ready(item) = self.sending.items.poll_item(context) else { break };
            let whole = out.len();
            match item.map(|item| self.write(item?, &mut out)) {
                Some(Ok(())) => self.count += 1,
                Some(Err(error)) => {
                    out.truncate(whole);
                    self.end = Some(Err(error));
                }
                None => {
                    if self.framing == Framing::Array {
                        out.extend_from_slice(if self.count == 0 { b"[]" } else { b"]" });
                    }
                    self.end = Some(Ok(()));
                }
            }
        }
        if !out.is_empty() {
            self.timer = None;
            return Poll::Ready(Some(Ok(out.into())));
        }
        match &self.end {
            Some(end) => Poll::Ready(end.clone().err().map(Err)),
            None => self.poll_keep_alive(context).map(|comment| Some(Ok(comment))),
        }
    }

    fn poll_keep_alive(&mut self, context: &mut Context<'_>) -> Poll<Bytes> {
        let has_comments = matches!(self.framing, Framing::EventData | Framing::EventObjects);
        let Some(interval) = self.sending.items.keep_alive.filter(|_| has_comments) else {
            return Poll::Pending;
        };
        ready!(self.timer.get_or_insert_with(|| Timer::after(interval)).poll(context));
        self.timer = None;
        Poll::Ready(Bytes::from_static(b":\n\n"))
    }

    fn write(&self, item: Event<Box<dyn AnyModel>>, out: &mut Vec<u8>) -> Result<(), BodyError> {
        if self.sending.checks {
            let broken = |faults| BodyError::Invalid(faults).under(self.count);
            item.data.check(&self.sending.format.rules, self.direction).map_err(broken)?;
        }
        let data = Placed(&*item.data, &self.sending.format.rules);
        let (before, after) = match self.framing {
            Framing::Between(before, after) => (before, after),
            Framing::Array => (if self.count == 0 { "[" } else { "," }, ""),
            Framing::EventObjects => {
                return sse::write(&sse::from_object(&encode_tree(&data, self.direction)?.0)?, out);
            }
            Framing::EventData => {
                let data = sse::data_text(encode_json(&data, self.direction)?)?;
                return sse::write(&item.map(|_| Some(data)), out);
            }
        };
        out.extend_from_slice(before.as_bytes());
        out.extend_from_slice(&encode_json(&data, self.direction)?);
        out.extend_from_slice(after.as_bytes());
        Ok(())
    }
}
