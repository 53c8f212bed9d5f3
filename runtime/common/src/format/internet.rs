//! Host names, email addresses and URIs.

use super::{Format, is_digits};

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
