//! Questions about plain text that several stages have.

use specus_common::Json;

/// Whether a character cannot be seen, or changes how others are shown.
pub(crate) fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// A count with its noun: `1 model`, `2 models`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A media type without its parameters, in lower case.
pub(crate) fn essence(media_type: &str) -> String {
    media_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
}

/// The part of a path that requests are routed by. Some documents write a query or a fragment after it.
pub(crate) fn template(path: &str) -> &str {
    path.split(['?', '#']).next().unwrap_or_default()
}

/// The known name that is nearest to `name`, if any is near.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (name, reach) = (name.to_lowercase(), (name.chars().count() / 3).clamp(1, 8));
    let near =
        known.into_iter().filter(|known| known.len().abs_diff(name.len()) <= reach && name.len() < 200);
    let (distance, known) =
        near.map(|known| (strsim::osa_distance(&name, &known.to_lowercase()), known)).min()?;
    (distance <= reach).then_some(known)
}

/// A value as a message quotes it: between backticks, and only the start of a long one.
pub(crate) fn quoted(value: &Json) -> String {
    const LONGEST: usize = 60;
    // Quotes only matter where the text could be taken for something else.
    let is_plain = |text: &&str| {
        !text.is_empty() && text.trim() == *text && !text.contains(is_hidden) && Json::parse(text).is_err()
    };
    let text = value.as_str().filter(is_plain).map_or_else(|| value.to_string(), str::to_owned);
    let (kept, rest) = text.split_at(text.floor_char_boundary(LONGEST));
    format!("`{}{}`", kept.replace('`', "'"), if rest.is_empty() { "" } else { "..." })
}
