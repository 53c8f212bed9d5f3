//! Diagnostics as text.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use indexmap::IndexMap;
use memchr::memchr_iter;

use super::{Diagnostic, Place, Report, Source};
use crate::text::counted;

/// How many warnings of one kind are shown.
const WARNINGS_SHOWN: usize = 3;
/// How many errors are shown.
const ERRORS_SHOWN: usize = 50;
/// How many bytes of a line are shown before a place, and from it on.
const CONTEXT: (usize, usize) = (40, 80);
/// A message that quotes a huge value is cut to this many bytes.
const LONGEST_MESSAGE: usize = 600;

/// A diagnostic that is shown, with the number of its kind that are not.
struct Shown<'r> {
    diagnostic: &'r Diagnostic,
    excerpt: Option<Excerpt<'r>>,
    more: usize,
}

impl Report {
    /// Every diagnostic with its excerpt, errors last, where a terminal leaves them in view.
    pub fn render(&self, colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let shown = self.shown();
        let notices = self.notices.iter().map(|text| Group::with_title(Level::NOTE.primary_title(text)));
        let groups = shown.iter().map(|shown| self.group(shown)).chain(notices);
        groups.map(|group| renderer.render(&[group]) + "\n\n").collect()
    }

    /// The warnings, one line each, as cargo shows those of a build script.
    pub fn warning_lines(&self) -> Vec<String> {
        let line = |Shown { diagnostic, excerpt, more }: &Shown| {
            let place = excerpt.as_ref().map(|at| format!("{}:{}:{}: ", at.name, at.line, at.column));
            let help = diagnostic.help.as_ref().map(|help| format!(" (help: {help})"));
            let more = (*more > 0).then(|| format!(" (and {more} more of this kind)"));
            let parts = [place, Some(shortened(&diagnostic.message)), help, more];
            // A line break would end the warning, and cargo would take the rest for an instruction.
            parts.into_iter().flatten().collect::<String>().replace(char::is_control, " ")
        };
        self.shown().iter().filter(|shown| shown.diagnostic.kind.is_some()).map(line).collect()
    }

    fn shown(&self) -> Vec<Shown<'_>> {
        let mut kinds: IndexMap<_, Vec<&Diagnostic>> = IndexMap::new();
        for diagnostic in self.distinct() {
            kinds.entry(diagnostic.kind).or_default().push(diagnostic);
        }
        kinds.sort_by_key(|kind, _| kind.is_none());
        let mut shown = Vec::new();
        for (kind, all) in kinds {
            let count = all.len().min(if kind.is_some() { WARNINGS_SHOWN } else { ERRORS_SHOWN });
            shown.extend(all.iter().take(count).enumerate().map(|(index, diagnostic)| Shown {
                diagnostic,
                excerpt: None,
                more: if index + 1 == count { all.len() - count } else { 0 },
            }));
        }
        self.add_excerpts(&mut shown);
        shown
    }

    fn add_excerpts<'r>(&'r self, shown: &mut [Shown<'r>]) {
        let places: Vec<&Place> = shown.iter().map(|shown| &shown.diagnostic.place).collect();
        for (shown, span) in shown.iter_mut().zip(self.spans(&places)) {
            shown.excerpt = span.map(|(source, span)| Excerpt::new(source, span));
        }
    }

    fn group<'a>(&self, Shown { diagnostic, excerpt, more }: &'a Shown) -> Group<'a> {
        let level = if self.strict || diagnostic.kind.is_none() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(shortened(&diagnostic.message)));
        if let Some(at) = excerpt {
            let mark = AnnotationKind::Primary.span(at.span.clone());
            let snippet = Snippet::source(&at.text).line_start(at.line).annotation(mark);
            group = if at.is_cut {
                // The renderer would count the column from the start of the cut text.
                group.element(Origin::path(at.name).line(at.line).char_column(at.column)).element(snippet)
            } else {
                group.element(snippet.path(at.name))
            };
        }
        if let Some(help) = &diagnostic.help {
            group = group.element(Level::HELP.message(shortened(help)));
        }
        if *more > 0 {
            let noun = if diagnostic.kind.is_some() { "more place" } else { "more error" };
            let like = if diagnostic.kind.is_some() { " with a fault of this kind" } else { "" };
            group = group.element(Level::NOTE.message(format!("and {}{like}", counted(*more, noun))));
        }
        group
    }
}

/// The line of a place, or of a long line the part around it.
struct Excerpt<'r> {
    name: &'r str,
    line: usize,
    column: usize,
    text: String,
    span: Range<usize>,
    /// Whether the start of the line is left out.
    is_cut: bool,
}

impl<'r> Excerpt<'r> {
    fn new(source: &'r Source, span: Range<usize>) -> Self {
        // The end of the file is shown as the end of its last line.
        let all = source.text.trim_end_matches('\n');
        let (before, after) = all.split_at(all.floor_char_boundary(span.start));
        let leading = before.rsplit('\n').next().unwrap_or_default();
        let trailing = after.split('\n').next().unwrap_or_default();
        let is_cut = leading.len() > CONTEXT.0 + CONTEXT.1;
        let mut text = match is_cut {
            true => {
                format!("...{}", leading.split_at(leading.ceil_char_boundary(leading.len() - CONTEXT.0)).1)
            }
            false => leading.to_owned(),
        };
        let (kept, rest) = trailing.split_at(trailing.floor_char_boundary(CONTEXT.1));
        let marked = text.len()..text.len() + kept.ceil_char_boundary(span.len().max(1));
        text.extend([kept, if rest.is_empty() { "" } else { "..." }]);
        let (line, column) = (memchr_iter(b'\n', before.as_bytes()).count() + 1, leading.chars().count() + 1);
        Self { name: &source.name, line, column, text, span: marked, is_cut }
    }
}

/// Messages quote the document, whose text must not steer the terminal or flood it.
fn shortened(message: &str) -> String {
    let (kept, rest) = message.split_at(message.floor_char_boundary(LONGEST_MESSAGE));
    kept.replace(char::is_control, " ") + if rest.is_empty() { "" } else { "..." }
}
