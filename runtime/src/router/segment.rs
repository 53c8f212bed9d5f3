//! One segment of a route, and matching it.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use specus_common::pattern::Regex;

use super::span::Span;
use crate::message::Captures;

/// The steps that the regexes of all routes may spend on one path: about 60 ms.
pub(super) const STEPS: u64 = 30_000_000;

#[derive(Debug, Clone)]
pub(super) enum Segment {
    Literal(String),
    Guarded(Guard),
    Variable,
    /// A variable that takes several segments.
    Span(Span),
    Wildcard,
}

/// What narrows a variable segment.
#[derive(Debug, Clone)]
pub(super) enum Guard {
    /// The literal text before, between and after the variables, so at least two pieces.
    Pieces(Vec<String>),
    Regex {
        source: String,
        regex: Arc<Regex>,
    },
}

impl Segment {
    /// Takes the literal text around a segment's variables.
    pub(super) fn from_pieces(pieces: &[&str]) -> Self {
        match pieces {
            [literal] => Self::Literal(decoded(literal)),
            ["", ""] => Self::Variable,
            _ => Self::Guarded(Guard::Pieces(pieces.iter().copied().map(decoded).collect())),
        }
    }
}

/// A route may spell its text either way, `/a b` or `/a%20b`.
fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8().map_or_else(|_| text.to_owned(), Into::into)
}

impl PartialEq for Guard {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Pieces(ours), Self::Pieces(theirs)) => ours == theirs,
            (Self::Regex { source: ours, .. }, Self::Regex { source: theirs, .. }) => ours == theirs,
            _ => false,
        }
    }
}

impl Guard {
    /// Sorts the more literal first.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        Reverse(match self {
            Self::Pieces(pieces) => (pieces.iter().map(|piece| piece.chars().count()).sum(), false),
            Self::Regex { .. } => (0, true),
        })
    }

    /// Matches a segment that begins at `start` of the path, and captures its variables. A regex
    /// spends from `steps`, and leaves none if they did not suffice.
    pub(super) fn capture(
        &self,
        raw: &str,
        text: &str,
        start: usize,
        captures: &mut Captures,
        steps: &mut u64,
    ) -> bool {
        let pieces = match self {
            Self::Pieces(pieces) => pieces,
            Self::Regex { regex, .. } => {
                captures.push(start..start + raw.len());
                return regex.matches(text, steps) == Ok(true);
            }
        };
        let offsets = if raw.len() == text.len() { Vec::new() } else { raw_offsets(raw) };
        let in_raw = |index: usize| start + offsets.get(index).copied().unwrap_or(index);
        // A client escapes a separator that is part of a value, so bare ones are preferred.
        let bare = |span: Range<usize>| in_raw(span.end) - in_raw(span.start) == span.len();
        let Some(found) = split(pieces, text, bare).or_else(|| split(pieces, text, |_| true)) else {
            return false;
        };
        captures.extend(found.into_iter().rev().map(|span| in_raw(span.start)..in_raw(span.end)));
        true
    }
}

/// For each byte of the decoded text, and its end, the offset in `raw`.
fn raw_offsets(raw: &str) -> Vec<usize> {
    let bytes = raw.as_bytes();
    let step = |&at: &usize| match bytes.get(at..)? {
        [] => None,
        [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => Some(at + 3),
        _ => Some(at + 1),
    };
    std::iter::successors(Some(0), step).collect()
}

/// Finds the variables between the pieces, the last first. Each separator is taken as far right as it
/// can be, which leaves the most to the earlier variables and never needs a second try.
fn split(pieces: &[String], text: &str, separates: impl Fn(Range<usize>) -> bool) -> Option<Captures> {
    let [prefix, separators @ .., suffix] = pieces else { return None };
    let mut rest = text.strip_prefix(prefix.as_str())?.strip_suffix(suffix.as_str())?;
    let start = prefix.len();
    let mut found = Captures::new();
    for separator in separators.iter().rev() {
        let (last, _) = rest.char_indices().next_back()?;
        let mut candidates = rest.get(..last)?.rmatch_indices(separator.as_str()).map(|(at, _)| at);
        let at = candidates.find(|at| separates(start + at..start + at + separator.len()))?;
        found.push(start + at + separator.len()..start + rest.len());
        rest = rest.get(..at)?;
    }
    found.push(start..start + rest.len());
    (!rest.is_empty()).then_some(found)
}
