//! Host names, email addresses and URIs.

use super::{Format, is_digits};
use crate::scan::Class;

/// RFC 1123's.
pub(super) fn is_hostname(text: &str) -> bool {
    let is_label = |label: &str| {
        (1..=63).contains(&label.len())
            && !label.starts_with('-')
            && !label.ends_with('-')
            && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    text.len() <= 253 && text.split('.').all(is_label)
}

/// RFC 5321's `Mailbox`.
pub(super) fn is_email(text: &str) -> bool {
    let Some((local, domain)) = text.rsplit_once('@') else { return false };
    let is_atom = |atom: &str| {
        !atom.is_empty()
            && atom.bytes().all(|it| it.is_ascii_alphanumeric() || b"!#$%&'*+-/=?^_`{|}~".contains(&it))
    };
    let is_local = match local.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) => {
            let escapes = |is_escaped: bool, byte: u8| {
                ((b' '..=b'~').contains(&byte) && (is_escaped || byte != b'"'))
                    .then_some(!is_escaped && byte == b'\\')
            };
            quoted.bytes().try_fold(false, escapes) == Some(false)
        }
        None => local.split('.').all(is_atom),
    };
    is_local
        && match domain.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            Some(address) => address
                .strip_prefix("IPv6:")
                .map_or(Format::IPV4.admits(address), |it| Format::IPV6.admits(it)),
            None => is_hostname(domain),
        }
}

/// RFC 3986's `URI`.
pub(super) fn is_uri(text: &str) -> bool {
    is_plain_url(text.as_bytes()) || is_any_uri(text)
}

/// Whether it is a web address of the usual characters, with no user and no port. `false` says nothing.
#[inline]
fn is_plain_url(bytes: &[u8]) -> bool {
    const AFTER_HOST: Class<3> = Class::within([(b'/', b'/'), (b':', b':'), (b'@', b'@')]);
    const UNUSUAL: Class<5> =
        Class::outside([(b'&', b';'), (b'=', b'='), (b'?', b'Z'), (b'_', b'_'), (b'a', b'z')]);
    let Some(rest) = bytes.strip_prefix(b"https://").or_else(|| bytes.strip_prefix(b"http://")) else {
        return false;
    };
    matches!(rest.get(AFTER_HOST.run_before(rest)), None | Some(b'/'))
        && UNUSUAL.run_before(bytes) == bytes.len()
}

#[inline(never)]
fn is_any_uri(text: &str) -> bool {
    let Some((scheme, rest)) = text.split_once(':') else { return false };
    let (rest, fragment) = rest.split_once('#').unwrap_or((rest, ""));
    let (authority, path_and_query) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len())),
        None => ("", rest),
    };
    scheme.starts_with(|first: char| first.is_ascii_alphabetic())
        && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
        && is_authority(authority)
        && is_escaped(path_and_query, b":@/?")
        && is_escaped(fragment, b":@/?")
}

fn is_authority(text: &str) -> bool {
    let (user, rest) = text.split_once('@').unwrap_or(("", text));
    let (is_host, port) = match rest.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((address, port)) => {
            let future = address.strip_prefix(['v', 'V']).and_then(|rest| rest.split_once('.'));
            let is_future = |(version, rest): (&str, &str)| {
                u64::from_str_radix(version, 16).is_ok() && !rest.is_empty() && is_escaped(rest, b":")
            };
            (Format::IPV6.admits(address) || future.is_some_and(is_future), port)
        }
        None => {
            let (host, port) = rest.split_at(rest.find(':').unwrap_or(rest.len()));
            (is_escaped(host, b""), port)
        }
    };
    is_host
        && is_escaped(user, b":")
        && (["", ":"].contains(&port) || port.strip_prefix(':').is_some_and(is_digits))
}

/// Whether all but the unreserved characters, the sub-delimiters and the `others` are percent-encoded.
fn is_escaped(text: &str, others: &[u8]) -> bool {
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        let is_allowed = match byte {
            b'%' => [bytes.next(), bytes.next()]
                .iter()
                .all(|digit| digit.is_some_and(|it| it.is_ascii_hexdigit())),
            b'-' | b'.' | b'_' | b'~' | b'!' | b'$' | b'&'..=b',' | b';' | b'=' => true,
            _ => byte.is_ascii_alphanumeric() || others.contains(&byte),
        };
        if !is_allowed {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_way_takes_no_url_that_the_grammar_refuses() {
        let url = "https://a.example/some/path?key=1";
        assert!(is_plain_url(url.as_bytes()));
        let characters = || (0..=0x7f).map(char::from).chain(['é']);
        for at in 0..=url.len() {
            for (first, second) in characters().flat_map(|first| ":@/?a".chars().map(move |it| (first, it))) {
                let text = format!("{}{first}{second}{}", &url[..at], &url[at..]);
                assert_eq!(is_uri(&text), is_any_uri(&text), "{text}");
            }
        }
    }
}
