//! The `Prefer` header (RFC 7240).

use http::HeaderMap;

/// The value of a preference, which is empty if it has none. Of a repeated one, the first counts.
///
/// The users of other mock servers write `code=404; example=x`, so a semicolon separates too.
pub(super) fn prefers(headers: &HeaderMap, name: &str) -> Option<String> {
    let lines = headers.get_all("prefer").iter();
    lines.flat_map(|line| split(&String::from_utf8_lossy(line.as_bytes()))).find_map(|preference| {
        let (key, value) = preference.split_once('=').unwrap_or((&preference, ""));
        key.trim().eq_ignore_ascii_case(name).then(|| value.trim().to_owned())
    })
}

/// The preferences of one line, with their quoting undone.
fn split(line: &str) -> Vec<String> {
    let (mut all, mut current, mut is_quoted) = (Vec::new(), String::new(), false);
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\\' if is_quoted => current.extend(characters.next()),
            ',' | ';' if !is_quoted => all.push(std::mem::take(&mut current)),
            _ => current.push(character),
        }
    }
    all.push(current);
    all
}
