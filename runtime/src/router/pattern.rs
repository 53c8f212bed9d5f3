//! Reading a route: a hand-written pattern, or a document's template.

use std::sync::Arc;

use specus_common::pattern::{self, Regex};

use super::segment::{Guard, Segment};
use super::span::Span;

/// One shape of path. A pattern has one more for each pair of brackets.
#[derive(Debug, Clone, Default)]
pub(crate) struct RouteForm {
    /// In OpenAPI's spelling, less a final `*`.
    pub(crate) path: String,
    pub(crate) names: Vec<String>,
    /// The regex of each name, as written.
    pub(crate) patterns: Vec<Option<String>>,
    pub(crate) wildcard: bool,
    pub(super) segments: Vec<Segment>,
    pub(super) trailing_slash: bool,
}

/// The forms of a document's path. `spans` has the segments of each variable that takes several.
pub(super) fn templates(text: &str, spans: &[(&str, &str)]) -> Vec<RouteForm> {
    // Where only its schema says that a variable has slashes, they may all be escaped, in any way that it allows.
    let is_plain_too = spans.iter().any(|(name, _)| text.contains(&format!("{{{name}}}")));
    std::iter::once(spanning(text, spans)).chain(is_plain_too.then(|| template(text))).collect()
}

/// Reads a document's path, in which only `{name}` is special. Any text is a template.
pub(crate) fn template(text: &str) -> RouteForm {
    spanning(text, &[])
}

fn spanning(text: &str, spans: &[(&str, &str)]) -> RouteForm {
    let mut form = RouteForm::default();
    // Documents borrow `{?query}` and `{#fragment}` from URI templates. The path ends there too.
    let end = ["{?", "{#"].into_iter().filter_map(|opening| text.find(opening)).min();
    let text = &text[..end.unwrap_or(text.len())];
    let mut rest = text.strip_prefix('/').unwrap_or(text);
    loop {
        let (segment, after) = form.take_segment(rest, &['/', '?', '#']);
        form.widen(segment, spans);
        let Some(after) = after.strip_prefix('/') else {
            if segment.is_empty() {
                form.trailing_slash = form.segments.pop().is_some() && !form.segments.is_empty();
            }
            return form;
        };
        rest = after;
    }
}

/// Reads a hand-written pattern into its forms, the shortest first.
pub(crate) fn parse(pattern: &str) -> Result<Vec<RouteForm>, String> {
    let mut forms: Vec<RouteForm> = Vec::new();
    let mut form = RouteForm::default();
    let mut rest = pattern;
    let mut slash = false;
    while let Some(next) = rest.chars().next().filter(|next| *next != ']') {
        let after = rest.get(next.len_utf8()..).unwrap_or_default();
        match next {
            '/' if slash => return Err("it has an empty segment".into()),
            '/' => (slash, rest) = (true, after),
            '[' if forms
                .last()
                .is_some_and(|last| last.path == form.path && last.wildcard == form.wildcard) =>
            {
                return Err(EMPTY_BRACKETS.into());
            }
            '[' => {
                forms.push(form.clone());
                rest = after;
            }
            _ if form.wildcard => return Err("`*` must be the last segment".into()),
            _ if !slash && !form.segments.is_empty() => {
                return Err("brackets must hold whole segments, as in `/a/[b]`".into());
            }
            _ => (slash, rest) = (false, form.take_pattern_segment(rest)?),
        }
    }
    let closing = rest.bytes().take_while(|byte| *byte == b']').count();
    if closing != rest.len() && closing <= forms.len() {
        return Err("brackets must come last, as in `/a/[b/[c]]`".into());
    }
    if closing != forms.len() {
        return Err("its brackets are unbalanced".into());
    }
    if forms.last().is_some_and(|last| last.segments.len() == form.segments.len()) {
        return Err(EMPTY_BRACKETS.into());
    }
    if let Some((_, name)) = form.names.iter().enumerate().find(|(at, name)| form.names[..*at].contains(name))
    {
        return Err(format!("it has the variable `{name}` twice"));
    }
    if slash && !form.wildcard && !form.segments.is_empty() {
        form.trailing_slash = true;
        form.path.push('/');
    }
    forms.push(form);
    for form in forms.iter_mut().filter(|form| form.path.is_empty()) {
        form.path.push('/');
    }
    Ok(forms)
}

const EMPTY_BRACKETS: &str = "a pair of brackets holds no segment of its own";

impl RouteForm {
    /// Adds the text and `{name}`s up to one of `ends`. Gives that segment's text and what follows.
    fn take_segment<'a>(&mut self, text: &'a str, ends: &[char]) -> (&'a str, &'a str) {
        let mut pieces = Vec::new();
        let (mut piece, mut at) = (0, 0);
        while let Some(next) = text[at..].chars().next().filter(|next| !ends.contains(next)) {
            match braced(&text[at..]) {
                Some(name) => {
                    pieces.push(&text[piece..at]);
                    self.names.push(name.to_owned());
                    self.patterns.push(None);
                    at += name.len() + 2;
                    piece = at;
                }
                None => at += next.len_utf8(),
            }
        }
        pieces.push(&text[piece..at]);
        self.segments.push(Segment::from_pieces(&pieces));
        self.path.extend(["/", &text[..at]]);
        text.split_at(at)
    }

    /// Makes the segment that was added last a span, if it begins with such a variable and has no other.
    fn widen(&mut self, segment: &str, spans: &[(&str, &str)]) {
        let Some(written) = braced(segment) else { return };
        let (name, suffix) = (written.split('=').next().unwrap_or(written), &segment[written.len() + 2..]);
        let span = spans.iter().find(|(own, _)| *own == name && !suffix.contains('{'));
        if let (Some((_, segments)), Some(last), Some(known)) =
            (span, self.segments.last_mut(), self.names.last_mut())
        {
            (*last, *known) = (Segment::Span(Span::new(segments, suffix)), name.to_owned());
        }
    }

    fn take_pattern_segment<'a>(&mut self, text: &'a str) -> Result<&'a str, String> {
        const ENDS: [char; 3] = ['/', '[', ']'];
        let ended = |rest: &str| rest.is_empty() || rest.starts_with(ENDS);
        if let Some(rest) = text.strip_prefix('*').filter(|rest| ended(rest)) {
            self.wildcard = true;
            self.segments.push(Segment::Wildcard);
            return Ok(rest);
        }
        let Some(text) = text.strip_prefix(':') else {
            let known = self.names.len();
            let (segment, rest) = self.take_segment(text, &ENDS);
            return if segment.matches(['{', '}']).count() != 2 * (self.names.len() - known) {
                Err(format!("the braces of `{segment}` are unbalanced or empty"))
            } else if segment.contains('*') {
                Err("`*` must be a segment of its own; write `%2A` for the character".into())
            } else if segment.contains(['?', '#']) {
                Err("a route is a path alone, without a query or fragment".into())
            } else {
                Ok(rest)
            };
        };
        let length = text.find(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).unwrap_or(text.len());
        let (name, rest) = text.split_at(length);
        if name.is_empty() {
            return Err("a `:` is not followed by a name".into());
        }
        let (source, rest) = match rest.strip_prefix('(') {
            Some(rest) => parenthesized(rest)
                .map(|(source, rest)| (Some(source), rest))
                .ok_or_else(|| format!("the regex of `{name}` is not closed"))?,
            None => (None, rest),
        };
        if !ended(rest) {
            return Err(format!("`:{name}` must be a whole segment; write `{{{name}}}` for a part of one"));
        }
        self.segments.push(match source {
            Some(source) => {
                let regex =
                    whole(source).map_err(|error| format!("the regex of `{name}` is invalid: {error}"))?;
                Segment::Guarded(Guard::Regex { source: source.to_owned(), regex: Arc::new(regex) })
            }
            None => Segment::Variable,
        });
        self.path.extend(["/{", name, "}"]);
        self.names.push(name.to_owned());
        self.patterns.push(source.map(str::to_owned));
        Ok(rest)
    }
}

/// The name, if the text begins with `{name}`.
fn braced(text: &str) -> Option<&str> {
    let (name, _) = text.strip_prefix('{')?.split_once('}')?;
    (!name.is_empty() && !name.contains('{')).then_some(name)
}

/// Splits at the parenthesis that closes a regex.
fn parenthesized(text: &str) -> Option<(&str, &str)> {
    let (mut depth, mut in_class) = (0_usize, false);
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => drop(characters.next()),
            '[' | ']' => in_class = character == '[',
            '(' if !in_class => depth += 1,
            ')' if !in_class && depth == 0 => return Some((&text[..at], &text[at + 1..])),
            ')' if !in_class => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The regex is exported as a schema's `pattern`, so it is read as one: `\d` is an ASCII digit.
fn whole(source: &str) -> Result<Regex, String> {
    let syntax = pattern::parse(&format!("^(?:{source})$"))?;
    if syntax.looks_around || syntax.backtracks {
        return Err("a route cannot use look-around or back-references".into());
    }
    Ok(Regex::new(&syntax))
}
