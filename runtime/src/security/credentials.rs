//! Finding credentials in a request.

use std::borrow::Cow;
use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use http::header::{AUTHORIZATION, COOKIE};
use percent_encoding::percent_decode_str;

use crate::message::Request;

/// The credentials of HTTP's Basic scheme.
#[derive(Clone, PartialEq, Eq)]
pub struct Basic {
    /// What stands before the first colon.
    pub username: String,
    /// All that follows it.
    pub password: String,
}

impl Basic {
    /// Reads what follows the scheme's name. RFC 7617 leaves the charset open: most clients send UTF-8,
    /// and some, such as Python's requests, Latin-1.
    pub(crate) fn decode(token: &str) -> Option<Self> {
        let text = String::from_utf8(STANDARD.decode(token).ok()?)
            .unwrap_or_else(|latin1| latin1.as_bytes().iter().copied().map(char::from).collect());
        let (username, password) = text.split_once(':')?;
        Some(Self { username: username.to_owned(), password: password.to_owned() })
    }
}

/// Leaves out the password.
impl fmt::Debug for Basic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Basic").field("username", &self.username).finish_non_exhaustive()
    }
}

/// Where an API key is sent, and under which name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ApiKey {
    /// In a header.
    Header(&'static str),
    /// In the query.
    Query(&'static str),
    /// In a cookie.
    Cookie(&'static str),
}

impl ApiKey {
    pub(crate) fn find(self, request: &Request) -> Option<String> {
        let key = match self {
            Self::Header(name) => request.header(name).map(Cow::Borrowed),
            Self::Query(name) => query_value(request, name),
            Self::Cookie(name) => cookie_value(request, name).map(Cow::Borrowed),
        };
        key.filter(|key| !key.is_empty()).map(Cow::into_owned)
    }
}

/// What follows a scheme's name in `Authorization`. It is empty if nothing does.
pub(crate) fn authorization<'a>(request: &'a Request, scheme: &str) -> Option<&'a str> {
    request.headers().get_all(AUTHORIZATION).iter().find_map(|value| {
        let text = str::from_utf8(value.as_bytes()).ok()?.trim();
        let (name, credentials) = text.split_once(' ').unwrap_or((text, ""));
        name.eq_ignore_ascii_case(scheme).then(|| credentials.trim_start())
    })
}

/// The first value of a query key, decoded.
pub(crate) fn query_value<'a>(request: &'a Request, name: &str) -> Option<Cow<'a, str>> {
    query_values(request, name).next()?
}

/// Each value of a query key, decoded. `None` stands for one that is not UTF-8.
pub(crate) fn query_values<'a>(
    request: &'a Request,
    name: &str,
) -> impl Iterator<Item = Option<Cow<'a, str>>> {
    let decode = |raw: &'a str| {
        if raw.contains('+') {
            Some(Cow::Owned(percent_decode_str(&raw.replace('+', " ")).decode_utf8().ok()?.into_owned()))
        } else {
            percent_decode_str(raw).decode_utf8().ok()
        }
    };
    let pairs = request.uri().query().into_iter().flat_map(|query| query.split('&'));
    let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    pairs
        .filter(move |(key, _)| decode(key).is_some_and(|key| key == name))
        .map(move |(_, value)| decode(value))
}

/// The first value of a cookie, less its quotes. An empty one is passed over: a logout leaves it, and the
/// browser goes on sending it whatever its user does.
pub(crate) fn cookie_value<'a>(request: &'a Request, name: &str) -> Option<&'a str> {
    let lines = request.headers().get_all(COOKIE).iter();
    let cookies = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
    let pairs = cookies.filter_map(|cookie| str::from_utf8(cookie).ok()?.split_once('='));
    let values = pairs.filter(|(key, _)| key.trim() == name).map(|(_, value)| value.trim());
    values
        .map(|value| value.strip_prefix('"').and_then(|value| value.strip_suffix('"')).unwrap_or(value))
        .find(|value| !value.is_empty())
}
