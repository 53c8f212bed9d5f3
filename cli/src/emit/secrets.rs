//! Keeps passwords and credentials out of `Debug`, and so out of logs.

use specus_common::Json;
use specus_common::declaration::ParameterIn;
use specus_templates as view;

use crate::api::{Api, Credentials, Parameter};

/// The attribute of a field whose value is not shown.
const REDACTED: &str = "redacted";

/// Whether the keywords of an attribute are those of a password, or of a list or a map of them.
pub(super) fn are_secret<'a>(keywords: impl IntoIterator<Item = (&'a str, &'a Json)>) -> bool {
    keywords.into_iter().any(|(keyword, value)| match keyword {
        "format" => value.as_str() == Some("password"),
        "items" | "additionalProperties" => are_secret(value.members().collect::<Vec<(&str, &Json)>>()),
        _ => false,
    })
}

/// Whether a parameter or a header is a password, or carries what a security scheme or a session needs.
pub(super) fn is_secret(Parameter { declared, .. }: &Parameter, api: &Api) -> bool {
    const HEADERS: [&str; 4] = ["authorization", "proxy-authorization", "cookie", "set-cookie"];
    let is_named = |name: &str| declared.name.eq_ignore_ascii_case(name);
    are_secret(declared.keywords.members())
        || declared.location == ParameterIn::Header && HEADERS.into_iter().any(is_named)
        || api.schemes.iter().any(|scheme| {
            matches!(&scheme.credentials, Credentials::Key(location, name) if *location == declared.location && is_named(name))
        })
}

pub(super) fn redacted(mut field: view::Field<'_>, is_secret: bool) -> view::Field<'_> {
    field.attrs.attributes.extend(is_secret.then(|| REDACTED.to_owned()));
    field
}

/// The derive that gives `Debug` to an item with these fields.
pub(super) fn debug<'a, 'f: 'a>(fields: impl IntoIterator<Item = &'a view::Field<'f>>) -> &'static str {
    let mut attributes = fields.into_iter().flat_map(|field| &field.attrs.attributes);
    if attributes.any(|attribute| attribute == REDACTED) { "specus::Redacted" } else { "Debug" }
}

/// The same for an enum.
pub(super) fn debug_of_enum(variants: &[view::Variant<'_>]) -> &'static str {
    debug(variants.iter().flat_map(|variant| &variant.fields.all))
}
