//! The URLs of the `url` crate.

use specus_common::describe::Scalar;
use specus_common::format::Format;
use url::Url;

use crate::model::types::scalars::scalar;
use crate::model::{Decoded, Decoder, Encoder, Model, Rules, Type};

scalar!(
    Url,
    Scalar::String(Some("uri")),
    |decoder, rules| {
        // Its parser mends white space and backslashes, which no URI has.
        let text = decoder.owned_string(rules)?;
        decoder.check(if Format::URI.admits(&text) { Ok(()) } else { Err(Format::URI.demand.into()) })?;
        text.parse().map_err(|_| decoder.refuse(Format::URI.demand))
    },
    |value, encoder| {
        // It leaves characters such as `|` and `[` as they are, and those are no URI's either.
        match value.as_str() {
            text if Format::URI.admits(text) => encoder.string(text),
            text => encoder.string(&escaped(text, value[..url::Position::BeforePath].len())),
        }
    }
);

/// The URL with all that a URI cannot have, from the `path` on, percent-encoded.
fn escaped(text: &str, path: usize) -> String {
    let (start, rest) = text.split_at(path);
    let (mut out, fragment) = (start.to_owned(), rest.find('#'));
    for (at, byte) in rest.bytes().enumerate() {
        let is_kept = match byte {
            b'%' => {
                rest.as_bytes().get(at + 1..at + 3).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit))
            }
            b'#' => Some(at) == fragment,
            _ => byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@/?".contains(&byte),
        };
        out.push_str(if is_kept { &rest[at..=at] } else { percent_encoding::percent_encode_byte(byte) });
    }
    out
}
