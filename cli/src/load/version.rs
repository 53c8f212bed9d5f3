//! Which standard a document follows.

use specus_common::Json;
use specus_common::openapi::OpenApiVersion;

use crate::report::{Failed, Origins, Report};

/// The version of a document as it was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standard {
    Swagger,
    OpenApi(OpenApiVersion),
}

impl Standard {
    /// Whether `$id` and `$anchor` are keywords.
    pub fn has_identifiers(self) -> bool {
        matches!(self, Self::OpenApi(version) if version >= OpenApiVersion::V3_1)
    }
}

/// Reads the version, and spells out one that was written as a number or without its patch level.
pub(super) fn detect(root: &mut Json, origins: &Origins, report: &mut Report) -> Result<Standard, Failed> {
    let Some((key, value)) = ["openapi", "swagger"].into_iter().find_map(|key| Some((key, root.get(key)?)))
    else {
        report.error_at(origins.trace(""), "this is not an OpenAPI document").help(what_it_is(root));
        return Err(Failed);
    };
    let stated = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_owned());
    let mut parts = stated.split('.');
    let (major, minor) = (parts.next().unwrap_or_default(), parts.next().unwrap_or("0"));
    let version = match (key, major, minor) {
        ("swagger", "2", "0") => return Ok(Standard::Swagger),
        ("openapi", "3", "0") => OpenApiVersion::V3_0,
        ("openapi", "3", "1") => OpenApiVersion::V3_1,
        ("openapi", "3", "2") => OpenApiVersion::V3_2,
        _ => {
            report
                .error_at(
                    origins.trace(&format!("/{key}")),
                    format!("`{key}: {stated}` is not a known version"),
                )
                .help("Specus reads `swagger: \"2.0\"`, and `openapi:` 3.0, 3.1 and 3.2");
            return Err(Failed);
        }
    };
    if parts.next().is_none() {
        root.set("openapi", format!("3.{minor}.0"));
    }
    Ok(Standard::OpenApi(version))
}

fn what_it_is(root: &Json) -> &'static str {
    let has = |key| root.get(key).is_some();
    match root {
        Json::Null => "the file is empty",
        Json::String(text) if text.starts_with('<') => {
            "it looks like HTML or XML; save the raw document instead"
        }
        _ if has("overlay") => {
            "it is an overlay; pass it to `--overlay`, beside the document that it changes"
        }
        _ if has("asyncapi") => "it is an AsyncAPI document",
        _ if has("swaggerVersion") => "it is Swagger 1; convert it to Swagger 2.0 or OpenAPI 3",
        _ if has("$schema") => "it looks like a JSON Schema; refer to it from a document with `$ref`",
        _ => "a document names its version at the top level, such as `openapi: 3.1.0`",
    }
}
