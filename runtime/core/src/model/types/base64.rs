//! Bytes within JSON.

use std::ops::Deref;

use base64::Engine;
use base64::engine::{GeneralPurpose, GeneralPurposeConfig};
use specus_common::describe::Scalar;

use super::scalars::scalar;
use crate::model::{Decoded, Decoder, Encoder, Model, Rules, Type};

/// RFC 4648 leaves it to the decoder whether unused bits must be zero.
const ENGINE: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_allow_trailing_bits(true),
);

/// Bytes that travel as a string of base64: `format: byte`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Base64(pub Vec<u8>);

impl Deref for Base64 {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl From<Vec<u8>> for Base64 {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

impl From<&[u8]> for Base64 {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.to_vec())
    }
}

scalar!(
    Base64,
    Scalar::BASE64,
    |decoder, rules| {
        let text = decoder.string(rules)?;
        decoder.take(text.len() / 4 * 3)?;
        ENGINE.decode(&*text).map(Self).map_err(|_| decoder.refuse("must be base64"))
    },
    |value, encoder| encoder.string(&ENGINE.encode(&value.0))
);
