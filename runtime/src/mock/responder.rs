//! Makes an operation's response from its document.

use std::sync::{Mutex, OnceLock, PoisonError};

use foldhash::HashMap;
use http::header::VARY;
use http::{HeaderName, HeaderValue, StatusCode};
use specus_common::Json;

use specus_common::openapi::operations;
use specus_core::codec::negotiate;
use specus_core::model::{Direction, Verdict};
use specus_core::operation::{Api, OperationRef, Representation};
use specus_core::sample::{Order, Sampler};

use super::body;
use super::choice::{Choice, choose, is_structure};
use super::contract::Contract;
use crate::export::ApiDocument;
use crate::message::{Rejection, Request, Response};

/// Headers that describe the bytes that are really sent, whatever the document's example says.
const FRAMING: [&str; 7] = [
    "connection",
    "content-encoding",
    "content-length",
    "content-type",
    "trailer",
    "transfer-encoding",
    "upgrade",
];

pub(super) struct Responder {
    api: &'static Api,
    /// Made for the first request, so that the mock starts as quickly as a real server.
    contract: OnceLock<Contract>,
    /// By the address of a Media Type or Header Object of the contract.
    values: Mutex<HashMap<usize, Option<Json>>>,
}

impl Responder {
    pub(super) fn new(api: &'static Api) -> Self {
        Self { api, contract: OnceLock::new(), values: Mutex::default() }
    }

    pub(super) fn respond(&self, request: &Request, operation: OperationRef) -> Response {
        let contract =
            self.contract.get_or_init(|| Contract::new(ApiDocument::new(self.api, &[]).into_whole()));
        let item = contract.root.get("paths").and_then(|paths| paths.get(operation.path()));
        let described = item
            .into_iter()
            .flat_map(operations)
            .find(|(key, _)| key.eq_ignore_ascii_case(operation.method()));
        choose(contract, described.map_or(&Json::Null, |(_, described)| described), request.headers())
            .and_then(|choice| self.response(contract, &choice, operation, request))
            .unwrap_or_else(Response::from)
    }

    fn response(
        &self,
        contract: &Contract,
        choice: &Choice<'_>,
        operation: OperationRef,
        request: &Request,
    ) -> Result<Response, Rejection> {
        let mut response = Response::new(choice.status);
        let headers = response.headers_mut();
        for (name, header) in choice.response.members_of("headers") {
            let name = HeaderName::try_from(name).ok().filter(|name| !FRAMING.contains(&name.as_str()));
            headers.extend(name.zip(self.header(contract, contract.resolve(header))));
        }
        headers.append(VARY, HeaderValue::from_static("Accept, Prefer"));
        if let Some(applied) =
            HeaderValue::try_from(choice.applied.join(", ")).ok().filter(|it| !it.is_empty())
        {
            headers.insert("preference-applied", applied);
        }

        let is_bodiless = matches!(choice.status.as_u16(), 204 | 205 | 304);
        let Some((media_type, media)) = choice.content.filter(|_| !is_bodiless) else { return Ok(response) };
        let named = choice.example.and_then(|example| readings(example_value(example)?, media_type).pop());
        let value = named.or_else(|| self.value(contract, media, media_type)).ok_or_else(|| {
            let detail =
                "the mock finds no value that is valid for this response's schema: give it an example";
            Rejection::new(StatusCode::NOT_IMPLEMENTED, detail)
        })?;
        let representation = representation(operation, choice.key, media_type);
        // A real server may offer more than `*/*` says, as it does for a string.
        let offered =
            representation.filter(|_| media_type == "*/*").map(|it| it.produced(&[])).unwrap_or_default();
        let chosen =
            offered.get(negotiate(offered.iter().copied(), request.headers())).unwrap_or(&media_type);
        body::set(&mut response, value, chosen, representation, &request.settings().codecs);
        Ok(response)
    }

    fn header(&self, contract: &Contract, header: &Json) -> Option<HeaderValue> {
        let text = match header.members_of("content").next() {
            Some((media_type, media)) if body::is_json(media_type) => {
                self.value(contract, media, media_type)?.to_string()
            }
            Some((media_type, media)) => body::plain(&self.value(contract, media, media_type)?),
            None => simple_style(&self.value(contract, header, "")?, header),
        };
        HeaderValue::try_from(text.trim()).ok()
    }

    fn value(&self, contract: &Contract, holder: &Json, media_type: &str) -> Option<Json> {
        let address = std::ptr::from_ref(holder).addr();
        let values = || self.values.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = values().get(&address) {
            return known.clone();
        }
        let value = find_value(contract, holder, media_type);
        values().insert(address, value.clone());
        value
    }
}

/// How a response's body travels in one of its media types.
fn representation(
    operation: OperationRef,
    status: &str,
    media_type: &str,
) -> Option<&'static Representation> {
    let mut variants = operation.plan(operation.api().schemes).outputs.variants().iter();
    let variant = variants.find(|variant| variant.key().eq_ignore_ascii_case(status))?;
    variant.representations.iter().find(|it| it.produced(&[]).contains(&media_type))
}

/// The first example that does not break the schema, or else a value made from the schema.
fn find_value(contract: &Contract, holder: &Json, media_type: &str) -> Option<Json> {
    let named =
        holder.members_of("examples").filter_map(|(_, example)| example_value(contract.resolve(example)));
    let mut examples = holder.get("example").into_iter().chain(named).flat_map(|it| readings(it, media_type));
    let Some(schema) = holder.get("itemSchema").or(holder.get("schema")) else {
        let anything = if body::is_json(media_type) { Json::object::<&str>([]) } else { "".into() };
        return Some(examples.next().unwrap_or(anything));
    };
    let mut sampler = Sampler::new(&contract.root, Direction::Response);
    // In a media type other than JSON, text in the place of a structure is the body as it is sent.
    let takes_text = !body::is_json(media_type) && is_structure(contract, schema);
    let is_encoded = |example: &Json| takes_text && example.as_str().is_some();
    let example = examples.find(|example| {
        is_encoded(example) || !matches!(sampler.verdict(schema, example), Verdict::Invalid(_))
    });
    example.or_else(|| sampler.sample(&[schema], Order::FULL))
}

fn example_value(example: &Json) -> Option<&Json> {
    ["dataValue", "value", "serializedValue"].into_iter().find_map(|key| example.get(key))
}

/// What an example can stand for: many authors quote their JSON, so it is also what its text says.
fn readings(example: &Json, media_type: &str) -> Vec<Json> {
    let quoted = example
        .as_str()
        .filter(|text| body::is_json(media_type) && text.trim_start().starts_with(['{', '[']));
    std::iter::once(example.clone()).chain(quoted.and_then(|text| Json::parse(text).ok())).collect()
}

fn simple_style(value: &Json, header: &Json) -> String {
    let between = if header.flag("explode") { "=" } else { "," };
    let pieces: Vec<String> = match value {
        Json::Array(items) => items.iter().map(body::plain).collect(),
        Json::Object(object) => {
            object.iter().map(|(key, it)| format!("{key}{between}{}", body::plain(it))).collect()
        }
        scalar => vec![body::plain(scalar)],
    };
    pieces.join(header.text("x-delimiter").unwrap_or(","))
}
