//! Small pieces of HTTP's header syntax that several layers write.

use http::header::VARY;
use http::{HeaderMap, HeaderValue, Method};

/// Adds a name to `Vary`, unless it is there.
pub(crate) fn vary(headers: &mut HeaderMap, name: &'static str) {
    let lists = headers.get_all(VARY).iter().filter_map(|list| list.to_str().ok());
    if !lists.flat_map(|list| list.split(',')).any(|known| known.trim().eq_ignore_ascii_case(name)) {
        headers.append(VARY, HeaderValue::from_static(name));
    }
}

/// Adds methods to those that a path allows, each once. `GET` brings `HEAD` with it.
pub(crate) fn add_methods(allowed: &mut Vec<Method>, methods: impl IntoIterator<Item = Method>) {
    for method in methods {
        let head = (method == Method::GET).then_some(Method::HEAD);
        for method in std::iter::once(method).chain(head) {
            if !allowed.contains(&method) {
                allowed.push(method);
            }
        }
    }
}

/// Text as a quoted string.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
