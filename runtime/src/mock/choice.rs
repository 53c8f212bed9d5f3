//! Chooses which of an operation's responses to give.

use http::{HeaderMap, StatusCode};
use specus_common::Json;

use specus_core::codec::negotiate;
use specus_core::{Fault, Location, MediaType};

use super::body::is_json;
use super::contract::Contract;
use crate::message::{self, Rejection};

pub(super) struct Choice<'a> {
    pub(super) status: StatusCode,
    /// Its key among the responses, such as `4XX`.
    pub(super) key: &'a str,
    pub(super) response: &'a Json,
    /// The media type as it is declared, and its Media Type Object.
    pub(super) content: Option<(&'a str, &'a Json)>,
    /// The Example Object that the client has named.
    pub(super) example: Option<&'a Json>,
    /// The preferences that were followed.
    pub(super) applied: Vec<String>,
}

/// A preference that cannot be followed is refused: a test would otherwise pass on the wrong response.
pub(super) fn choose<'a>(
    contract: &'a Contract,
    operation: &'a Json,
    (code, name): (Option<&str>, Option<&str>),
    headers: &HeaderMap,
) -> Result<Choice<'a>, Rejection> {
    let responses = responses(contract, operation);
    let mut candidates = match code {
        Some(code) => vec![
            by_code(&responses, code)
                .ok_or_else(|| refusal("`code`", responses.iter().map(|(key, _)| *key).collect()))?,
        ],
        None => by_success(&responses),
    };
    let Some(name) = name else {
        let (status, key, response) =
            candidates.drain(..).next().unwrap_or((StatusCode::OK, "", &Json::Null));
        let content = pick(contents(contract, response).collect(), headers);
        let applied = code.map(|_| format!("code={}", status.as_u16())).into_iter().collect();
        return Ok(Choice { status, key, response, content, example: None, applied });
    };

    let named = |media: &'a Json| media.get("examples")?.get(name).map(|example| contract.resolve(example));
    let found = candidates.iter().find_map(|&(status, key, response)| {
        let content = pick(
            contents(contract, response).filter(|(_, media)| named(media).is_some()).collect(),
            headers,
        )?;
        let code = code.iter().map(|_| format!("code={}", status.as_u16()));
        let applied = code.chain([format!("example={}", quoted(name))]).collect();
        Some(Choice { status, key, response, content: Some(content), example: named(content.1), applied })
    });
    found.ok_or_else(|| {
        let media = candidates.iter().flat_map(|(.., response)| contents(contract, response));
        refusal(
            "`example`",
            media.flat_map(|(_, media)| media.members_of("examples")).map(|(name, _)| name).collect(),
        )
    })
}

/// The responses of an operation, by their keys.
pub(super) fn responses<'a>(contract: &'a Contract, operation: &'a Json) -> Vec<(&'a str, &'a Json)> {
    let responses = operation.members_of("responses").filter(|(key, _)| !key.starts_with("x-"));
    responses.map(|(key, response)| (key, contract.resolve(response))).collect()
}

type Candidate<'a> = (StatusCode, &'a str, &'a Json);

/// The response that describes a status: its own, its range's, or the default.
fn by_code<'a>(responses: &[(&'a str, &'a Json)], code: &str) -> Option<Candidate<'a>> {
    let status = code.parse::<StatusCode>().ok().filter(|status| (200..600).contains(&status.as_u16()))?;
    let keys = [code.to_owned(), format!("{}XX", status.as_u16() / 100), "default".to_owned()];
    let (key, response) =
        keys.iter().find_map(|key| responses.iter().find(|(own, _)| own.eq_ignore_ascii_case(key)))?;
    Some((status, key, response))
}

/// The successes in their order, and then redirections, the default and errors.
fn by_success<'a>(responses: &[(&'a str, &'a Json)]) -> Vec<Candidate<'a>> {
    let status = |key: &str| match key {
        "default" => Some(StatusCode::OK),
        _ => {
            key.replace(['X', 'x'], "0").parse().ok().filter(|status: &StatusCode| !status.is_informational())
        }
    };
    let mut all: Vec<_> =
        responses.iter().filter_map(|&(key, response)| Some((status(key)?, key, response))).collect();
    all.sort_by_key(|(status, key, _)| (status.as_u16() >= 400, *key == "default", !status.is_success()));
    all
}

/// The Media Type Objects of a response or a request's body.
pub(super) fn contents<'a>(
    contract: &'a Contract,
    response: &'a Json,
) -> impl Iterator<Item = (&'a str, &'a Json)> {
    let all =
        || response.members_of("content").map(|(media_type, media)| (media_type, contract.resolve(media)));
    // ASP.NET lists `text/plain` first for every answer, and never sends an object in it.
    let has_json = all().any(|(media_type, _)| is_json(media_type));
    all().filter(move |(media_type, media)| {
        let is_text = MediaType::parse(media_type).is_some_and(|media| media.is("text/plain"));
        !(has_json && is_text && media.get("schema").is_some_and(|schema| is_structure(contract, schema)))
    })
}

/// Whether a schema says that it is of objects or of lists.
pub(super) fn is_structure(contract: &Contract, schema: &Json) -> bool {
    contract.conjuncts(schema).iter().any(|part| matches!(part.text("type"), Some("object" | "array")))
}

fn pick<'a>(offered: Vec<(&'a str, &'a Json)>, headers: &HeaderMap) -> Option<(&'a str, &'a Json)> {
    offered.get(negotiate(offered.iter().map(|(media_type, _)| *media_type), headers)).copied()
}

fn quoted(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte)) {
        return name.to_owned();
    }
    message::quoted(name)
}

fn refusal(preference: &str, known: Vec<&str>) -> Rejection {
    let known: Vec<&str> = known.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect();
    let detail = match known.as_slice() {
        [] => format!("has no {preference} to choose from"),
        _ => format!("must name as its {preference} one of: {}", known.join(", ")),
    };
    Rejection::invalid([Fault::parameter(Location::Header, "Prefer", detail)])
}
