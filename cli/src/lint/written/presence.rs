//! Fields that an object needs, and fields that exclude each other.
//!
//! The standard also requires some fields that only document, such as a response's description. Nothing is
//! served differently without those, so they are passed over.

use specus_common::Json;

use crate::lint::survey::{Site, Survey};
use crate::lint::table::{Object, SIMPLE, TO_3_0, V2};
use crate::report::Report;
use crate::text::nearest;

const EXCLUSIVE: &[(Object, &str, &str)] = &[
    (Object::Example, "value", "dataValue"),
    (Object::Example, "value", "externalValue"),
    (Object::Example, "value", "serializedValue"),
    (Object::Example, "serializedValue", "externalValue"),
    (Object::Header, "schema", "content"),
    (Object::Link, "operationId", "operationRef"),
    (Object::MediaType, "encoding", "itemEncoding"),
    (Object::MediaType, "encoding", "prefixEncoding"),
    (Object::MediaType, "example", "examples"),
    (Object::Parameter, "example", "examples"),
    (Object::Parameter, "schema", "content"),
];

pub(super) fn check(survey: &Survey<'_>, site: &Site<'_>, report: &mut Report) {
    let node = site.node;
    for (field, consequence) in
        needed(survey, site).into_iter().filter(|(field, _)| node.get(field).is_none())
    {
        // A slip in its name or its place has been reported, and says more.
        let is_explained = node.members().any(|(key, _)| {
            let is_of_schema = field == "schema" && (key == "type" || SIMPLE.iter().any(|it| it.0 == key));
            let is_inner = field == "content" && (key == "schema" || key.contains('/'))
                || field == "type" && key == "schema";
            survey.shape(site, key).is_none() && (nearest(key, [field, "$ref"]).is_some() || is_of_schema)
                || is_inner
        });
        if !is_explained {
            let name =
                node.text("name").or(Some(site.name)).filter(|name| !name.is_empty() && *name != "schema");
            let named = name.map_or(site.object.noun().to_owned(), |name| format!("`{name}`"));
            report.warn("missing-field", node, format!("{named} has no `{field}`{consequence}"));
        }
    }
    for (_, first, second) in EXCLUSIVE.iter().filter(|(object, ..)| *object == site.object) {
        if let Some(value) = node.get(first).and(node.get(second)) {
            let message =
                format!("{} has either `{first}` or `{second}`, but this has both", site.object.noun());
            report.warn("conflicting-fields", value, message).at_key();
        }
    }
    match site.object {
        Object::Parameter | Object::Header => serialized(node, report),
        Object::Schema if node.flag("readOnly") && node.flag("writeOnly") => {
            let message = "a property that is both `readOnly` and `writeOnly` is never sent";
            report.warn("conflicting-fields", node.get("writeOnly").unwrap_or(node), message).at_key();
        }
        Object::Responses if node.members().next().is_none() => {
            report.warn("missing-field", node, "`responses` lists no response");
        }
        _ => {}
    }
}

/// The fields that an object must have, each with what comes of its absence.
fn needed(survey: &Survey<'_>, site: &Site<'_>) -> Vec<(&'static str, &'static str)> {
    let (node, is_swagger) = (site.node, survey.version == V2);
    let plain = |fields: &[&'static str]| fields.iter().map(|field| (*field, "")).collect::<Vec<_>>();
    let lacks = |fields: &[&str]| fields.iter().all(|field| node.get(field).is_none());
    let items =
        || (node.text("type") == Some("array")).then_some(("items", ", so its items are not checked"));
    let value = |field| (field, ", so its value is not checked");
    match site.object {
        Object::Server => plain(&["url"]),
        Object::Variable => plain(&["default"]),
        Object::Operation if survey.version.is_in(TO_3_0) => plain(&["responses"]),
        Object::RequestBody => vec![("content", ", so the operation takes no body")],
        Object::Link if lacks(&["operationRef"]) => plain(&["operationId"]),
        Object::Discriminator => plain(&["propertyName"]),
        Object::Parameter | Object::Header | Object::Items => {
            let mut fields =
                if site.object == Object::Parameter { plain(&["name", "in"]) } else { Vec::new() };
            match node.text("in") {
                _ if fields.iter().any(|(field, _)| lacks(&[field])) => {}
                Some("body") => fields.push(value("schema")),
                _ if is_swagger => fields.extend([value("type")].into_iter().chain(items())),
                Some("querystring") => fields.push(value("content")),
                _ if lacks(&["content"]) => fields.push(value("schema")),
                _ => {}
            }
            fields.extend(
                (node.text("in") == Some("path")).then_some(("required", ", which must be `true` in a path")),
            );
            fields
        }
        Object::Schema
            if survey.version.is_in(TO_3_0) && lacks(&["allOf", "anyOf", "oneOf", "prefixItems"]) =>
        {
            let is_part = ["allOf", "anyOf", "oneOf", "not"].contains(&site.field);
            items().filter(|_| !is_part).into_iter().collect()
        }
        Object::Scheme => match (node.text("type"), node.text("flow")) {
            (None, _) => plain(&["type"]),
            (Some("apiKey"), _) => plain(&["name", "in"]),
            (Some("http"), _) => plain(&["scheme"]),
            (Some("openIdConnect"), _) => plain(&["openIdConnectUrl"]),
            (Some("oauth2"), _) if !is_swagger => plain(&["flows"]),
            (Some("oauth2"), flow) => flow.map_or(plain(&["flow"]), |flow| plain(urls(flow))),
            _ => Vec::new(),
        },
        Object::Flow => plain(&[urls(site.name), &["scopes"]].concat()),
        _ => Vec::new(),
    }
}

fn urls(flow: &str) -> &'static [&'static str] {
    match flow {
        "implicit" => &["authorizationUrl"],
        "accessCode" | "authorizationCode" => &["authorizationUrl", "tokenUrl"],
        "deviceAuthorization" => &["deviceAuthorizationUrl", "tokenUrl"],
        "application" | "clientCredentials" | "password" => &["tokenUrl"],
        _ => &[],
    }
}

fn serialized(node: &Json, report: &mut Report) {
    if let Some((media_type, second)) = node.members_of("content").nth(1) {
        let message = format!("`content` has one entry here, so `{media_type}` is ignored");
        report.warn("conflicting-fields", second, message).at_key();
    }
    if let Some(flag @ Json::Bool(false)) = node.get("required").filter(|_| node.text("in") == Some("path")) {
        let name = node.text("name").unwrap_or_default();
        let message = format!("`{name}` is in the path, so it is required whatever `required` says");
        report
            .warn("conflicting-fields", flag, message)
            .help("describe the path without it as a path of its own");
    }
}
