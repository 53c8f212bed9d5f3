//! Findings as Markdown, for a comment on a pull request.

use std::fmt::Write;

use indexmap::IndexMap;

use super::{Finding, relative, visible};

/// How many findings of one rule are listed. A comment may have 65,536 characters.
const MOST_LISTED: usize = 20;

/// A heading, a closing line as its first paragraph, and a list for each rule, the gravest first.
pub(crate) fn markdown(title: &str, summary: &str, findings: &[Finding]) -> String {
    let mut rules: IndexMap<_, Vec<&Finding>> = IndexMap::new();
    for finding in findings {
        rules.entry((finding.accepted.is_some(), finding.level, finding.rule)).or_default().push(finding);
    }
    rules.sort_by_key(|(is_accepted, level, _), _| (*is_accepted, *level));

    let mut out = format!("## {}\n\n{}\n", markdown_text(title), markdown_text(summary));
    for ((is_accepted, level, rule), all) in rules {
        let standing = if is_accepted { "accepted" } else { level.name() };
        let _ = write!(out, "\n### {standing}: `{rule}` ({})\n\n", all.len());
        for finding in all.iter().take(MOST_LISTED) {
            let place = finding.location.as_ref().map(|at| {
                code(&visible(&format!("{}:{}:{}", relative(&at.file), at.line, at.column))) + ": "
            });
            let mut lines = finding.lines().map(|line| markdown_text(&line));
            let _ = writeln!(out, "- {}{}", place.unwrap_or_default(), lines.next().unwrap_or_default());
            let reason = finding.accepted.iter().filter(|it| !it.is_empty()).map(|it| markdown_text(it));
            out.extend(lines.chain(reason).map(|line| format!("  - {line}\n")));
        }
        if all.len() > MOST_LISTED {
            let _ = writeln!(out, "- and {} more", all.len() - MOST_LISTED);
        }
    }
    out
}

/// One line as Markdown that shows just that line: what stands between backticks is code, and nothing in it
/// is markup, a link or a mention. In a table's cell, `|` within code still needs a backslash.
pub(crate) fn markdown_text(line: &str) -> String {
    let line = visible(line);
    let pieces: Vec<&str> = line.trim().split('`').collect();
    let mut out = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        match (index % 2 == 1, index + 1 < pieces.len() && !piece.is_empty()) {
            (true, true) if !out.ends_with('`') => out.push_str(&code(piece)),
            (true, _) => out
                .push_str(&escaped(&format!("`{piece}{}", if index + 1 < pieces.len() { "`" } else { "" }))),
            (false, _) => out.push_str(&escaped(piece)),
        }
    }
    // These would begin a list within the item.
    let digits = out.bytes().take_while(u8::is_ascii_digit).count();
    if out[digits..].starts_with(if digits == 0 { ['-', '+'] } else { ['.', ')'] }) {
        out.insert(digits, '\\');
    }
    out
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        if "\\`*_[]<>&|~#$!".contains(character) {
            out.push('\\');
        }
        out.push(character);
        // No escape stops a mention, but an element between its parts does.
        if character == '@' {
            out.push_str("<!---->");
        }
    }
    out.replace("://", ":<!---->//").replace("www.", "www<!---->.")
}

fn code(text: &str) -> String {
    format!("`{}`", text.replace('`', "'"))
}
