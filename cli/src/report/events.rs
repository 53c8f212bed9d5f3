//! The events of the two YAML parsers in one form, for finding places in a text that one of them has read.

use std::borrow::Cow;
use std::io::Cursor;
use std::ops::Range;

pub(super) struct Event {
    pub kind: Kind,
    pub span: Range<usize>,
}

pub(super) enum Kind {
    Mapping,
    Sequence,
    /// Of a mapping or a sequence.
    End,
    Scalar(String),
    Alias,
}

/// The text for libyaml-safer, which panics on a tag that a comma follows at once, as in `[!!str, a]`.
/// Whatever may be such a tag becomes a plain word of the same length.
pub(crate) fn without_bare_tags(text: &str) -> Cow<'_, [u8]> {
    let mut bytes = Cow::from(text.as_bytes());
    let Some(first) = text.find('!') else { return bytes };
    let (mut marks, mut is_verbatim) = (Vec::new(), false);
    for (at, byte) in text.bytes().enumerate().skip(first) {
        match byte {
            b'!' => {
                marks.push(at);
                is_verbatim = text[at..].starts_with("!<");
            }
            b'>' => is_verbatim = false,
            b',' if !is_verbatim => marks.drain(..).for_each(|mark| bytes.to_mut()[mark] = b'x'),
            b' ' | b'\t' | b'\n' => marks.clear(),
            _ => {}
        }
    }
    bytes
}

pub(super) fn of_libyaml(text: &str) -> impl Iterator<Item = Event> {
    use libyaml_safer::{EventData, Parser};

    let mut parser = Parser::new();
    parser.set_input(Cursor::new(without_bare_tags(text)));
    parser.map_while(Result::ok).filter_map(|event| {
        let kind = match event.data {
            EventData::MappingStart { .. } => Kind::Mapping,
            EventData::SequenceStart { .. } => Kind::Sequence,
            EventData::MappingEnd | EventData::SequenceEnd => Kind::End,
            EventData::Scalar { value, .. } => Kind::Scalar(value),
            EventData::Alias { .. } => Kind::Alias,
            _ => return None,
        };
        Some(Event { kind, span: event.start_mark.index as usize..event.end_mark.index as usize })
    })
}

pub(super) fn of_granit(text: &str) -> impl Iterator<Item = Event> {
    use granit_parser::{Event as Data, Parser};

    Parser::new_from_str(text).map_while(Result::ok).filter_map(|(event, span)| {
        let mut span = span.byte_range().unwrap_or_default();
        let kind = match event {
            Data::MappingStart { .. } => Kind::Mapping,
            Data::SequenceStart { .. } => Kind::Sequence,
            Data::MappingEnd { .. } | Data::SequenceEnd { .. } => Kind::End,
            // The parser gives it the text `~`, and the span of a neighbour.
            Data::Scalar { style, .. } if style.is_omitted() => {
                span.end = span.start;
                Kind::Scalar(String::new())
            }
            Data::Scalar { value, .. } => Kind::Scalar(value.into_owned()),
            Data::Alias { .. } => Kind::Alias,
            _ => return None,
        };
        Some(Event { kind, span })
    })
}
