//! The `Link` header, by RFC 8288.

use specus_core::HeaderMap;
use specus_core::http::header::LINK;

/// The target of the link whose relation is `next`.
pub(super) fn next(headers: &HeaderMap) -> Option<String> {
    headers.get_all(LINK).iter().find_map(|line| {
        let line = String::from_utf8_lossy(line.as_bytes());
        let mut rest = &*line;
        // A target may hold commas and semicolons, and so may a quoted parameter.
        while let Some((target, after)) = rest.split_once('<').and_then(|(_, more)| more.split_once('>')) {
            let parameters;
            (parameters, rest) = split_unquoted(after, ',');
            if is_next(parameters) {
                return Some(target.trim().to_owned());
            }
        }
        None
    })
}

fn is_next(mut parameters: &str) -> bool {
    while !parameters.is_empty() {
        let parameter;
        (parameter, parameters) = split_unquoted(parameters, ';');
        if let Some((name, value)) = parameter.split_once('=')
            && name.trim().eq_ignore_ascii_case("rel")
        {
            return value
                .trim()
                .trim_matches('"')
                .split_whitespace()
                .any(|it| it.eq_ignore_ascii_case("next"));
        }
    }
    false
}

/// What stands before and behind the first separator outside quotes.
fn split_unquoted(text: &str, separator: char) -> (&str, &str) {
    let (mut is_quoted, mut is_escaped) = (false, false);
    let split = text.split_once(|character: char| {
        is_quoted ^= character == '"' && !is_escaped;
        is_escaped = is_quoted && character == '\\' && !is_escaped;
        character == separator && !is_quoted
    });
    split.unwrap_or((text, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn next_of(lines: &[&str]) -> Option<String> {
        next(&lines.iter().map(|line| (LINK, line.parse().unwrap())).collect())
    }

    #[test]
    fn the_next_link_is_found_among_others() {
        assert_eq!(next_of(&[r#"</1>; rel="prev", </3?a=1,2;b>; rel="next""#]).unwrap(), "/3?a=1,2;b");
        assert_eq!(next_of(&["</1>; rel=first", r#"</3>;title="a, b";REL="last Next""#]).unwrap(), "/3");
        assert_eq!(next_of(&[r#"</1>; title="\"; rel=next, </2>; rel=next"; rel=prev"#]), None);
        assert_eq!(next_of(&[r#"</1>; rel="next-archive""#, "rel=next", "<"]), None);
    }
}
