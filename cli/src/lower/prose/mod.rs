//! Descriptions as doc comments that stay text: no doctest, no HTML, no link that rustdoc would resolve.
//!
//! A comment differs from its description as little as it can, since the notes must hold a second copy
//! of any description that differs.

mod markdown;

use specus_common::Json;

use super::copies::CopyLimit;
use crate::text::is_hidden;

/// How many bytes of a long description stand for it.
const OPENING: usize = 240;

/// The doc comment for an object's `description`.
pub(super) fn description(node: &Json) -> Option<String> {
    comment(node.text("description")?)
}

/// The same for one of the places that inherit or share the object. Once a long description has been
/// copied often enough, its opening stands for it.
pub(super) fn shared(node: &Json, copies: &mut CopyLimit) -> Option<String> {
    let text = node.text("description")?;
    if copies.admit(node.get("description")?) {
        return comment(text);
    }
    let start = text[..text.floor_char_boundary(OPENING)].trim_start();
    let end = start.find("\n\n").or(start.rfind(char::is_whitespace)).unwrap_or(start.len());
    comment(&format!("{} …", start[..end].trim_end()))
}

/// A title, as part of one line of a doc comment.
pub(super) fn title(text: &str) -> Option<String> {
    comment(&Vec::from_iter(text.split_whitespace()).join(" ")).filter(|title| !title.contains('\n'))
}

/// The text of a doc comment, unless there is nothing to say.
pub(super) fn comment(text: &str) -> Option<String> {
    // Clippy takes a comment of nothing but markup for an empty one.
    let text = Some(visible(text)).filter(|text| text.contains(char::is_alphanumeric))?;
    Some(markdown::inert(text))
}

/// The text as its comment's lines will hold it: with spaces for tabs, and without what is hidden or trails.
fn visible(text: &str) -> String {
    let is_plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n'));
    if is_plain && !text.contains(" \n") {
        return text.trim().to_owned();
    }
    let shown: String = text
        .replace('\t', "    ")
        .chars()
        .filter(|character| *character == '\n' || !is_hidden(*character))
        .collect();
    Vec::from_iter(shown.trim().lines().map(str::trim_end)).join("\n")
}

#[cfg(test)]
mod tests;
