//! Parses what the templates wrote, and lays it out.

use std::fmt;

/// These enclose text that the formatter is to leave as it is. No text of a document can hold them, since
/// comments drop control characters and literals escape them.
const OPEN: char = '\u{1}';
const CLOSE: char = '\u{2}';
/// What stands for a doc comment while the rest is formatted.
const COMMENT: &str = "///\u{3}";

/// The generator wrote something that is not Rust.
#[derive(Debug)]
pub(crate) struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Specus could not write the code, which is a fault of its own: {}", self.0)
    }
}

impl From<specus_templates::Error> for Error {
    fn from(error: specus_templates::Error) -> Self {
        Self(error.to_string())
    }
}

/// What asks for an empty line above an item.
pub(super) const GAP: &str = "\n#[comment = \"\"]\n";

/// The fewest `#` that a raw string of this text needs.
pub(super) fn hashes(text: &str) -> String {
    let run = |after: &str| 2 + after.len() - after.trim_start_matches('#').len();
    let longest = text.contains("\"#").then(|| text.split("\"#").skip(1).map(run).max()).flatten();
    "#".repeat(longest.unwrap_or_else(|| text.contains('"').into()))
}

/// Hides tokens in a literal. The formatter would put each item of a list on a line of its own.
pub(super) fn verbatim(tokens: &str) -> String {
    let hashes = hashes(tokens);
    format!("r{hashes}\"{OPEN}{tokens}{CLOSE}\"{hashes}")
}

/// An `allow` attribute, less its brackets.
pub(super) fn allow<'a>(lints: impl IntoIterator<Item = &'a str>) -> String {
    let lints: Vec<&str> = lints.into_iter().collect();
    let line = format!("allow({})", lints.join(", "));
    if line.len() <= 96 { line } else { format!("allow(\n    {}\n)", lints.join(",\n    ")) }
}

pub(super) fn items(source: &str) -> Result<String, Error> {
    let (code, comments) = set_comments_aside(source);
    let mut comments = comments.into_iter();
    let file = syn::parse_file(&code).map_err(|error| Error(error.to_string()))?;
    let formatted = prettyplease::unparse(&file);
    let mut text = String::with_capacity(formatted.len() + source.len());
    for line in formatted.lines() {
        if let Some(margin) = line.strip_suffix(COMMENT) {
            let lines = comments.next().unwrap_or_default().lines();
            let below = " ".repeat(margin.len() - margin.trim_start().len());
            for (margin, comment) in std::iter::once(margin).chain(std::iter::repeat(&*below)).zip(lines) {
                text.extend([margin, comment.trim_matches(' '), "\n"]);
            }
            continue;
        }
        // An empty comment is what a `GAP` has become. Then the literals of `verbatim` lose their quotes.
        let mut rest = if line.trim_start() == "//" { "" } else { line };
        while let Some((before, (tokens, after))) =
            rest.split_once(OPEN).and_then(|(before, it)| Some((before, it.split_once(CLOSE)?)))
        {
            let marks = hashes(tokens).len();
            text.extend([before.get(..before.len().saturating_sub(marks + 2)).unwrap_or_default(), tokens]);
            rest = after.get(marks + 1..).unwrap_or_default();
        }
        text.extend([rest, "\n"]);
    }
    Ok(super::layout::widen(&text))
}

/// The source with one short line in the place of each doc comment, and those comments. They are most of
/// the text, and would be escaped and unescaped several times over only to be indented.
fn set_comments_aside(source: &str) -> (String, Vec<&str>) {
    let (mut code, mut comments) = (String::with_capacity(source.len() / 2), Vec::new());
    let (mut at, mut start) = (0, None);
    for line in source.split_inclusive('\n').chain([""]) {
        if line.trim_start_matches(' ').starts_with("///") {
            start.get_or_insert(at);
        } else {
            if let Some(comment) = start.take().and_then(|start| source.get(start..at)) {
                comments.push(comment);
                code.extend([COMMENT, "\n"]);
            }
            code.push_str(line);
        }
        at += line.len();
    }
    (code, comments)
}
