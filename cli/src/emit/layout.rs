//! Joins lines that the formatter broke. Its margin is fixed, and so narrow that nearly every method and
//! its attribute would take ten lines.

/// The longest line that is made by joining, before the module is indented.
const WIDTH: usize = 116;

/// The signature or attribute that starts at the first line, on up to three lines, and how many it had.
fn joined(lines: &[&str]) -> Option<(String, usize)> {
    let (first, rest) = lines.split_first()?;
    let opening = first.trim_start();
    if !(opening.ends_with('(') && (opening.starts_with("async fn") || opening.starts_with("#["))) {
        return None;
    }
    let margin = first.strip_suffix(opening)?;
    let count =
        rest.iter().position(|line| line.strip_prefix(margin).is_some_and(|line| line.starts_with(')')))?;
    let items: Vec<&str> = rest.iter().take(count).map(|line| line.trim_start()).collect();
    if items.iter().any(|item| item.ends_with(['(', '<'])) {
        return None;
    }
    let (list, end) = (items.join(" "), rest.get(count)?.trim_start().get(1..)?);
    let start = format!("{first}{})", list.trim_end_matches(','));
    let line = match start.len() + end.len() {
        ..=WIDTH => start + end,
        _ if !opening.starts_with("async fn") => return None,
        _ if start.len() <= WIDTH && end.ends_with(';') => format!("{start}\n{margin}   {end}"),
        // Only the last argument differs from one operation to the next.
        _ if margin.len() + 4 + list.len() <= WIDTH && !end.ends_with('{') => {
            format!("{first}\n{margin}    {list}\n{margin}){end}")
        }
        _ => return None,
    };
    Some((line, count + 2))
}

pub(super) fn widen(text: &str) -> String {
    let (lines, mut out): (Vec<&str>, String) = (text.lines().collect(), String::with_capacity(text.len()));
    let mut rest = lines.as_slice();
    while let Some(first) = rest.first() {
        let joined = joined(rest);
        out.extend([joined.as_ref().map_or(*first, |(line, _)| line), "\n"]);
        rest = rest.get(joined.map_or(1, |(_, count)| count)..).unwrap_or_default();
    }
    out
}
