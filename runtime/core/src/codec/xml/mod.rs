//! XML, by the `xml` annotations of a schema.

mod document;
mod layout;
mod matching;
mod names;
mod read;
mod write;

pub(crate) use layout::Layout;

use super::{Charset, MediaType};
use crate::fault::BodyError;

/// A document's charset, in RFC 7303's order: its byte-order mark, its media type, its declaration.
pub(super) fn charset(bytes: &[u8], media: MediaType<'_>) -> Result<Charset, BodyError> {
    match (bytes, media.parameter("charset")) {
        ([0xef, 0xbb, 0xbf, ..], _) => Ok(Charset::Utf8),
        ([0xff, 0xfe, ..] | [0xfe, 0xff, ..], _) => Ok(Charset::Utf16 { little_endian: None }),
        (_, Some(label)) => Charset::named(&label),
        (_, None) => declared_charset(bytes).map_or(Ok(Charset::Utf8), Charset::named),
    }
}

fn declared_charset(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.strip_prefix(b"<?xml ")?.split(|byte| *byte == b'>').next()?;
    str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}
