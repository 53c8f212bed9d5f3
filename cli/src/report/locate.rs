//! The second pass: from JSON pointers to spans of a file's text.

use std::ops::Range;

use foldhash::HashMap;
use specus_common::json::{Malformed, Reader};
use specus_common::pointer::escape;

use super::events::{self, Event, Kind};
use super::{Source, Syntax};
use crate::tree::prefixes;

type Span = Range<usize>;

/// The spans of some pointers and of all that lie above them: a scalar's own, or a collection's key.
pub(super) struct Spans<'p>(HashMap<&'p str, Option<Found>>);

#[derive(Clone)]
struct Found {
    value: Span,
    key: Option<Span>,
}

impl<'p> Spans<'p> {
    /// Reads `source` once, descending only towards `pointers`.
    pub fn find(source: &Source, pointers: impl Iterator<Item = &'p str>) -> Self {
        let mut spans = Self(pointers.flat_map(prefixes).map(|prefix| (prefix, None)).collect());
        // The text has been parsed before. Should this pass stop early, the spans so far still serve.
        match source.syntax {
            _ if spans.0.is_empty() => {}
            Syntax::Json => drop(spans.json(&mut Reader::new(&source.text), "", None)),
            Syntax::Yaml => spans.yaml_file(&source.text, events::of_libyaml(&source.text)),
            Syntax::Yaml12 => spans.yaml_file(&source.text, events::of_granit(&source.text)),
            Syntax::Text => {}
        }
        spans
    }

    /// The span of a value, or else of the nearest one above it that the text spells out.
    pub fn get(&self, pointer: &str) -> Span {
        self.nearest(pointer).map(|found| found.value).unwrap_or_default()
    }

    /// The same, but of a scalar's key too.
    pub fn key(&self, pointer: &str) -> Span {
        self.nearest(pointer).map(|found| found.key.unwrap_or(found.value)).unwrap_or_default()
    }

    fn nearest(&self, pointer: &str) -> Option<Found> {
        prefixes(pointer).find_map(|prefix| self.0.get(prefix)?.clone())
    }

    fn set(&mut self, pointer: &str, value: Span, key: Option<Span>) {
        if let Some(slot) = self.0.get_mut(pointer) {
            *slot = Some(Found { value, key });
        }
    }

    fn json(&mut self, reader: &mut Reader<'_>, at: &str, key: Option<Span>) -> Result<(), Malformed> {
        let (first, start) = (reader.peek(), reader.at);
        if !self.0.contains_key(at) || !matches!(first, Some(b'{' | b'[')) {
            return reader.skip().map(|_| self.set(at, start..reader.at, key));
        }
        self.set(at, key.unwrap_or(start..start + 1), None);
        if first == Some(b'[') {
            let mut indexes = 0_usize..;
            return reader.items(|reader| {
                self.json(reader, &format!("{at}/{}", indexes.next().unwrap_or_default()), None)
            });
        }
        // The reader gives a key without its place, which is the quoted part of the text since the last
        // value.
        let mut before = start;
        reader.members(|name, reader| {
            let passed = reader.since(before);
            let key = passed
                .find('"')
                .zip(passed.rfind('"'))
                .map(|(open, close)| before + open..before + close + 1);
            self.json(reader, &format!("{at}/{}", escape(&name)), key).map(|()| before = reader.at)
        })
    }

    fn yaml_file(&mut self, text: &str, mut events: impl Iterator<Item = Event>) {
        // Empty documents may come before the one that was read.
        if let Some(first) = events.find(|event| !matches!(&event.kind, Kind::Scalar(it) if it.is_empty())) {
            self.yaml(&mut events, text, first, "", None);
        }
    }

    fn yaml(
        &mut self,
        events: &mut impl Iterator<Item = Event>,
        text: &str,
        first: Event,
        at: &str,
        key: Option<Span>,
    ) {
        if !self.0.contains_key(at) {
            return skip(events, &first);
        }
        let own = first.span;
        match first.kind {
            Kind::Mapping => {
                let mut name = key;
                while let Some(key) = events.next().filter(|event| depth_change(event) >= 0) {
                    // An item of a list has no key of its own, so its first one stands for it.
                    name.get_or_insert_with(|| key.span.clone());
                    skip(events, &key);
                    let Some(value) = events.next() else { break };
                    match &key.kind {
                        Kind::Scalar(step) => {
                            self.yaml(events, text, value, &format!("{at}/{}", escape(step)), Some(key.span));
                        }
                        _ => skip(events, &value),
                    }
                }
                self.set(at, name.unwrap_or(own), None);
            }
            Kind::Sequence => {
                self.set(at, key.unwrap_or(own), None);
                let mut index = 0;
                while let Some(item) = events.next().filter(|event| depth_change(event) >= 0) {
                    self.yaml(events, text, item, &format!("{at}/{index}"), None);
                    index += 1;
                }
            }
            _ => {
                let is_plain_to_see =
                    text.get(own.clone()).is_some_and(|it| !it.is_empty() && !it.contains('\n'));
                self.set(at, key.clone().filter(|_| !is_plain_to_see).unwrap_or(own), key);
            }
        }
    }
}

fn depth_change(event: &Event) -> isize {
    match event.kind {
        Kind::Mapping | Kind::Sequence => 1,
        Kind::End => -1,
        Kind::Scalar(_) | Kind::Alias => 0,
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
