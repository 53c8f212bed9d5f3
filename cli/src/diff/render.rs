//! The changes, for people and for programs.

use specus_common::Json;

use super::{Change, Effect};

const EFFECTS: [Effect; 3] = [Effect::Breaking, Effect::Unclassified, Effect::Compatible];

fn count(changes: &[Change], effect: Effect) -> usize {
    changes.iter().filter(|change| change.effect == effect).count()
}

/// A paragraph for each operation, its worst changes first, and a closing count.
pub(crate) fn as_text(changes: &[Change]) -> String {
    if changes.is_empty() {
        return "No changes.\n".to_owned();
    }
    let mut lines = Vec::new();
    for group in changes.chunk_by(|one, next| one.operation == next.operation) {
        let mut group: Vec<&Change> = group.iter().collect();
        group.sort_by_key(|change| change.effect);
        lines.extend(
            group.first().map(|first| first.operation.as_deref().unwrap_or("The document").to_owned()),
        );
        for Change { effect, place, message, .. } in group {
            let separator = if place.is_empty() { "" } else { ": " };
            lines.push(format!("  {:12}  {place}{separator}{message}", effect.name()));
        }
        lines.push(String::new());
    }
    lines.push(EFFECTS.map(|effect| format!("{} {}", count(changes, effect), effect.name())).join(", "));

    // A name in a document must not forge a line, or steer the terminal.
    let mut text = String::new();
    for line in lines {
        for character in line.chars() {
            if character.is_control() {
                text.extend(character.escape_default())
            } else {
                text.push(character)
            }
        }
        text.push('\n');
    }
    text
}

pub(crate) fn as_json(changes: &[Change]) -> String {
    let counts = EFFECTS.map(|effect| (effect.name(), Json::from(count(changes, effect) as i64)));
    let listed = changes.iter().map(|change| {
        Json::object([
            ("effect", change.effect.name().into()),
            ("operation", change.operation.as_deref().map(Json::from).unwrap_or_default()),
            ("place", change.place.as_str().into()),
            ("message", change.message.as_str().into()),
        ])
    });
    Json::object(counts.into_iter().chain([("changes", listed.collect())])).to_pretty() + "\n"
}
