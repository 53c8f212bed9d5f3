//! Links and callbacks: the operations and parameters that they name, and their runtime expressions.

use indexmap::IndexMap;
use specus_common::openapi::local_pointer;
use specus_common::{Json, pointer};

use super::{Reader, names};
use crate::lint::survey::Site;
use crate::lint::table::Object;
use crate::report::Report;
use crate::text::nearest;
use crate::tree::address;

const SOURCES: [&str; 9] = [
    "$url",
    "$method",
    "$statusCode",
    "$request.body",
    "$request.header",
    "$request.path",
    "$request.query",
    "$response.body",
    "$response.header",
];

pub(super) fn check(reader: &Reader<'_>, report: &mut Report) {
    let of =
        |object| reader.survey.sites.iter().filter(move |site| site.object == object && !site.is_reference());
    let by_id: IndexMap<&str, &Site<'_>> =
        of(Object::Operation).filter_map(|site| Some((site.node.text("operationId")?, site))).collect();
    let by_address: IndexMap<usize, &Site<'_>> =
        of(Object::Operation).map(|it| (address(it.node), it)).collect();
    for link in of(Object::Link) {
        let target = match (link.node.get("operationId"), link.node.get("operationRef")) {
            (Some(at @ Json::String(id)), _) => by_id.get(id.as_str()).or_else(|| {
                let message = format!("no operation has the id `{id}`, so this link cannot be followed");
                report.warn("undefined-link", at, message).suggest(id, by_id.keys().copied().take(2000));
                None
            }),
            // One into another document cannot be told.
            (_, Some(at @ Json::String(text))) if text.starts_with('#') => {
                let target = local_pointer(text).and_then(|pointer| reader.document.root.pointer(&pointer));
                target.and_then(|it| by_address.get(&address(it))).or_else(|| {
                    let message = format!("`{text}` names no operation, so this link cannot be followed");
                    report
                        .warn("undefined-link", at, message)
                        .help("write it like `#/paths/~1pets~1{id}/get`");
                    None
                })
            }
            _ => None,
        };
        target.into_iter().for_each(|target| parameters(reader, link.node, target, report));
        let values =
            link.node.members_of("parameters").map(|(_, value)| value).chain(link.node.get("requestBody"));
        for (at, text) in values.filter_map(|at| Some((at, at.as_str()?))) {
            expressions(reader, link, text, at, report);
        }
    }
    for callback in of(Object::Callback) {
        callback.node.members().for_each(|(text, at)| expressions(reader, callback, text, at, report));
    }
}

fn parameters<'a>(reader: &Reader<'a>, link: &Json, target: &Site<'a>, report: &mut Report) {
    let known = reader.parameters(target);
    for (key, at) in link.members_of("parameters") {
        let is_it = |parameter: &&Json| {
            let (name, location) =
                (parameter.text("name").unwrap_or_default(), parameter.text("in").unwrap_or_default());
            let qualified = key.strip_prefix(location).and_then(|rest| rest.strip_prefix('.'));
            [Some(key), qualified]
                .into_iter()
                .flatten()
                .any(|it| it == name || location == "header" && it.eq_ignore_ascii_case(name))
        };
        if !known.iter().any(is_it) {
            let message = format!("the operation that this link leads to has no parameter `{key}`");
            report
                .warn("undefined-link", at, message)
                .at_key()
                .suggest(key, known.iter().filter_map(|it| it.text("name")));
        }
    }
}

/// A text is one expression, or has any number of them between braces.
fn expressions<'a>(reader: &Reader<'a>, site: &Site<'a>, text: &str, at: &Json, report: &mut Report) {
    let is_expression =
        |text: &&str| text.strip_prefix('$').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    let embedded = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    for expression in std::iter::once(text).chain(embedded).filter(is_expression) {
        if let Some((fault, meant)) = fault(reader, site, expression) {
            let diagnostic = report.warn("malformed-expression", at, format!("`{expression}` {fault}"));
            diagnostic.help = meant.map(|meant| format!("did you mean `{meant}`?"));
        }
    }
}

/// What is wrong with an expression, and what may have been meant.
fn fault<'a>(reader: &Reader<'a>, site: &Site<'a>, expression: &str) -> Option<(String, Option<&'a str>)> {
    let end =
        expression.char_indices().filter(|(_, it)| *it == '.').nth(1).map_or(expression.len(), |it| it.0);
    let (source, rest) = expression.split_at(expression.find('#').map_or(end, |hash| hash.min(end)));
    let holder = |object| reader.survey.ancestors(site).find(|it| it.object == object);
    let malformed = |meant| Some(("is no runtime expression".to_owned(), meant));
    match (source, rest.strip_prefix('.').filter(|name| !name.is_empty())) {
        ("$url" | "$method" | "$statusCode" | "$request.body" | "$response.body", _) if rest.is_empty() => {
            None
        }
        ("$request.header" | "$response.header", Some(_)) => None,
        ("$request.path" | "$request.query", Some(name)) => {
            let (all, location) =
                (reader.parameters(holder(Object::Operation)?), source.trim_start_matches("$request."));
            let is_structured = |it: &Json| it.text("in") == Some("querystring");
            let known =
                || all.iter().filter(|it| it.text("in") == Some(location)).filter_map(|it| it.text("name"));
            (known().all(|known| known != name) && !all.iter().any(|it| is_structured(it)))
                .then(|| (format!("names no {location} parameter of its operation"), nearest(name, known())))
        }
        ("$request.body" | "$response.body", _) => {
            let Some(steps) = rest.strip_prefix('#').filter(|it| it.is_empty() || it.starts_with('/')) else {
                return malformed(Some(if source == "$request.body" {
                    "$request.body#/..."
                } else {
                    "$response.body#/..."
                }));
            };
            let body = match source {
                "$request.body" => reader.resolve(holder(Object::Operation)?.node.get("requestBody")?),
                _ => holder(Object::Response)?.node,
            };
            lost_step(reader, reader.resolve(body.members_of("content").next()?.1).get("schema")?, steps)
        }
        _ => malformed(nearest(source, SOURCES).filter(|meant| *meant != source)),
    }
}

/// The first step of a pointer that a schema surely does not declare.
fn lost_step<'a>(
    reader: &Reader<'a>,
    mut schema: &'a Json,
    steps: &str,
) -> Option<(String, Option<&'a str>)> {
    for step in pointer::steps(steps) {
        if let Some(items) = reader.resolve(schema).get("items") {
            schema = Some(items).filter(|_| step.parse::<usize>().is_ok())?;
            continue;
        }
        let declared = reader.properties(schema)?;
        schema = match declared.iter().filter_map(|map| map.get(&step)).collect::<Vec<_>>()[..] {
            [] => {
                return Some((
                    format!("names `{step}`, which the body does not declare"),
                    nearest(&step, names(&declared)),
                ));
            }
            [only] => only,
            _ => return None,
        };
    }
    None
}
