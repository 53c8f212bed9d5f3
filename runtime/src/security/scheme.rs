//! Where each security scheme's credentials are in a request.

use std::borrow::Cow;

use http::header::AUTHORIZATION;
use http::{HeaderValue, StatusCode};

use crate::middleware::credentials::{authorization, cookie_value, query_values};
use crate::{Basic, Location, PeerCertificates, Request};

/// The schemes of one `Security` trait, in the order of its methods.
pub struct Schemes(pub(crate) &'static [Scheme]);

impl Schemes {
    /// Takes what the macro wrote.
    pub const fn new(schemes: &'static [Scheme]) -> Self {
        Self(schemes)
    }

    pub(super) fn named(&self, name: &str) -> Option<(usize, &'static Scheme)> {
        self.0.iter().enumerate().find(|(_, scheme)| scheme.name == name)
    }
}

/// A security scheme of the document.
pub struct Scheme {
    pub(super) name: &'static str,
    source: Source,
}

/// The kinds of scheme.
pub enum Source {
    /// An API key in this header.
    Header(&'static str),
    /// An API key in this query parameter.
    Query(&'static str),
    /// An API key in this cookie.
    Cookie(&'static str),
    /// Whatever follows this word in `Authorization`.
    Http(&'static str),
    /// A user name and a password.
    Basic,
    /// The client's certificates.
    MutualTls,
}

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

impl Scheme {
    /// Takes what the macro wrote.
    pub const fn new(name: &'static str, source: Source) -> Self {
        Self { name, source }
    }

    pub(super) fn read<'a>(&self, request: &'a Request) -> Shown<'a> {
        let text = |text: Cow<'a, str>| (!text.is_empty()).then_some(Credentials::Text(text));
        // Of a repeated header or key, a proxy before us may have trusted another than we would.
        let single = |name: &str| request.headers().get_all(name).iter().nth(1).is_none();
        let after = |word| {
            let sent = request.headers().get_all(AUTHORIZATION).iter().any(|value| begins_with(value, word));
            sent.then(|| authorization(request, word).filter(|_| single(AUTHORIZATION.as_str())))
        };
        let shown = match self.source {
            Source::Header(name) => (request.headers().contains_key(name))
                .then(|| request.header(name).filter(|_| single(name)).and_then(|key| text(key.into()))),
            Source::Query(name) => {
                let mut keys = query_values(request, name);
                keys.next().map(|key| key.filter(|_| keys.next().is_none()).and_then(text))
            }
            Source::Cookie(name) => cookie_value(request, name).map(|key| text(key.into())),
            Source::Http(word) => after(word).map(|token| text(token?.into())),
            Source::Basic => after("Basic").map(|token| Basic::decode(token?).map(Credentials::Basic)),
            Source::MutualTls => {
                request.peer_certificates().map(|chain| Some(Credentials::Certificates(chain)))
            }
        };
        match shown {
            None => Shown::Nothing,
            Some(None) => Shown::Malformed,
            Some(Some(credentials)) => Shown::Credentials(credentials),
        }
    }

    /// The part of a request that holds the credentials, and its name.
    pub(super) fn place(&self) -> Option<(Location, &'static str)> {
        match self.source {
            Source::Header(name) => Some((Location::Header, name)),
            Source::Query(name) => Some((Location::Query, name)),
            Source::Cookie(name) => Some((Location::Cookie, name)),
            Source::Http(_) | Source::Basic => Some((Location::Header, "authorization")),
            Source::MutualTls => None,
        }
    }

    /// The value of `WWW-Authenticate` in a refusal. `refused` holds the scopes that this scheme was
    /// asked for, if it was its method that refused.
    pub(super) fn challenge(&self, status: StatusCode, refused: Option<&[&str]>) -> Option<HeaderValue> {
        let key = |place, name| format!("ApiKey in=\"{place}\", name={}", quoted(name));
        let text = match (&self.source, refused) {
            (Source::Http("Bearer"), Some(scopes))
                if status == StatusCode::FORBIDDEN && !scopes.is_empty() =>
            {
                format!("Bearer error=\"insufficient_scope\", scope={}", quoted(&scopes.join(" ")))
            }
            _ if status == StatusCode::FORBIDDEN => return None,
            (Source::Http("Bearer"), Some(_)) => "Bearer error=\"invalid_token\"".to_owned(),
            (Source::Http(word), _) => (*word).to_owned(),
            (Source::Basic, _) => format!("Basic realm={}, charset=\"UTF-8\"", quoted(self.name)),
            (Source::Header(name), _) => key("header", name),
            (Source::Query(name), _) => key("query", name),
            (Source::Cookie(name), _) => key("cookie", name),
            (Source::MutualTls, _) => "MutualTLS".to_owned(),
        };
        HeaderValue::try_from(text).ok()
    }
}

fn begins_with(value: &HeaderValue, word: &str) -> bool {
    value
        .as_bytes()
        .split(|byte| *byte == b' ')
        .next()
        .is_some_and(|first| first.eq_ignore_ascii_case(word.as_bytes()))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
