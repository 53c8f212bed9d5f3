//! A value as the text of a parameter, for showing a request that no declaration stands behind.

use specus_common::Json;
use specus_common::declaration::{self, ParameterIn};

use crate::codec::Parameter;
use crate::model::Describe;

/// What a client writes for a value: a path's variable, a header's value, or the pairs of a query or of
/// cookies. There is none where the style does not suit the location, or cannot spell the value.
pub fn spell(declared: &declaration::Parameter, value: &Json) -> Option<String> {
    let parameter = Parameter::new(declared, Describe::of::<serde_json::Value>()).ok()?;
    match declared.location {
        ParameterIn::Path => parameter.to_path(value).ok(),
        ParameterIn::Header => String::from_utf8(parameter.to_header(value).ok()?.as_bytes().into()).ok(),
        ParameterIn::Cookie => Some(parameter.to_pairs(value).ok()?.join("; ")),
        ParameterIn::Query | ParameterIn::QueryString => Some(parameter.to_pairs(value).ok()?.join("&")),
    }
}
