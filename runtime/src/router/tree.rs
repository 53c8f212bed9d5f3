//! Routes by shape, a segment to a level.

use std::borrow::Cow;

use foldhash::HashMap;
use percent_encoding::percent_decode_str;

use super::RouteForm;
use super::segment::{Guard, STEPS, Segment};
use super::span::Span;
use crate::message::Captures;

/// Maps shapes of path to numbers.
#[derive(Default)]
pub(super) struct Tree {
    literals: HashMap<String, Tree>,
    /// The most literal first.
    guarded: Vec<(Guard, Tree)>,
    /// The most literal first.
    spans: Vec<(Span, Tree)>,
    variable: Option<Box<Tree>>,
    wildcard: Option<usize>,
    /// The routes that end here, without and with a trailing slash.
    ends: [Option<usize>; 2],
}

impl Tree {
    /// The place of a form's number, under a prefix.
    pub(super) fn slot(&mut self, prefix: &[Segment], form: &RouteForm) -> &mut Option<usize> {
        let mut node = self;
        for segment in prefix.iter().chain(&form.segments) {
            node = match segment {
                Segment::Literal(text) => node.literals.entry(text.clone()).or_default(),
                Segment::Variable => node.variable.get_or_insert_default(),
                Segment::Wildcard => return &mut node.wildcard,
                Segment::Guarded(guard) => branch(&mut node.guarded, guard, Guard::rank),
                Segment::Span(span) => branch(&mut node.spans, span, Span::rank),
            };
        }
        &mut node.ends[usize::from(form.trailing_slash)]
    }

    /// The first shape that a path has, in the order of precedence.
    pub(super) fn find(&self, path: &str, captures: &mut Captures) -> Option<Found> {
        self.find_where(path, captures, |_, _| true)
    }

    /// The first shape that a path has, of those that are accepted with their captures.
    #[inline]
    pub(super) fn find_where(
        &self,
        path: &str,
        captures: &mut Captures,
        accepts: impl FnMut(usize, &Captures) -> bool,
    ) -> Option<Found> {
        if !path.starts_with('/') {
            return None;
        }
        let (path, trailing_slash) = path.strip_suffix('/').map_or((path, false), |path| (path, true));
        let escaped = path.as_bytes().contains(&b'%');
        if escaped && percent_decode_str(path).decode_utf8().is_err() {
            return None;
        }
        let mut search = Search { path, trailing_slash, escaped, accepts, steps: STEPS, forked: false };
        let leaf = self.descend(&mut search, 1, captures)?;
        // A regex that gave no verdict might have matched, so no other route may take its request.
        (search.steps > 0).then_some(Found { leaf, may_have_others: search.forked })
    }

    /// Goes no deeper than the longest route, and visits each node at most once, unless it lies behind a span.
    fn descend<F: FnMut(usize, &Captures) -> bool>(
        &self,
        search: &mut Search<'_, F>,
        start: usize,
        captures: &mut Captures,
    ) -> Option<usize> {
        let Some(rest) = search.path.get(start..) else {
            let [plain, slashed] = self.ends;
            let end = if search.trailing_slash { slashed.or(plain) } else { plain.or(slashed) };
            return end.filter(|leaf| (search.accepts)(*leaf, captures));
        };
        // Split before decoding, or `%2F` would start a new segment.
        let raw = rest.get(..rest.bytes().position(|byte| byte == b'/').unwrap_or(rest.len()))?;
        let text =
            if search.escaped { percent_decode_str(raw).decode_utf8_lossy() } else { Cow::Borrowed(raw) };
        let next = start + raw.len() + 1;
        if let Some(found) = self.literals.get(&*text).and_then(|child| child.descend(search, next, captures))
        {
            search.forked |= self.variable.is_some() || !self.guarded.is_empty() || !self.spans.is_empty();
            return Some(found);
        }
        let before = captures.len();
        if !raw.is_empty() {
            for (guard, child) in &self.guarded {
                if guard.capture(raw, &text, start, captures, &mut search.steps)
                    && let Some(found) = child.descend(search, next, captures)
                {
                    search.forked |=
                        self.variable.is_some() || self.guarded.len() > 1 || !self.spans.is_empty();
                    return Some(found);
                }
                captures.truncate(before);
            }
            if !self.spans.is_empty()
                && let Some(found) = self.span(search, start, captures, Span::is_specific)
            {
                return Some(found);
            }
            if let Some(child) = &self.variable {
                captures.push(start..start + raw.len());
                if let Some(found) = child.descend(search, next, captures) {
                    search.forked |= !self.spans.is_empty();
                    return Some(found);
                }
                captures.truncate(before);
            }
            if !self.spans.is_empty()
                && let Some(found) = self.span(search, start, captures, |span| !span.is_specific())
            {
                return Some(found);
            }
        }
        let found = self.wildcard.filter(|_| !rest.is_empty())?;
        captures.push(start..search.path.len());
        Some(found).filter(|leaf| (search.accepts)(*leaf, captures))
    }

    /// Goes on behind each of some spans, wherever it can end.
    #[inline(never)]
    fn span<F: FnMut(usize, &Captures) -> bool>(
        &self,
        search: &mut Search<'_, F>,
        start: usize,
        captures: &mut Captures,
        is_tried: fn(&Span) -> bool,
    ) -> Option<usize> {
        let (before, rest) = (captures.len(), search.path.get(start..)?);
        for (span, child) in self.spans.iter().filter(|(span, _)| is_tried(span)) {
            for (length, end) in span.ends(rest, &mut search.steps) {
                captures.push(start..start + length);
                if let Some(found) = child.descend(search, start + end + 1, captures) {
                    search.forked = true;
                    return Some(found);
                }
                captures.truncate(before);
            }
        }
        None
    }
}

/// The subtree behind a key, among branches that are sorted by rank.
fn branch<'t, K: Clone + PartialEq, R: Ord>(
    branches: &'t mut Vec<(K, Tree)>,
    key: &K,
    rank: fn(&K) -> R,
) -> &'t mut Tree {
    let index = branches.iter().position(|(known, _)| known == key).unwrap_or_else(|| {
        let index = branches.partition_point(|(known, _)| rank(known) <= rank(key));
        branches.insert(index, (key.clone(), Tree::default()));
        index
    });
    &mut branches[index].1
}

/// A shape that a path has.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub(super) leaf: usize,
    /// Whether the search passed by a branch in which the path might have another shape.
    pub(super) may_have_others: bool,
}

struct Search<'a, F> {
    /// Less one trailing slash.
    path: &'a str,
    trailing_slash: bool,
    escaped: bool,
    accepts: F,
    /// What the regexes and spans may still spend.
    steps: u64,
    forked: bool,
}
