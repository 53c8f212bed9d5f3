//! The small languages within a document's strings: media types, statuses, and the templates of URLs.

use foldhash::HashSet;
use specus_common::{Json, is_token};

use crate::lint::survey::{Site, Survey};
use crate::lint::table::{Object, V2};
use crate::report::Report;
use crate::text::{essence, nearest, quoted, template};

const TOP_LEVEL: [&str; 12] = [
    "*",
    "application",
    "audio",
    "example",
    "font",
    "haptics",
    "image",
    "message",
    "model",
    "multipart",
    "text",
    "video",
];
/// The media types that have a codec, so that a near miss of one leaves a body unchecked.
const DECODED: [&str; 8] = [
    "application/json",
    "application/octet-stream",
    "application/problem+json",
    "application/x-www-form-urlencoded",
    "application/xml",
    "multipart/form-data",
    "text/event-stream",
    "text/plain",
];
/// Those that are close to one of these, and exist.
const OTHERS: [&str; 10] = ["bson", "cson", "gml", "json5", "jsonl", "jsonp", "kml", "sml", "xsl", "yml"];

pub(super) fn check(survey: &Survey<'_>, site: &Site<'_>, report: &mut Report) {
    let node = site.node;
    match site.object {
        Object::Root | Object::Operation if survey.version == V2 => {
            for at in node.list("consumes").iter().chain(node.list("produces")) {
                at.as_str().into_iter().for_each(|text| media_type(text, at, report));
            }
            const PROTOCOLS: [&str; 4] = ["http", "https", "ws", "wss"];
            for at in node
                .list("schemes")
                .iter()
                .filter(|it| it.as_str().is_some_and(|it| !PROTOCOLS.contains(&it)))
            {
                let message = format!("`schemes` cannot have {}", quoted(at));
                report.warn("unknown-value", at, message).suggest(at.as_str().unwrap_or_default(), PROTOCOLS);
            }
        }
        Object::RequestBody | Object::Response | Object::Parameter | Object::Header
            if survey.version != V2 =>
        {
            content(survey, site, report);
        }
        Object::Encoding => {
            let Some(at @ Json::String(list)) = node.get("contentType") else { return };
            list.split(',').for_each(|text| media_type(text, at, report));
        }
        Object::Paths => {
            for (path, item) in node.members().filter(|(path, _)| path.starts_with('/')) {
                variables(template(path), item, true, report);
            }
        }
        Object::Responses => {
            let is_beyond = |key: &str| key.parse().is_ok_and(|code: u16| (600..1000).contains(&code));
            for (key, at) in node.members().filter(|(key, _)| is_beyond(key)) {
                report
                    .warn("unknown-value", at, format!("`{key}` is no status of HTTP, which has 100 to 599"))
                    .at_key();
            }
        }
        Object::Server => server(node, report),
        _ => {}
    }
}

fn content(survey: &Survey<'_>, site: &Site<'_>, report: &mut Report) {
    let mut seen = HashSet::default();
    for (key, at) in site.node.members_of("content").filter(|(key, _)| *key != "$ref") {
        let is_field_of = |object: Object| object.shape(key, survey.version).is_some();
        if is_field_of(site.object) && at.as_object().is_none() {
            // It has been reported as an entry that belongs one level up.
        } else if is_field_of(Object::MediaType) || is_field_of(site.object) {
            let help =
                if is_field_of(site.object) { "one level up" } else { "one level down, under a media type" };
            let message = format!("`{key}` is taken for a media type");
            report.warn("misplaced-field", at, message).at_key().help(format!("it belongs {help}"));
        } else if !seen.insert(key.to_ascii_lowercase().replace(' ', "")) {
            report.warn("repeated-value", at, format!("the media type `{key}` is listed twice")).at_key();
        } else {
            media_type(key, at, report);
        }
    }
}

fn media_type(text: &str, at: &Json, report: &mut Report) {
    let essence = essence(text);
    let parts = essence.split_once('/').filter(|(kind, subtype)| is_token(kind) && is_token(subtype));
    let near = |reach: usize| {
        let is_near = |known: &&str| {
            known.len().abs_diff(essence.len()) <= reach && strsim::osa_distance(known, &essence) <= reach
        };
        DECODED.into_iter().find(is_near)
    };
    let (fault, meant) = match parts {
        _ if DECODED.contains(&essence.as_str()) => return,
        None => {
            let named = DECODED.into_iter().find(|known| known.rsplit('/').next() == Some(&essence));
            ("is no media type, so no message has it", named.or(near(2)))
        }
        Some((kind, _))
            if !TOP_LEVEL.contains(&kind) && (near(3).is_some() || nearest(kind, TOP_LEVEL).is_some()) =>
        {
            ("is of no type that is registered", near(3))
        }
        Some((_, subtype)) => {
            match near(if essence.len() > 24 { 2 } else { 1 }).filter(|_| !OTHERS.contains(&subtype)) {
                None => return,
                meant => ("is no media type that is known", meant),
            }
        }
    };
    let help = meant.map_or("a media type is written like `application/json`".to_owned(), |it| {
        format!("did you mean `{it}`?")
    });
    let diagnostic = report.warn("malformed-media-type", at, format!("`{}` {fault}", text.trim())).help(help);
    if at.as_str().is_none() {
        diagnostic.at_key();
    }
}

/// The names between the braces of a template. Its faults are reported at `at`.
fn variables<'t>(template: &'t str, at: &Json, is_key: bool, report: &mut Report) -> Vec<&'t str> {
    let mut pieces = template.split('{');
    let mut is_sound = !pieces.next().unwrap_or_default().contains('}');
    let (mut names, mut seen, mut fault) = (Vec::new(), HashSet::default(), None);
    for piece in pieces {
        match piece.split_once('}').filter(|(name, rest)| !name.is_empty() && !rest.contains('}')) {
            Some((name, _)) if seen.insert(name) => names.push(name),
            Some((name, _)) => {
                fault = is_key.then(|| format!("`{template}` has the variable `{name}` twice"))
            }
            None => is_sound = false,
        }
    }
    if let Some(message) =
        (!is_sound).then(|| format!("the braces in `{template}` do not each enclose a name")).or(fault)
    {
        let diagnostic = report.warn("malformed-template", at, message);
        if is_key {
            diagnostic.at_key();
        }
    }
    names
}

fn server(node: &Json, report: &mut Report) {
    let Some(at @ Json::String(url)) = node.get("url") else { return };
    let defined = || node.members_of("variables");
    for name in variables(url, at, false, report) {
        if node.get("variables").and_then(|all| all.get(name)).is_none() {
            let message = format!("the server's variable `{name}` is not defined");
            let diagnostic =
                report.warn("undefined-variable", at, message).help("give it a `default`, under `variables`");
            diagnostic.suggest(name, defined().map(|(name, _)| name).take(100));
        }
    }
    let text = |value: &Json| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    for (name, variable) in defined() {
        let Some((default, Json::Array(values))) = variable.get("default").zip(variable.get("enum")) else {
            continue;
        };
        if values.iter().all(|value| text(value) != text(default)) {
            let message =
                format!("the default {} of the variable `{name}` is not in its `enum`", quoted(default));
            report
                .warn("undefined-variable", default, message)
                .suggest(&text(default), values.iter().filter_map(Json::as_str));
        }
    }
}
