//! Edits Markdown until rustdoc's own parser finds nothing in it to run, to resolve or to pass on as HTML.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Options, Parser, Tag};

/// The extensions that rustdoc turns on.
const RUSTDOC: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_SMART_PUNCTUATION);

/// Languages that rustdoc shows as they are. Anything else might be taken for a doctest's options.
const LANGUAGES: &[&str] = &[
    "bash", "csv", "graphql", "html", "http", "js", "json", "python", "sh", "shell", "sql", "text", "xml",
    "yaml",
];

/// An edit can change how the rest is read, so the text is parsed again after each round of them.
const ROUNDS: usize = 8;
/// The margin of a block of code is repeated for its fences. No real one is wider than this.
const WIDEST_MARGIN: usize = 200;

/// A range of the text, and what takes its place.
type Edit = (Range<usize>, String);

/// The text, changed only where it has to be.
pub(super) fn inert(text: String) -> String {
    // Every link, tag and block of code needs one of these.
    if !(text.contains(['`', '<', '[', '~']) || text.contains("    ")) {
        return text;
    }
    let mut edited: Option<String> = None;
    for _ in 0..ROUNDS {
        let current = edited.as_deref().unwrap_or(&text);
        match edits(current) {
            Some(edits) if edits.is_empty() => return edited.unwrap_or(text),
            Some(edits) => edited = Some(apply(current, edits)),
            None => break,
        }
    }
    let fence = fence_around(&text);
    format!("{fence}text\n{text}\n{fence}")
}

/// `None` if there is a fault that no edit mends.
fn edits(text: &str) -> Option<Vec<Edit>> {
    let mut edits: Vec<Edit> = Vec::new();
    // Where marks keep their meaning, or are left to the next round. All others are escaped.
    let mut kept: Vec<Range<usize>> = Vec::new();
    let mut has_faults = false;
    for (event, range) in Parser::new_ext(text, RUSTDOC).into_offset_iter() {
        match event {
            Event::Code(_) => kept.push(range),
            Event::Start(Tag::CodeBlock(kind)) => {
                match kind {
                    CodeBlockKind::Fenced(language) if LANGUAGES.contains(&&*language) => {}
                    CodeBlockKind::Fenced(_) => edits.push(language_as_text(text, range.start)?),
                    CodeBlockKind::Indented => edits.extend(fences(text, range.clone())?),
                }
                kept.push(range);
            }
            Event::Start(Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. }) => {
                let is_kept = match link_type {
                    LinkType::Autolink => is_address(&dest_url),
                    LinkType::Inline => is_address(&dest_url) || dest_url.starts_with(['/', '#']),
                    _ => false,
                };
                let start = range.start + text.get(range.clone())?.find(['[', '<'])?;
                let end = if link_type == LinkType::Autolink { range.end } else { start + 1 };
                kept.extend(is_kept.then_some(start..end));
                has_faults |= !is_kept;
            }
            // A line of an HTML block may hold code spans, which show once it is a paragraph.
            Event::Html(_) => {
                let line = text.get(range.clone())?.trim_start();
                kept.push(range.end - line.strip_prefix('<').unwrap_or(line).len()..range.end);
                has_faults = true;
            }
            Event::InlineHtml(_) | Event::FootnoteReference(_) | Event::Start(Tag::FootnoteDefinition(_)) => {
                has_faults = true
            }
            _ => {}
        }
    }
    kept.sort_unstable_by_key(|range| range.start);
    let mut kept = kept.into_iter().peekable();
    for at in memchr::memchr3_iter(b'`', b'<', b'[', text.as_bytes()) {
        while kept.next_if(|range| range.end <= at).is_some() {}
        if kept.peek().is_none_or(|range| !range.contains(&at)) && is_mark(text, at) {
            edits.push(escape(at));
        }
    }
    (!has_faults || !edits.is_empty()).then_some(edits)
}

fn apply(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut out, mut done) = (String::with_capacity(text.len() + edits.len()), 0);
    for (range, replacement) in &edits {
        out.extend([text.get(done..range.start).unwrap_or_default(), replacement]);
        done = done.max(range.end);
    }
    out + text.get(done..).unwrap_or_default()
}

fn is_address(text: &str) -> bool {
    text.starts_with("https://") || text.starts_with("http://")
}

/// Whether the character at `at` could open something: it is not escaped, nor the sign of a comparison.
fn is_mark(text: &str, at: usize) -> bool {
    let (before, rest) = text.as_bytes().split_at(at);
    let backslashes = before.iter().rev().take_while(|byte| **byte == b'\\').count();
    let compares = matches!(rest, [b'<', b' ' | b'=' | b'0'..=b'9', ..]) && !is_mailbox(rest);
    backslashes.is_multiple_of(2) && !compares
}

/// Whether a `<` may open an e-mail address, which can start with a digit or a sign.
fn is_mailbox(rest: &[u8]) -> bool {
    rest.iter().skip(1).find(|byte| b"@ \n<".contains(byte)) == Some(&b'@')
}

fn escape(at: usize) -> Edit {
    (at..at, "\\".to_owned())
}

/// Makes `text` the language of the fenced block at `start`.
fn language_as_text(text: &str, start: usize) -> Option<Edit> {
    let line = text.get(start..)?.lines().next()?;
    let fence = line.trim_start();
    let language = fence.trim_start_matches(fence.chars().next()?);
    Some((start + line.len() - language.len()..start + line.len(), "text".to_owned()))
}

/// Puts fences around an indented block, which rustdoc would take for Rust.
fn fences(text: &str, block: Range<usize>) -> Option<[Edit; 2]> {
    let code = text.get(block.clone())?.trim_end();
    let margin = text.get(..block.start)?.rsplit('\n').next()?.strip_suffix("    ")?;
    // A quote goes on with its mark, and an item of a list with spaces.
    let below = Some(margin).filter(|it| it.len() <= WIDEST_MARGIN)?.replace(|mark: char| mark != '>', " ");
    let (fence, start, end) = (fence_around(code), block.start - 4, block.start + code.len());
    Some([(start..start, format!("{fence}text\n{below}")), (end..end, format!("\n{below}{fence}"))])
}

/// A fence that nothing in the code closes.
fn fence_around(code: &str) -> String {
    let longest = code.split(|character: char| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(longest.max(2) + 1)
}
