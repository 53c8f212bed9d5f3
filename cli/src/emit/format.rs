//! Parses what the templates wrote, and lays it out.

use std::fmt;

/// These enclose text that the formatter is to leave as it is. No text of a document can hold them, since
/// comments drop control characters and literals escape them.
const OPEN: char = '\u{1}';
const CLOSE: char = '\u{2}';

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
    let run = |after: &str| 1 + after.len() - after.trim_start_matches('#').len();
    "#".repeat(text.split('"').skip(1).map(run).max().unwrap_or(0))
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
    let file = syn::parse_file(source).map_err(|error| Error(error.to_string()))?;
    let formatted = prettyplease::unparse(&file);
    let mut text = String::with_capacity(formatted.len());
    for line in formatted.lines() {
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
    Ok(text)
}
