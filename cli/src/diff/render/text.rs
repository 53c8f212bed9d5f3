//! The changes for a terminal.

use indexmap::IndexMap;

use super::{Changes, Entry, entries, escaped, summary};

/// How many of the operations that a change reaches are named.
const MOST_NAMED: usize = 100;

impl Changes {
    /// A paragraph for each component and each operation, its worst changes first, and a closing count.
    pub(crate) fn as_text(&self) -> String {
        let (wire, code) = (entries(&self.wire), entries(&self.code));
        let mut paragraphs: IndexMap<_, Vec<&Entry<'_>>> = IndexMap::new();
        for entry in &wire {
            paragraphs.entry((entry.component.is_none(), entry.heading())).or_default().push(entry);
        }
        paragraphs.sort_by_key(|(is_single, _), _| *is_single);
        paragraphs.extend((!code.is_empty()).then(|| ((true, "Generated code"), code.iter().collect())));

        let mut lines = Vec::new();
        for ((_, heading), mut entries) in paragraphs {
            entries.sort_by_key(|entry| (entry.first.accepted.is_some(), entry.first.effect));
            lines.push(heading.to_owned());
            // Neighbours that reach the same operations name them once.
            for alike in entries.chunk_by(|one, next| one.operations == next.operations) {
                alike.iter().for_each(|entry| describe(entry, &mut lines));
                let reach = alike.first().and_then(|entry| entry.reach(MOST_NAMED, str::to_owned));
                lines.extend(reach.map(|reach| format!("  {reach}")));
            }
            lines.push(String::new());
        }
        lines.push(summary(&wire, &code));
        lines.iter().map(|line| escaped(line) + "\n").collect()
    }
}

fn describe(entry: &Entry<'_>, lines: &mut Vec<String>) {
    let (change, place) = (entry.first, entry.place());
    let (standing, separator) = (entry.standing(), if place.is_empty() { "" } else { ": " });
    lines.push(format!("  {standing:12}  {place}{separator}{} [{}]", change.message, change.rule.name()));
    let below = match (&change.accepted, entry.witness) {
        (Some(reason), _) => Vec::from_iter((!reason.is_empty()).then(|| reason.trim().to_owned())),
        (None, Some(witness)) => {
            [witness.claim().into()].into_iter().chain(witness.shown().map(|it| format!("  {it}"))).collect()
        }
        (None, None) => Vec::new(),
    };
    lines.extend(below.iter().map(|line| format!("{:16}{line}", "")));
}
