//! A file within a model.

use bytes::Bytes;
use specus_common::derive::Scalar;

use super::{Decoded, Decoder, Encoder, Model, Rules, Type};

/// The value of a property whose format is `binary`.
#[derive(Debug, Clone, PartialEq)]
pub struct File(Bytes);

impl Model for File {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        match decoder.file() {
            Some(file) => Ok(file.clone()),
            None => Ok(Self(decoder.string(rules)?.into_owned().into())),
        }
    }

    fn encode(&self, encoder: &mut Encoder) {
        if !encoder.set_aside(self) {
            encoder.string(&String::from_utf8_lossy(&self.0));
        }
    }

    fn describe() -> Type {
        Type::Scalar(Scalar::FILE)
    }
}
