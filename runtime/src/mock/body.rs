//! Sends a value in a declared media type.

use http::HeaderValue;
use http::header::CONTENT_TYPE;
use specus_common::{Json, Kinds};

use specus_core::MediaType;
use specus_core::body::PayloadKind;
use specus_core::codec::{Codecs, Format, Tree};
use specus_core::model::Describe;
use specus_core::operation::Representation;

use crate::message::Response;

/// `representation` is how a real server would send this body, whose codec then writes the value too.
pub(super) fn set(
    response: &mut Response,
    value: Json,
    declared: &str,
    representation: Option<&Representation>,
    codecs: &Codecs,
) {
    let kind = representation.map(|representation| representation.kind);
    let is_model = matches!(kind, Some(PayloadKind::Model(model)) if !model().is_file());
    let media_type = narrowed(declared, is_model || value.as_str().is_none());
    let (describe, value): (Describe, _) = match kind {
        Some(PayloadKind::Events(data)) => (data, items(value, data, |data| Json::object([("data", data)]))),
        Some(PayloadKind::Items(item)) => (item, items(value, item, |item| item)),
        Some(PayloadKind::Model(model)) => (model, value),
        _ => (Describe::of::<serde_json::Value>(), value),
    };
    // Text in the place of a structure is the body as it is sent.
    let is_encoded = value.as_str().is_some() && !describe().typed_kinds().has(Kinds::STRING);
    let describe =
        if is_encoded || value.as_str().is_some() && !is_model { Describe::of::<String>() } else { describe };
    let format = representation
        .filter(|_| !is_encoded)
        .map_or(Format::plain(), |representation| &representation.format);

    let mut header = HeaderValue::from_str(media_type).unwrap_or(HeaderValue::from_static(USUAL[0]));
    let written = Tree { value: &value, files: &[], describe, format }.write(&mut header, codecs);
    // Where there is no codec, as for CSV, a real server sends the bytes that it is given.
    response.body = written.map_or_else(|_| plain(&value).into_bytes().into(), Into::into);
    response.headers_mut().insert(CONTENT_TYPE, header);
}

/// The items of a stream, which older documents may describe as one list, and exemplify as text.
fn items(value: Json, item: Describe, wrap: fn(Json) -> Json) -> Json {
    match value {
        Json::Array(items) if !item().typed_kinds().has(Kinds::ARRAY) => {
            items.into_iter().map(wrap).collect()
        }
        Json::String(_) if !item().typed_kinds().has(Kinds::STRING) => value,
        one => vec![wrap(one)].into(),
    }
}

/// What stands for a range, bytes first.
const USUAL: [&str; 7] = [
    "application/octet-stream",
    "application/json",
    "text/plain",
    "image/png",
    "audio/mpeg",
    "video/mp4",
    "multipart/mixed",
];

/// A document may declare a range, but no message can have one.
fn narrowed(declared: &str, is_structured: bool) -> &str {
    let Some(range) = MediaType::parse(declared).filter(|media| media.is_range()) else { return declared };
    let mut usual = USUAL.into_iter().skip(is_structured.into());
    usual.find(|it| MediaType::parse(it).is_some_and(|it| range.covers(it))).unwrap_or(USUAL[0])
}

pub(super) fn is_json(media_type: &str) -> bool {
    let essence = media_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
    essence.ends_with("/json") || essence.ends_with("+json")
}

/// A string as itself, and anything else as JSON.
pub(super) fn plain(value: &Json) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}
