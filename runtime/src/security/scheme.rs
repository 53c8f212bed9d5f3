//! Where each security scheme's credentials are in a request.

use std::borrow::Cow;

use http::header::AUTHORIZATION;
use http::{HeaderValue, StatusCode};

use specus_core::operation::{Scheme, Source};

use super::Basic;
use super::credentials::{authorization, cookie_value, query_values};
use crate::message::{PeerCertificates, Request, quoted};

/// What a scheme's method is given.
pub enum Credentials<'a> {
    /// A key or a token.
    Text(Cow<'a, str>),
    /// A user name and a password.
    Basic(Basic),
    /// The client's certificates.
    Certificates(&'a PeerCertificates),
}

/// What a request shows for one scheme.
pub(super) enum Shown<'a> {
    Nothing,
    Malformed,
    Credentials(Credentials<'a>),
}

/// What a request shows for a scheme.
pub(super) fn read<'a>(scheme: &Scheme, request: &'a Request) -> Shown<'a> {
    let text = |text: Cow<'a, str>| (!text.is_empty()).then_some(Credentials::Text(text));
    // Of a repeated header or key, a proxy before us may have trusted another than we would.
    let single = |name: &str| request.headers().get_all(name).iter().nth(1).is_none();
    let after = |word| {
        let all = request.headers().get_all(AUTHORIZATION);
        let sent = all.iter().any(|value| begins_with(value, word));
        sent.then(|| authorization(request, word).filter(|_| all.iter().nth(1).is_none()))
    };
    let shown = match scheme.source {
        Source::Header(name) => (request.headers().contains_key(name))
            .then(|| request.header(name).filter(|_| single(name)).and_then(|key| text(key.into()))),
        Source::Query(name) => {
            let mut keys = query_values(request, name);
            keys.next().map(|key| key.filter(|_| keys.next().is_none()).and_then(text))
        }
        Source::Cookie(name) => cookie_value(request, name).map(|key| text(key.into())),
        Source::Http(word) => after(word).map(|token| text(token?.into())),
        Source::Basic => after("Basic").map(|token| Basic::decode(token?).map(Credentials::Basic)),
        Source::MutualTls => request.peer_certificates().map(|chain| Some(Credentials::Certificates(chain))),
    };
    match shown {
        None => Shown::Nothing,
        Some(None) => Shown::Malformed,
        Some(Some(credentials)) => Shown::Credentials(credentials),
    }
}

/// The value of `WWW-Authenticate` in a refusal. `refused` holds the scopes that this scheme was
/// asked for, if it was its method that refused.
pub(super) fn challenge(
    scheme: &Scheme,
    status: StatusCode,
    refused: Option<&[&str]>,
) -> Option<HeaderValue> {
    let key = |place, name| format!("ApiKey in=\"{place}\", name={}", quoted(name));
    let text = match (&scheme.source, refused) {
        (Source::Http("Bearer"), Some(scopes)) if status == StatusCode::FORBIDDEN && !scopes.is_empty() => {
            format!("Bearer error=\"insufficient_scope\", scope={}", quoted(&scopes.join(" ")))
        }
        _ if status == StatusCode::FORBIDDEN => return None,
        (Source::Http("Bearer"), Some(_)) => "Bearer error=\"invalid_token\"".to_owned(),
        (Source::Http(word), _) => (*word).to_owned(),
        (Source::Basic, _) => format!("Basic realm={}, charset=\"UTF-8\"", quoted(scheme.name)),
        (Source::Header(name), _) => key("header", name),
        (Source::Query(name), _) => key("query", name),
        (Source::Cookie(name), _) => key("cookie", name),
        (Source::MutualTls, _) => "MutualTLS".to_owned(),
    };
    HeaderValue::try_from(text).ok()
}

fn begins_with(value: &HeaderValue, word: &str) -> bool {
    value
        .as_bytes()
        .split(|byte| *byte == b' ')
        .next()
        .is_some_and(|first| first.eq_ignore_ascii_case(word.as_bytes()))
}
