//! The id of a request.

use http::{HeaderMap, HeaderName, HeaderValue};
use specus_core::trace::random_id;

pub(super) const HEADER: HeaderName = HeaderName::from_static("x-request-id");

const LONGEST: usize = 128;

/// An id that is sent goes into logs and answers, so it is taken only if it is short and plain.
pub(super) fn taken_or_made(headers: &HeaderMap) -> HeaderValue {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.:=/+@".contains(byte);
    let is_sound =
        |id: &&HeaderValue| (1..=LONGEST).contains(&id.len()) && id.as_bytes().iter().all(is_plain);
    headers.get(HEADER).filter(is_sound).cloned().unwrap_or_else(|| {
        let id = uuid::Builder::from_random_bytes(random_id().to_le_bytes()).into_uuid();
        let mut text = [0; uuid::fmt::Hyphenated::LENGTH];
        HeaderValue::from_str(id.hyphenated().encode_lower(&mut text))
            .unwrap_or(HeaderValue::from_static("-"))
    })
}
