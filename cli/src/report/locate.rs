//! The second pass: from JSON pointers to spans of a file's text.

use std::ops::Range;

use foldhash::HashMap;
use jiter::{Jiter, JiterError, Peek};
use libyaml_safer::{Event, EventData, Parser};
use specus_common::pointer::escape;

use super::{Source, Syntax, prefixes};

type Span = Range<usize>;

/// The spans of some pointers and of all that lie above them: a scalar's own, or a collection's key.
pub(super) struct Spans<'p>(HashMap<&'p str, Option<Span>>);

impl<'p> Spans<'p> {
    /// Reads `source` once, descending only towards `pointers`.
    pub fn find(source: &Source, pointers: impl Iterator<Item = &'p str>) -> Self {
        let mut spans = Self(pointers.flat_map(prefixes).map(|prefix| (prefix, None)).collect());
        // The text has been parsed before. Should this pass stop early, the spans so far still serve.
        match source.syntax {
            _ if spans.0.is_empty() => {}
            Syntax::Json => drop(spans.json(&mut Jiter::new(source.text.as_bytes()), &source.text, "", None)),
            Syntax::Yaml => {
                let mut bytes = source.text.as_bytes();
                let mut parser = Parser::new();
                parser.set_input_string(&mut bytes);
                let mut events = parser.map_while(Result::ok);
                if let Some(first) = events.nth(2) {
                    spans.yaml(&mut events, first, "", None);
                }
            }
            Syntax::Text => {}
        }
        spans
    }

    /// The span of a value, or else of the nearest one above it that the text spells out.
    pub fn get(&self, pointer: &str) -> Span {
        prefixes(pointer).find_map(|prefix| self.0.get(prefix)?.clone()).unwrap_or_default()
    }

    fn set(&mut self, pointer: &str, span: Span) {
        if let Some(slot) = self.0.get_mut(pointer) {
            *slot = Some(span);
        }
    }

    fn json(&mut self, jiter: &mut Jiter, text: &str, at: &str, key: Option<Span>) -> Result<(), JiterError> {
        let peek = jiter.peek()?;
        let start = jiter.current_index();
        if !self.0.contains_key(at) || !matches!(peek, Peek::Object | Peek::Array) {
            jiter.known_skip(peek)?;
            self.set(at, start..jiter.current_index());
            return Ok(());
        }
        self.set(at, key.unwrap_or(start..start + 1));
        if peek == Peek::Array {
            let (mut more, mut index) = (jiter.known_array()?, 0);
            while more.is_some() {
                self.json(jiter, text, &format!("{at}/{index}"), None)?;
                (more, index) = (jiter.array_step()?, index + 1);
            }
            return Ok(());
        }
        let below = |key: &str| format!("{at}/{}", escape(key));
        let (mut before, mut next) = (start, jiter.known_object()?.map(below));
        while let Some(member) = next {
            let passed = text.get(before..jiter.current_index()).unwrap_or_default();
            let key = passed
                .find('"')
                .zip(passed.rfind('"'))
                .map(|(open, close)| before + open..before + close + 1);
            self.json(jiter, text, &member, key)?;
            before = jiter.current_index();
            next = jiter.next_key()?.map(below);
        }
        Ok(())
    }

    fn yaml(&mut self, events: &mut impl Iterator<Item = Event>, first: Event, at: &str, key: Option<Span>) {
        if !self.0.contains_key(at) {
            return skip(events, &first);
        }
        let own = span(&first);
        match first.data {
            EventData::MappingStart { .. } => {
                let mut name = key;
                while let Some(key) = events.next().filter(|event| depth_change(event) >= 0) {
                    // An item of a list has no key of its own, so its first one stands for it.
                    name.get_or_insert_with(|| span(&key));
                    skip(events, &key);
                    let Some(value) = events.next() else { break };
                    match &key.data {
                        EventData::Scalar { value: text, .. } => {
                            self.yaml(events, value, &format!("{at}/{}", escape(text)), Some(span(&key)));
                        }
                        _ => skip(events, &value),
                    }
                }
                self.set(at, name.unwrap_or(own));
            }
            EventData::SequenceStart { .. } => {
                self.set(at, key.unwrap_or(own));
                let mut index = 0;
                while let Some(item) = events.next().filter(|event| depth_change(event) >= 0) {
                    self.yaml(events, item, &format!("{at}/{index}"), None);
                    index += 1;
                }
            }
            _ => {
                let is_plain_to_see = !own.is_empty() && first.start_mark.line == first.end_mark.line;
                self.set(at, key.filter(|_| !is_plain_to_see).unwrap_or(own));
            }
        }
    }
}

fn span(event: &Event) -> Span {
    event.start_mark.index as usize..event.end_mark.index as usize
}

fn depth_change(event: &Event) -> isize {
    match event.data {
        EventData::MappingStart { .. } | EventData::SequenceStart { .. } => 1,
        EventData::MappingEnd | EventData::SequenceEnd => -1,
        _ => 0,
    }
}

/// Passes over the rest of the value that `first` begins.
fn skip(events: &mut impl Iterator<Item = Event>, first: &Event) {
    let mut depth = depth_change(first);
    while depth > 0
        && let Some(event) = events.next()
    {
        depth += depth_change(&event);
    }
}
