//! URLs: those of servers, those that responses lead to, and the pairs of a query.
//!
//! No message here repeats a URL, since one may hold a key.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use specus_common::declaration::{Server, ServerVariable};
use url::{Url, form_urlencoded};

use crate::error::{Error, Result};

/// The values of server variables, by name.
pub(crate) type Variables = Vec<(String, String)>;

/// A URL that an operation's path is appended to.
#[derive(Clone)]
pub(crate) struct Base(String);

impl Base {
    /// In a browser, `text` may be relative to the page.
    pub(crate) fn new(text: &str) -> Result<Self> {
        Self::within(page().as_ref(), text)
    }

    /// That of a service in the same process.
    pub(crate) fn local() -> Self {
        Self("http://localhost".to_owned())
    }

    pub(crate) fn join(&self, text: &str) -> Result<Self> {
        Self::within(Url::parse(&format!("{}/", self.0)).ok().as_ref(), text)
    }

    fn within(base: Option<&Url>, text: &str) -> Result<Self> {
        let refuse = |cause: &str| Error::setup(format!("the base URL {cause}"));
        let url = match Url::options().base_url(base).parse(text) {
            Ok(url) if is_http(&url) => url,
            Ok(_) | Err(url::ParseError::RelativeUrlWithoutBase) => {
                return Err(refuse("must start with `http://` or `https://`"));
            }
            Err(error) => return Err(refuse(&format!("is not valid: {error}"))),
        };
        if !url.username().is_empty() || url.password().is_some() {
            return Err(refuse("must not hold credentials; give those to the scheme's setter"));
        }
        if url.query().is_some() || url.fragment().is_some() {
            return Err(refuse("must not have a query or a fragment"));
        }
        Ok(Self(url.as_str().trim_end_matches('/').to_owned()))
    }

    /// Its text, without a slash at the end.
    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
fn page() -> Option<Url> {
    None
}

/// The URL of the page or worker, in a browser.
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
pub(crate) fn page() -> Option<Url> {
    let location = js_sys::Reflect::get(&js_sys::global(), &"location".into()).ok()?;
    js_sys::Reflect::get(&location, &"href".into()).ok()?.as_string()?.parse().ok()
}

fn is_http(url: &Url) -> bool {
    matches!(url.scheme(), "http" | "https")
}

/// Whether a server's URL is relative to where the API is.
pub(crate) fn is_relative(server: &Server) -> bool {
    server.url.starts_with(['/', '.']) && !server.url.starts_with("//")
}

/// A server's URL, with its variables filled in.
pub(crate) fn server_url(server: &Server, values: &[(String, String)]) -> Result<String> {
    // A Swagger 2.0 document may name a host and no scheme.
    let mut url = String::from(if server.url.starts_with("//") { "https:" } else { "" });
    let mut rest = server.url.as_str();
    while let Some((literal, (name, after))) =
        rest.split_once('{').and_then(|(literal, more)| Some((literal, more.split_once('}')?)))
    {
        url.push_str(literal);
        let variable = server.variables.iter().find(|variable| variable.name == name);
        let given = values.iter().rfind(|(known, _)| known == name).map(|(_, value)| value.as_str());
        let value = variable_value(variable.unwrap_or(&ServerVariable::default()), given, &url)
            .map_err(|cause| Error::setup(format!("the server variable `{name}` {cause}")))?;
        url.push_str(&value);
        rest = after;
    }
    Ok(url + rest)
}

/// `before` is the URL so far.
fn variable_value(variable: &ServerVariable, given: Option<&str>, before: &str) -> Result<String, String> {
    let Some(given) = given else { return variable.default.clone().ok_or("needs a value".to_owned()) };
    if !variable.allowed.is_empty() {
        let found = variable.allowed.iter().find(|allowed| *allowed == given).cloned();
        return found.ok_or_else(|| format!("must be one of: {}", variable.allowed.join(", ")));
    }
    // In `https://{tenant}.example.com`, a slash would end the host early.
    let is_in_host = before.split_once("//").is_some_and(|(_, host)| !host.contains('/'));
    let is_path = variable.default.as_ref().is_some_and(|default| default.contains('/'));
    if is_in_host && !is_path && given.contains(['/', '\\']) {
        return Err("is part of the host, and must not hold a slash".to_owned());
    }
    Ok(given.to_owned())
}

/// Where a reference in the response from `from` leads, and whether that has the same origin.
pub(crate) fn follow(from: &str, reference: &str) -> Option<(String, bool)> {
    let from = Url::parse(from).ok()?;
    let mut to = from.join(reference).ok().filter(is_http)?;
    to.set_fragment(None);
    to.set_username("").and(to.set_password(None)).ok()?;
    let is_same_origin = to.origin() == from.origin();
    Some((to.into(), is_same_origin))
}

pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    utf8_percent_encode(text, RESERVED).into()
}

pub(crate) fn query_value(url: &str, name: &str) -> Option<String> {
    let mut pairs = form_urlencoded::parse(url.split_once('?')?.1.as_bytes());
    pairs.find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
}

/// The URL with this pair in its query, in the place of any of that name. Others stay as they are spelled.
pub(crate) fn with_query_value(url: &str, name: &str, value: &str) -> String {
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    let is_other = |pair: &&str| form_urlencoded::parse(pair.as_bytes()).any(|(key, _)| key != name);
    let others: String = query.split('&').filter(is_other).flat_map(|pair| [pair, "&"]).collect();
    format!("{path}?{others}{}={}", escape(name), escape(value))
}
