//! Holds the security schemes of a generated API's document to those that its `Security` trait checks.

use specus_common::Json;
use specus_common::openapi::{local_pointer, resolve, section};
use specus_core::operation::{Scheme, Source};

/// The fields that say what kind of scheme it is, and where its credentials are.
const OF_THE_KIND: [&str; 8] =
    ["type", "scheme", "bearerFormat", "in", "name", "flows", "openIdConnectUrl", "oauth2MetadataUrl"];

/// Puts a scheme into the document, unless that describes the same credentials already.
pub(super) fn declare(document: &mut Json, scheme: &Scheme) {
    let fields: &[(&str, &str)] = match scheme.source {
        Source::Header(name) => &[("type", "apiKey"), ("in", "header"), ("name", name)],
        Source::Query(name) => &[("type", "apiKey"), ("in", "query"), ("name", name)],
        Source::Cookie(name) => &[("type", "apiKey"), ("in", "cookie"), ("name", name)],
        Source::Http("Bearer") => &[("type", "http"), ("scheme", "bearer")],
        Source::Http(word) => &[("type", "http"), ("scheme", word)],
        Source::Basic => &[("type", "http"), ("scheme", "basic")],
        Source::MutualTls => &[("type", "mutualTLS")],
    };
    let stated = document.pointer("/components/securitySchemes").and_then(|all| all.get(scheme.name));
    let stated = stated.map(|stated| resolve(document, stated));
    // A reference by `$id` is not followed here.
    let is_unread = |it: &Json| it.text("$ref").is_some_and(|text| local_pointer(text).is_none());
    if stated.is_some_and(|stated| is_unread(stated) || describes(stated, fields)) {
        return;
    }
    let others = stated.into_iter().flat_map(Json::members).filter(|(key, _)| !OF_THE_KIND.contains(key));
    let own = fields.iter().map(|(key, value)| (*key, Json::from(*value)));
    let declared = Json::object(own.chain(others.map(|(key, value)| (key, value.clone()))));
    if let Some(all) = section(document, &["components", "securitySchemes"]) {
        all.insert(scheme.name, declared);
    }
}

/// The generator reads a scheme leniently, so this does too.
fn describes(stated: &Json, fields: &[(&str, &str)]) -> bool {
    let has = |key: &str, word: &str| stated.text(key).is_some_and(|it| it.eq_ignore_ascii_case(word));
    let other_types: &[&str] = match fields {
        [_, ("scheme", "bearer")] => &["oauth2", "openIdConnect", "bearer"],
        [_, ("scheme", "basic")] => &["basic"],
        _ => &[],
    };
    let agrees = |(key, value): &(&str, &str)| match *key {
        "name" if !has("in", "header") => stated.text(key) == Some(value),
        _ => has(key, value),
    };
    other_types.iter().any(|name| has("type", name)) || fields.iter().all(agrees)
}
