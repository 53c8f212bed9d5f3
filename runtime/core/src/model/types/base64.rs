//! Bytes within JSON.

use std::ops::Deref;

use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use base64::{Engine, alphabet};
use specus_common::describe::Scalar;
use specus_common::format::Format;

use super::scalars::scalar;
use crate::model::{Decoded, Decoder, Encoder, Model, Rules, Type};

/// RFC 4648 leaves it to the decoder whether unused bits must be zero.
const CONFIG: GeneralPurposeConfig = GeneralPurposeConfig::new().with_decode_allow_trailing_bits(true);
const STANDARD: GeneralPurpose = GeneralPurpose::new(&alphabet::STANDARD, CONFIG);
const URL_SAFE: GeneralPurpose = GeneralPurpose::new(
    &alphabet::URL_SAFE,
    CONFIG.with_encode_padding(false).with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// Bytes that travel as a string of base64: `format: byte`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Base64(pub Vec<u8>);

/// Bytes that travel in base64's alphabet for URLs: `format: base64url`. They are read with or without
/// padding, and written without.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Base64Url(pub Vec<u8>);

macro_rules! bytes {
    ($name:ident, $engine:ident, $constant:ident) => {
        impl Deref for $name {
            type Target = [u8];

            fn deref(&self) -> &[u8] {
                &self.0
            }
        }

        impl From<Vec<u8>> for $name {
            fn from(bytes: Vec<u8>) -> Self {
                Self(bytes)
            }
        }

        impl From<&[u8]> for $name {
            fn from(bytes: &[u8]) -> Self {
                Self(bytes.to_vec())
            }
        }

        scalar!(
            $name,
            Scalar::$constant,
            |decoder, rules| {
                let text = decoder.string(rules)?;
                decoder.take(text.len() / 4 * 3)?;
                $engine.decode(&*text).map(Self).map_err(|_| decoder.refuse(Format::$constant.demand))
            },
            |value, encoder| encoder.string(&$engine.encode(&value.0))
        );
    };
}

bytes!(Base64, STANDARD, BASE64);
bytes!(Base64Url, URL_SAFE, BASE64_URL);
