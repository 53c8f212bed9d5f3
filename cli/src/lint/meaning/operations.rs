//! Scopes, bodies, parameters and tags that point nowhere or cannot be as they are described.

use foldhash::HashSet;
use specus_common::{Json, Kinds};

use super::schemas::{kinds, repeats};
use super::{Reader, names};
use crate::lint::survey::Site;
use crate::lint::table::{Object, TO_3_0, V2};
use crate::report::Report;
use crate::text::{essence, quoted};

pub(super) fn check<'a>(reader: &Reader<'a>, site: &Site<'a>, report: &mut Report) {
    let node = site.node;
    match site.object {
        Object::Root => tags(node.list("tags"), report),
        Object::Requirement => node.members().for_each(|(name, list)| scopes(reader, name, list, report)),
        Object::Variable => repeats("enum", node.list("enum"), report),
        Object::Operation => query_string(&reader.parameters(site), report),
        Object::Parameter => style(reader, node, report),
        Object::MediaType => encodings(reader, site, report),
        Object::Responses => {
            for (status, response) in ["204", "205", "304"].iter().filter_map(|it| Some((it, node.get(it)?)))
            {
                let describes = |(_, media): (&str, &Json)| media.members_of("schema").next().is_some();
                if let Some(content) = response.get("content").filter(|it| it.members().any(describes)) {
                    let message = format!(
                        "a response with the status {status} has no body, so this `content` is never sent"
                    );
                    let message =
                        if reader.written == V2 { message.replace("`content`", "`schema`") } else { message };
                    report.warn("ignored-body", content, message);
                }
            }
        }
        Object::Response => {
            let mut seen = HashSet::default();
            for (name, at) in
                node.members_of("headers").filter(|(name, _)| !seen.insert(name.to_ascii_lowercase()))
            {
                report.warn(
                    "repeated-value",
                    at,
                    format!("the header `{name}` is listed twice; the first counts"),
                );
            }
        }
        _ => {}
    }
}

fn tags(all: &[Json], report: &mut Report) {
    let mut declared = HashSet::default();
    for name in all.iter().filter_map(|tag| tag.get("name")) {
        if name.as_str().is_some_and(|name| !declared.insert(name)) {
            report.warn("repeated-value", name, format!("the tag {} is declared twice", quoted(name)));
        }
    }
    for at in all.iter().filter_map(|tag| tag.get("parent")) {
        if let Some(parent) = at.as_str().filter(|parent| !declared.contains(parent)) {
            let known = all.iter().filter_map(|tag| tag.text("name")).take(500);
            report
                .warn("undefined-tag", at, format!("the tag `{parent}` is not declared"))
                .suggest(parent, known);
        }
    }
}

fn scopes<'a>(reader: &Reader<'a>, name: &str, list: &'a Json, report: &mut Report) {
    let schemes = reader.document.root.pointer("/components/securitySchemes");
    let Some(scheme) = schemes.and_then(|all| all.get(name)).map(|it| reader.resolve(it)) else { return };
    let flows = scheme.members_of("flows").filter(|(name, _)| !name.starts_with("x-"));
    // Where a flow lacks its scopes, that has been reported.
    let Some(defined) = flows.map(|(_, flow)| flow.get("scopes")).collect::<Option<Vec<&Json>>>() else {
        return;
    };
    for (at, scope) in list.as_array().unwrap_or_default().iter().filter_map(|at| Some((at, at.as_str()?))) {
        match scheme.text("type") {
            Some("oauth2") if !defined.is_empty() && defined.iter().all(|map| map.get(scope).is_none()) => {
                let message = format!("the security scheme `{name}` does not define the scope `{scope}`");
                report.warn("undefined-scope", at, message).suggest(scope, names(&defined));
            }
            // From 3.1 on, these are roles, which a document does not define.
            Some("apiKey" | "http") if reader.written.is_in(TO_3_0) => {
                let message =
                    format!("the security scheme `{name}` has no scopes, so it cannot grant `{scope}`");
                report.warn("undefined-scope", at, message).help("OpenAPI 3.1 allows roles in their place");
            }
            _ => {}
        }
    }
}

fn query_string(parameters: &[&Json], report: &mut Report) {
    let within = |location| parameters.iter().filter(move |it| it.text("in") == Some(location));
    if let Some((whole, part)) = within("querystring").next().zip(within("query").next()) {
        let [whole, name] = [whole, part].map(|it| it.text("name").unwrap_or_default());
        let message =
            format!("`{whole}` is the whole query string, so `{name}` cannot be `in: query` beside it");
        report.warn("conflicting-fields", part, message);
    }
}

fn style<'a>(reader: &Reader<'a>, parameter: &'a Json, report: &mut Report) {
    let Some(at @ Json::String(style)) = parameter.get("style") else { return };
    let kinds = parameter.get("schema").and_then(|schema| kinds(reader, reader.resolve(schema)));
    if ["deepObject", "pipeDelimited", "spaceDelimited"].contains(&style.as_str())
        && kinds.is_some_and(|kinds| !kinds.has(Kinds::ARRAY | Kinds::OBJECT))
    {
        let name = parameter.text("name").unwrap_or_default();
        let message = format!("the style `{style}` applies to objects or arrays, and `{name}` is neither");
        report.warn("inapplicable-keyword", at, message);
    }
}

fn encodings<'a>(reader: &Reader<'a>, site: &Site<'a>, report: &mut Report) {
    let Some(all) = site.node.get("encoding").filter(|all| all.members().next().is_some()) else { return };
    let media_type = essence(site.name);
    let has_parts =
        media_type.starts_with("multipart/") || media_type.contains("form") || media_type.contains('*');
    if !has_parts && site.field == "content" {
        let message =
            format!("`encoding` applies only to forms and multipart bodies, and not to `{media_type}`");
        report.warn("inapplicable-keyword", all, message);
    } else if let Some(declared) = site.node.get("schema").and_then(|schema| reader.properties(schema)) {
        for (name, at) in all.members().filter(|(name, _)| declared.iter().all(|map| map.get(name).is_none()))
        {
            let message = format!("`encoding` describes `{name}`, but the schema has no such property");
            report.warn("undefined-property", at, message).at_key().suggest(name, names(&declared));
        }
    }
}
