//! Chooses the newtypes that are made through a check: by `TryFrom` in the place of `From`, and by `FromStr`.

use specus_common::describe::Scalar;

use crate::api::{Model, Shape, Ty};

/// The keywords of an attribute that refuse no value of the Rust type.
const IDLE: [&str; 6] = ["format", "default", "deprecated", "xml", "quoted", "maybeQuoted"];

pub(in crate::lower) fn check_newtypes(models: &mut [Model]) {
    for model in models {
        let Shape::Newtype(inner) = &model.shape else { continue };
        model.try_from = model.keywords.iter().any(|(keyword, _)| !IDLE.contains(&keyword));
        model.from_str = match inner {
            Ty::Scalar(Scalar::BASE64 | Scalar::BASE64_URL | Scalar::FILE) => false,
            other => matches!(other, Ty::Scalar(Scalar::Integer(..) | Scalar::Number(_) | Scalar::String(_))),
        };
    }
}
