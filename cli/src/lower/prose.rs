//! Descriptions as doc comments that stay text: no doctest, no HTML, no link that rustdoc would resolve.

use std::borrow::Cow;

use specus_common::Json;

/// Languages that rustdoc shows as they are. Anything else might be taken for a doctest's options.
const LANGUAGES: &[&str] =
    &["bash", "csv", "graphql", "html", "http", "js", "json", "python", "sh", "shell", "sql", "xml", "yaml"];

/// The doc comment for an object's `description`.
pub(super) fn description(node: &Json) -> Option<String> {
    comment(node.text("description")?)
}

/// The text of a doc comment, unless there is nothing to say.
pub(super) fn comment(text: &str) -> Option<String> {
    let text = visible(text);
    let mut out = String::with_capacity(text.len());
    let mut open: Option<&str> = None;
    for line in text.trim().lines().map(str::trim_end) {
        match (open, fence(line)) {
            (Some(opening), Some((closing, ""))) if closing.starts_with(opening) => {
                out.push_str(opening);
                open = None;
            }
            (Some(_), _) => out.push_str(line),
            (None, Some((opening, language))) => {
                out.extend([opening, if LANGUAGES.contains(&language) { language } else { "text" }]);
                open = Some(opening);
            }
            (None, None) => {
                let rest = margin(line, &mut out);
                inline(rest, &mut out);
            }
        }
        out.push('\n');
    }
    match open {
        Some(opening) => out.push_str(opening),
        None => drop(out.pop()),
    }
    // Clippy takes a comment of nothing but markup for an empty one.
    out.contains(char::is_alphanumeric).then_some(out)
}

/// The text with spaces for tabs, and without what is hidden.
fn visible(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
        return text.into();
    }
    let text = text.replace('\t', "    ");
    text.chars().filter(|character| *character == '\n' || !is_hidden(*character)).collect()
}

/// Whether a character cannot be seen, or changes how others are shown.
pub(crate) fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// The fence that a line is, and what follows it.
fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start();
    let mark = line.chars().next().filter(|mark| "`~".contains(*mark))?;
    let (fence, rest) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (fence.len() >= 3 && !rest.contains('`')).then_some((fence, rest.trim()))
}

/// Copies the marks of lists and quotes that start a line, with too few spaces for a block of code.
fn margin<'a>(line: &'a str, out: &mut String) -> &'a str {
    let rest = line.trim_start_matches(|character: char| " >-*+.)0123456789".contains(character));
    let mut spaces = 0;
    for character in line[..line.len() - rest.len()].chars() {
        spaces = if character == ' ' { spaces + 1 } else { 0 };
        if spaces <= 3 {
            out.push(character);
        }
    }
    if let Some((fence, _)) = fence(rest).filter(|_| rest.starts_with('~')) {
        fence.chars().for_each(|mark| out.extend(['\\', mark]));
        return rest.trim_start_matches('~');
    }
    rest
}

fn inline(mut rest: &str, out: &mut String) {
    while let Some(start) = rest.find(['`', '<', '[', '\\']) {
        out.push_str(&rest[..start]);
        rest = &rest[start..];
        let safe = match rest.as_bytes() {
            [b'\\', next, ..] if next.is_ascii_punctuation() => Some(2),
            [b'\\', ..] => Some(1),
            [b'`', ..] => code_span(rest),
            [b'<', b' ' | b'=' | b'0'..=b'9', ..] => Some(1),
            [b'<', ..] => {
                rest.find(['>', ' ']).filter(|end| is_address(&rest[1..]) && rest[*end..].starts_with('>'))
            }
            _ => link(rest),
        };
        // A link's text and a run of backticks are handled as one piece.
        let length = safe.unwrap_or_else(|| (rest.len() - rest.trim_start_matches('`').len()).max(1));
        let (piece, after) = rest.split_at(length);
        match safe {
            Some(_) => out.push_str(piece),
            None => piece.chars().for_each(|mark| out.extend(['\\', mark])),
        }
        rest = after;
    }
    out.push_str(rest);
}

fn is_address(text: &str) -> bool {
    text.starts_with("https://") || text.starts_with("http://")
}

/// The length of the code span that starts the text.
fn code_span(text: &str) -> Option<usize> {
    let run = |at: usize| text.len() - at - text[at..].trim_start_matches('`').len();
    let (ticks, mut at) = (run(0), run(0));
    loop {
        at += text[at..].find('`')?;
        if run(at) == ticks {
            return Some(at + ticks);
        }
        at += run(at);
    }
}

/// The length of the `[` that starts the text, if it opens a link to a page.
fn link(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(['[', ']'])?;
    let (target, _) = text[end..].strip_prefix("](")?.split_once(')')?;
    let to_page = is_address(target) || target.starts_with(['/', '#']);
    let whole = text[..end].matches('`').count().is_multiple_of(2) && !text[..end].ends_with('\\');
    (to_page && whole && !target.contains([' ', '(', '<', '[', '`'])).then_some(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_markdown_is_kept() {
        let text = "See [the docs](https://example.com/a) and `Vec<[u8]>`.\n\n- one\n  - two";
        assert_eq!(comment(text).unwrap(), text);
    }

    #[test]
    fn nothing_runs_resolves_or_renders() {
        assert_eq!(comment("a\n```\nrm\n```\n\n      code").unwrap(), "a\n```text\nrm\n```\n\n   code");
        assert_eq!(comment("```rust\nopen").unwrap(), "```text\nopen\n```");
        assert_eq!(comment("<script> a[0] [x](y)\u{202e}").unwrap(), r"\<script> a\[0] \[x](y)");
        assert_eq!(comment("- ```\n  a").unwrap(), "- \\`\\`\\`\n  a");
    }
}
