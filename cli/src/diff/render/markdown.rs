//! The changes as Markdown, for a comment on a pull request.

use super::{Changes, Entry, entries, escaped, summary};
use crate::findings::markdown_text;

/// A comment may have 65,536 characters.
const LONGEST: usize = 60_000;
/// How many of the operations that a change reaches are named.
const MOST_NAMED: usize = 20;

impl Changes {
    /// A list for each effect, the gravest first. Those that need no action are folded.
    pub(crate) fn as_markdown(&self) -> String {
        let (wire, code) = (entries(&self.wire), entries(&self.code));
        let sections = [
            ("Breaking", &wire[..], &[][..], "breaking", false),
            ("Unclassified", &wire, &[], "unclassified", false),
            ("Generated code", &[], &code, "breaking", !self.is_code_grave),
            ("Accepted", &wire, &code, "accepted", true),
            ("Compatible", &wire, &[], "compatible", true),
        ];
        let mut out = format!("## API changes\n\n{}\n", summary(&wire, &code));
        for (title, wire, code, standing, is_folded) in sections {
            let all = wire.iter().map(|it| (it, true)).chain(code.iter().map(|it| (it, false)));
            let all = Vec::from_iter(all.filter(|(entry, _)| entry.standing() == standing));
            if all.is_empty() {
                continue;
            }
            let title = format!("{title} ({})", all.len());
            out += &if is_folded {
                format!("\n<details><summary>{title}</summary>\n\n")
            } else {
                format!("\n### {title}\n\n")
            };
            for (position, (entry, has_heading)) in all.iter().enumerate() {
                let item = item(entry, *has_heading);
                if out.len() + item.len() > LONGEST {
                    out += &format!("- and {} more\n", all.len() - position);
                    break;
                }
                out += &item;
            }
            out += if is_folded { "\n</details>\n" } else { "" };
        }
        out
    }
}

fn code(text: &str) -> String {
    format!("`{}`", escaped(text).replace('`', "'"))
}

fn item(entry: &Entry<'_>, has_heading: bool) -> String {
    let change = entry.first;
    let names = [has_heading.then(|| entry.heading()), Some(entry.place())];
    let names = Vec::from_iter(names.into_iter().flatten().filter(|it| !it.is_empty()).map(code));
    let mut out =
        format!("- {}: {} (`{}`)\n", names.join(" "), markdown_text(&change.message), change.rule.name());
    let reason = change.accepted.as_deref().filter(|it| !it.is_empty()).map(markdown_text);
    out.extend(entry.reach(MOST_NAMED, code).into_iter().chain(reason).map(|line| format!("  - {line}\n")));
    if let Some(witness) = entry.witness.filter(|_| change.accepted.is_none()) {
        let lines = Vec::from_iter(witness.shown().map(|line| escaped(&line)));
        // Only a run of at least as many backticks ends the block.
        let runs = lines.iter().flat_map(|line| line.split(|it| it != '`')).map(str::len);
        let fence = "`".repeat(runs.max().unwrap_or(0).max(2) + 1);
        out += &format!("  - {}\n    {fence}http\n", witness.claim());
        out.extend(lines.iter().chain([&fence]).map(|line| format!("    {line}\n")));
    }
    out
}
