//! Reads the syntax of YAML 1.2, with granit-parser.
//!
//! The parser's events are kept in a list, and an alias reads its anchor's part of that list again.

use foldhash::HashMap;
use granit_parser::{ErrorKind, Event, Parser, ScalarStyle, ScanError, Tag};
use specus_common::Json;

use super::tree::{self, Builder, Mapping, VALUE_COST};
use super::{faults, scalar};
use crate::load::read::fault::{Fault, MAX_DEPTH};
use crate::load::read::repeats::Repeats;

/// A fault, and the byte up to which the syntax was sound.
pub(super) struct Refusal {
    pub fault: Fault,
    pub reached: usize,
}

pub(super) fn parse(text: &str) -> Result<(Json, Repeats), Refusal> {
    let nodes = Nodes::parse(text)?;
    let mut reader = Reader { text, nodes: &nodes, builder: Builder::new(text) };
    let (mut tree, mut next) = (Json::Null, 0);
    while next < nodes.events.len() {
        let added = reader.value(&mut next, 0).and_then(|root| tree::add_document(&mut tree, root, text));
        added.map_err(|fault| Refusal { fault, reached: text.len() })?;
    }
    Ok((tree, reader.builder.repeats))
}

/// The events that start and end values, each with its byte.
#[derive(Default)]
struct Nodes<'t> {
    events: Vec<(Event<'t>, usize)>,
    /// The index of each anchor's event.
    anchors: HashMap<usize, usize>,
}

impl<'t> Nodes<'t> {
    fn parse(text: &'t str) -> Result<Self, Refusal> {
        let (mut nodes, mut reached) = (Self::default(), 0);
        let options = granit_parser::options! {
            flow_nesting_limit: MAX_DEPTH,
            block_nesting_limit: MAX_DEPTH,
        };
        for step in Parser::new_from_str_with_options(text, options) {
            let (event, span) = step.map_err(|error| {
                let fault = explain(text, &error);
                Refusal { reached: reached.max(fault.byte), fault }
            })?;
            let bytes = span.byte_range().unwrap_or(reached..reached);
            reached = reached.max(bytes.end);
            if event.is_node() || matches!(event, Event::SequenceEnd { .. } | Event::MappingEnd { .. }) {
                nodes.anchors.extend(event.anchor_id().map(|anchor| (anchor, nodes.events.len())));
                let tag = span.tag_start().and_then(|start| start.byte_offset());
                nodes.events.push((event, tag.unwrap_or(bytes.start)));
            }
        }
        Ok(nodes)
    }

    /// Steps over the end of a collection, if that is next.
    fn ends(&self, next: &mut usize) -> bool {
        let is_end = self.events.get(*next).is_none_or(|(event, _)| !event.is_node());
        *next += usize::from(is_end);
        is_end
    }

    fn anchor_of(&self, event: &Event) -> Option<usize> {
        self.anchors.get(&event.alias_id()?).copied()
    }
}

fn explain(text: &str, error: &ScanError) -> Fault {
    let byte = text.floor_char_boundary(error.marker().byte_offset().unwrap_or_default());
    let help = match error.kind() {
        ErrorKind::RecursionLimitExceeded => return Fault::too_deep(byte),
        ErrorKind::UnclosedFlowCollection { .. } => Some(faults::CLOSE_THE_BRACKET),
        ErrorKind::TabNotAllowed
        | ErrorKind::TabInBlockIndentation
        | ErrorKind::TabInIndentation
        | ErrorKind::TabInPlainScalar => Some(faults::INDENT_WITH_SPACES),
        _ => None,
    };
    faults::syntax(text, byte, &error.info(), help)
}

struct Reader<'r> {
    text: &'r str,
    nodes: &'r Nodes<'r>,
    builder: Builder,
}

impl Reader<'_> {
    /// Reads the value whose first event is at `next`, and moves that past it.
    fn value(&mut self, next: &mut usize, depth: usize) -> Result<Json, Fault> {
        let Some((event, byte)) = self.nodes.events.get(*next) else { return Ok(Json::Null) };
        *next += 1;
        if let Some(mut anchor) = self.nodes.anchor_of(event) {
            return self.value(&mut anchor, depth);
        }
        self.spend(VALUE_COST, *byte)?;
        // A lone `!` only says that a scalar is text.
        let own_tag = event.tag().map(|tag| format!("{}{}", tag.handle(), tag.suffix()));
        if let Some(name) = own_tag.as_ref().and_then(|tag| tag.strip_prefix('!'))
            && !name.is_empty()
        {
            return Err(faults::syntax(self.text, *byte, &faults::unknown_tag(name), None));
        }
        match (event, event.scalar()) {
            (_, Some((text, style))) => self.scalar(scalar_text(text, style), style, event.tag(), *byte),
            _ if depth == MAX_DEPTH => Err(Fault::too_deep(*byte)),
            (Event::MappingStart { .. }, _) => self.mapping(next, depth + 1),
            _ => self.sequence(next, depth + 1),
        }
    }

    fn scalar(
        &mut self,
        text: &str,
        style: ScalarStyle,
        tag: Option<&Tag>,
        byte: usize,
    ) -> Result<Json, Fault> {
        let value = match tag {
            Some(tag) => scalar::tagged(tag.core_suffix().unwrap_or_default(), text).map_err(|expected| {
                faults::syntax(self.text, byte, &format!("the tag says that this is {expected}"), None)
            })?,
            None if style.is_plain() => scalar::plain(text),
            None => text.into(),
        };
        // A long number costs time whenever an alias repeats it, as text costs memory.
        self.spend(text.len(), byte)?;
        Ok(value)
    }

    fn sequence(&mut self, next: &mut usize, depth: usize) -> Result<Json, Fault> {
        let mut items = Vec::new();
        while !self.nodes.ends(next) {
            let known = self.builder.repeats.0.len();
            let item = self.value(next, depth)?;
            self.builder.repeats.below(known, items.len());
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(Json::Array(items))
    }

    fn mapping(&mut self, next: &mut usize, depth: usize) -> Result<Json, Fault> {
        let mut mapping = Mapping::default();
        while !self.nodes.ends(next) {
            let key = self.key(*next)?;
            *next += 1;
            let known = self.builder.repeats.0.len();
            let value = self.value(next, depth)?;
            self.builder.repeats.below(known, &key);
            mapping.insert(key, value, &mut self.builder.repeats);
        }
        Ok(mapping.finish())
    }

    /// A key is the text that was written: `200` and `1.10` are not numbers.
    fn key(&mut self, index: usize) -> Result<String, Fault> {
        let (event, byte) = &self.nodes.events[index];
        let (event, _) = &self.nodes.events[self.nodes.anchor_of(event).unwrap_or(index)];
        let Some(key) = event.scalar().map(|(text, style)| scalar_text(text, style)) else {
            return Err(faults::syntax(self.text, *byte, "a key must be text, not a collection", None));
        };
        self.builder.accept_key(key).map_err(|flaw| flaw.at(self.text, *byte))?;
        Ok(key.to_owned())
    }

    fn spend(&mut self, bytes: usize, byte: usize) -> Result<(), Fault> {
        self.builder.spend(bytes).map_err(|flaw| flaw.at(self.text, byte))
    }
}

/// The parser gives `~` for a scalar that is left out.
fn scalar_text(text: &str, style: ScalarStyle) -> &str {
    if style.is_omitted() { "" } else { text }
}
