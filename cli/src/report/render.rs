//! Diagnostics as text.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use indexmap::IndexMap;
use memchr::memchr_iter;

use super::policy::Fault;
use super::{Place, Report, Source};
use crate::text::counted;

/// Up to this many faults of one rule are each shown. Of more, each message is shown once, with a count.
/// Where the messages are more than this too, only the first is.
const FEW: usize = 10;
/// How many errors are shown.
const ERRORS_SHOWN: usize = 50;
/// How many bytes of a line are shown before a place, and from it on.
const CONTEXT: (usize, usize) = (40, 80);
/// A message that quotes a huge value is cut to this many bytes.
const LONGEST_MESSAGE: usize = 600;

/// A fault that is shown, with the number of those that it stands for beside itself.
struct Shown<'r> {
    fault: Fault<'r>,
    excerpt: Option<Excerpt<'r>>,
    more: usize,
    is_first_of_rule: bool,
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
        let line = |Shown { fault, excerpt, more, .. }: &Shown| {
            let place = excerpt.as_ref().map(|at| format!("{}:{}:{}: ", at.name, at.line, at.column));
            let help = fault.diagnostic.help.as_ref().map(|help| format!(" (help: {help})"));
            let more = (*more > 0).then(|| format!(" (and {more} more of this kind)"));
            let parts = [
                place,
                Some(shortened(&fault.diagnostic.message)),
                help,
                more,
                Some(format!(" [{}]", fault.rule)),
            ];
            // A line break would end the warning, and cargo would take the rest for an instruction.
            parts.into_iter().flatten().collect::<String>().replace(char::is_control, " ")
        };
        self.shown().iter().filter(|shown| !shown.fault.is_fatal()).map(line).collect()
    }

    fn shown(&self) -> Vec<Shown<'_>> {
        let mut rules: IndexMap<_, Vec<Fault<'_>>> = IndexMap::new();
        for fault in self.faults() {
            rules.entry((fault.is_error, (!fault.is_fatal()).then_some(fault.rule))).or_default().push(fault);
        }
        rules.sort_by_key(|(is_error, rule), _| (*is_error, rule.is_none()));
        let mut shown = Vec::new();
        for all in rules.values() {
            shown.extend(self.summed_up(all).into_iter().enumerate().map(|(index, (fault, more))| Shown {
                fault,
                excerpt: None,
                more,
                is_first_of_rule: index == 0,
            }));
        }
        self.add_excerpts(&mut shown);
        shown
    }

    /// Those of a rule's faults that are shown, each with the number of others that it stands for.
    fn summed_up<'r>(&self, all: &[Fault<'r>]) -> Vec<(Fault<'r>, usize)> {
        let first = |count: usize| {
            let more = move |index| if index + 1 == count { all.len() - count } else { 0 };
            all.iter().take(count).enumerate().map(|(index, fault)| (*fault, more(index))).collect()
        };
        if self.policy.shows_all || all.len() <= FEW {
            return first(all.len());
        }
        if all.iter().any(Fault::is_fatal) {
            return first(ERRORS_SHOWN.min(all.len()));
        }
        let mut messages: IndexMap<&str, (Fault<'r>, usize)> = IndexMap::new();
        for fault in all {
            messages
                .entry(&fault.diagnostic.message)
                .and_modify(|(_, more)| *more += 1)
                .or_insert((*fault, 0));
        }
        if messages.len() <= FEW { messages.into_values().collect() } else { first(1) }
    }

    fn add_excerpts<'r>(&'r self, shown: &mut [Shown<'r>]) {
        let places: Vec<&Place> = shown.iter().map(|shown| &shown.fault.diagnostic.place).collect();
        for (shown, span) in shown.iter_mut().zip(self.spans(&places)) {
            shown.excerpt = span.map(|(source, span)| Excerpt::new(source, span));
        }
    }

    fn group<'a>(&self, Shown { fault, excerpt, more, is_first_of_rule }: &'a Shown) -> Group<'a> {
        let (diagnostic, level) =
            (fault.diagnostic, if fault.is_error { Level::ERROR } else { Level::WARNING });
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
            let noun = if fault.is_fatal() { "more error" } else { "more place" };
            let like = if fault.is_fatal() { "" } else { " with a fault of this kind" };
            let all = if self.policy.is_thorough { "; `--all` shows each" } else { "" };
            group = group.element(Level::NOTE.message(format!("and {}{like}{all}", counted(*more, noun))));
        }
        if *is_first_of_rule && !fault.is_fatal() {
            group = group.element(Level::NOTE.message(format!("the rule is `{}`", fault.rule)));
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
