//! Makes the response that has been chosen: its headers, and its body in the media type that is asked for.

use http::header::VARY;
use http::{HeaderName, HeaderValue, StatusCode};
use specus_common::Json;
use specus_core::codec::negotiate;
use specus_core::operation::{OperationRef, Representation};

use super::choice::{Choice, choose};
use super::contract::Contract;
use super::values::{example_value, readings};
use super::{body, values};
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

/// A request that is being answered.
#[derive(Clone, Copy)]
pub(super) struct Answering<'a> {
    pub(super) contract: &'a Contract,
    pub(super) operation: OperationRef,
    /// Its Operation Object.
    pub(super) described: &'a Json,
    pub(super) request: &'a Request,
    /// What values are drawn from, if they are to vary.
    pub(super) seed: Option<u64>,
}

impl<'a> Answering<'a> {
    /// The response for a status or with an example of a name, or else the first success.
    pub(super) fn choose(self, code: Option<&str>, example: Option<&str>) -> Result<Choice<'a>, Rejection> {
        choose(self.contract, self.described, (code, example), self.request.headers())
    }

    /// Without a `value`, the body has the chosen example, or one that is found for it.
    pub(super) fn response(self, choice: &Choice<'_>, value: Option<Json>) -> Result<Response, Rejection> {
        let mut response = Response::new(choice.status);
        let headers = response.headers_mut();
        for (index, (name, header)) in (1..).zip(choice.response.members_of("headers")) {
            let name = HeaderName::try_from(name).ok().filter(|name| !FRAMING.contains(&name.as_str()));
            // With one seed, headers of one type would all be equal.
            let own = Self { seed: self.seed.map(|seed| seed ^ (index << 32)), ..self };
            headers.extend(name.zip(own.header(self.contract.resolve(header))));
        }
        headers.append(VARY, HeaderValue::from_static("Accept, Prefer"));
        let dynamic = self.seed.map(|seed| format!("dynamic=true, seed={seed}"));
        let applied = Vec::from_iter(choice.applied.iter().cloned().chain(dynamic)).join(", ");
        if let Some(applied) = HeaderValue::try_from(applied).ok().filter(|it| !it.is_empty()) {
            headers.insert("preference-applied", applied);
        }

        let is_bodiless = matches!(choice.status.as_u16(), 204 | 205 | 304);
        let Some((media_type, media)) = choice.content.filter(|_| !is_bodiless) else { return Ok(response) };
        let named = || readings(example_value(choice.example?)?, media_type).pop();
        let value = value.or_else(named).or_else(|| self.value(media, media_type)).ok_or_else(|| {
            let detail =
                "the mock finds no value that is valid for this response's schema: give it an example";
            Rejection::new(StatusCode::NOT_IMPLEMENTED, detail)
        })?;
        let representation = representation(self.operation, choice.key, media_type);
        // A real server may offer more than `*/*` says, as it does for a string.
        let offered =
            representation.filter(|_| media_type == "*/*").map(|it| it.produced(&[])).unwrap_or_default();
        let chosen =
            offered.get(negotiate(offered.iter().copied(), self.request.headers())).unwrap_or(&media_type);
        body::set(&mut response, value, chosen, representation, &self.request.settings().codecs);
        Ok(response)
    }

    fn header(self, header: &Json) -> Option<HeaderValue> {
        let text = match header.members_of("content").next() {
            Some((media_type, media)) if body::is_json(media_type) => {
                self.value(media, media_type)?.to_string()
            }
            Some((media_type, media)) => body::plain(&self.value(media, media_type)?),
            None => simple_style(&self.value(header, "")?, header),
        };
        HeaderValue::try_from(text.trim()).ok()
    }

    fn value(self, holder: &Json, media_type: &str) -> Option<Json> {
        values::find(self.contract, holder, media_type, self.seed)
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
