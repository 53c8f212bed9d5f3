//! The schema keywords that any attribute can hold, and the spellings of names.

use heck::{ToLowerCamelCase, ToSnakeCase};
use specus_common::casing::Casing;
use specus_common::format::Format;
use specus_common::{Json, Number, Object};
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Ident, LitStr, Token};

use crate::{docs, json};

/// What a keyword takes.
#[derive(Clone, Copy)]
enum Takes {
    Number,
    Count,
    Text,
    Pattern,
    /// The name of a format that can be enforced.
    Format,
    Flag,
    List,
    Json,
    /// A schema, as a string or an object; the runtime gets a string.
    Schema,
    Keywords,
    Xml,
}

/// Each keyword's name in an attribute and in a schema.
const KEYWORDS: &[(&str, &str, Takes)] = &[
    ("format", "format", Takes::Text),
    ("minimum", "minimum", Takes::Number),
    ("maximum", "maximum", Takes::Number),
    ("default", "default", Takes::Json),
    ("min_length", "minLength", Takes::Count),
    ("max_length", "maxLength", Takes::Count),
    ("pattern", "pattern", Takes::Pattern),
    ("read_only", "readOnly", Takes::Flag),
    ("write_only", "writeOnly", Takes::Flag),
    ("items", "items", Takes::Keywords),
    ("values", "additionalProperties", Takes::Keywords),
    ("keys", "propertyNames", Takes::Keywords),
    ("exclusive_minimum", "exclusiveMinimum", Takes::Number),
    ("exclusive_maximum", "exclusiveMaximum", Takes::Number),
    ("multiple_of", "multipleOf", Takes::Number),
    ("min_items", "minItems", Takes::Count),
    ("max_items", "maxItems", Takes::Count),
    ("unique_items", "uniqueItems", Takes::Flag),
    ("min_properties", "minProperties", Takes::Count),
    ("max_properties", "maxProperties", Takes::Count),
    ("dependent_required", "dependentRequired", Takes::Json),
    ("requires_any", "requiresAny", Takes::List),
    ("requires_one", "requiresOne", Takes::List),
    ("constant", "const", Takes::Json),
    ("allowed", "enum", Takes::List),
    ("kinds", "type", Takes::List),
    ("check", "check", Takes::Schema),
    ("title", "title", Takes::Text),
    ("example", "example", Takes::Json),
    ("deprecated", "deprecated", Takes::Flag),
    ("xml", "xml", Takes::Xml),
    ("assert_format", "assertFormat", Takes::Format),
    ("or_empty", "orEmpty", Takes::Flag),
    ("quoted", "quoted", Takes::Flag),
    ("maybe_quoted", "maybeQuoted", Takes::Flag),
];

/// The schema keywords of one place.
#[derive(Default, Clone)]
pub(crate) struct Keywords {
    object: Object,
    given: Vec<&'static str>,
}

impl Keywords {
    /// Takes one item of an attribute, if it is a schema keyword.
    pub(crate) fn parse(&mut self, meta: &ParseNestedMeta<'_>) -> syn::Result<bool> {
        let name = meta.path.get_ident().map(Ident::to_string).unwrap_or_default();
        let Some(&(name, keyword, takes)) = KEYWORDS.iter().find(|(known, ..)| *known == name) else {
            return Ok(false);
        };
        if self.has(name) {
            return Err(meta.error(format!("`{name}` is given twice; remove one")));
        }
        self.given.push(name);
        self.object.insert(keyword, value(meta, name, takes)?);
        Ok(true)
    }

    /// Whether the keyword of that name in an attribute, such as `default`, was given.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.given.contains(&name)
    }

    /// Adds the doc comment among `attributes` as the description.
    pub(crate) fn describe(&mut self, attributes: &[Attribute]) {
        if let Some(text) = docs::text(attributes) {
            self.object.insert("description", text.into());
        }
    }

    /// The keywords as a JSON object.
    pub(crate) fn into_json(self) -> Json {
        self.object.into()
    }
}

/// The error for an item that is neither a keyword nor among the attribute's `own` items.
pub(crate) fn unknown(meta: &ParseNestedMeta<'_>, own: &[&str]) -> syn::Error {
    let name = meta.path.get_ident().map(Ident::to_string).unwrap_or_default();
    let snake = name.to_snake_case();
    let mut known = own.iter().copied().chain(KEYWORDS.iter().map(|(known, ..)| *known));
    match known.find(|known| snake.len() > 2 && known.starts_with(&snake)) {
        Some(near) => meta.error(format!("unknown option `{name}`; did you mean `{near}`?")),
        None => {
            let own: String = own.iter().map(|own| format!("`{own}`, ")).collect();
            meta.error(format!(
                "unknown option `{name}`; expected {own}a schema keyword such as `max_length`"
            ))
        }
    }
}

fn value(meta: &ParseNestedMeta<'_>, name: &str, takes: Takes) -> syn::Result<Json> {
    match takes {
        Takes::Flag if !meta.input.peek(Token![=]) => return Ok(true.into()),
        Takes::Keywords => {
            let mut inner = Keywords::default();
            meta.parse_nested_meta(
                |meta| if inner.parse(&meta)? { Ok(()) } else { Err(unknown(&meta, &[])) },
            )?;
            return Ok(inner.into_json());
        }
        Takes::Xml => return xml(meta),
        Takes::Format => return format(&meta.value()?.parse()?),
        Takes::Pattern => return pattern(&meta.value()?.parse()?).map(Json::from),
        _ => {}
    }
    let input = meta.value()?;
    let span = input.span();
    let value = json::parse(input)?;
    let (fits, wanted) = match takes {
        Takes::Number => (value.as_number().is_some(), "a number"),
        Takes::Count => (is_count(&value), "a whole number, zero or more"),
        Takes::Text => (value.as_str().is_some(), "a string"),
        Takes::Flag => (value.as_bool().is_some(), "`true` or `false`"),
        Takes::List => (value.as_array().is_some(), "a list, `[…]`"),
        Takes::Schema if value.as_object().is_some() => return Ok(value.to_string().into()),
        Takes::Schema => (value.as_str().is_some(), "a JSON Schema"),
        _ => (true, ""),
    };
    if fits { Ok(value) } else { Err(syn::Error::new(span, format!("`{name}` takes {wanted}"))) }
}

fn is_count(value: &Json) -> bool {
    match value.as_number() {
        Some(Number::Int(count)) => count >= 0,
        // An integer literal beyond 128 bits.
        Some(Number::Float(count)) => count > i128::MAX as f64,
        None => false,
    }
}

/// The text of a pattern, if it is a regular expression.
pub(crate) fn pattern(literal: &LitStr) -> syn::Result<String> {
    let text = literal.value();
    match specus_common::pattern::parse(&text) {
        Ok(_) => Ok(text),
        Err(cause) => Err(syn::Error::new(literal.span(), format!("not a regular expression: {cause}"))),
    }
}

fn format(name: &LitStr) -> syn::Result<Json> {
    Format::named(&name.value()).map(|format| format.name.into()).ok_or_else(|| {
        let known: Vec<&str> = Format::ALL.iter().map(|format| format.name).collect();
        syn::Error::new(
            name.span(),
            format!("this format cannot be checked; use one of {}", known.join(", ")),
        )
    })
}

fn xml(meta: &ParseNestedMeta<'_>) -> syn::Result<Json> {
    let mut object = Object::new();
    meta.parse_nested_meta(|meta| {
        let name = meta.path.get_ident().map(Ident::to_string).unwrap_or_default();
        let takes = match name.as_str() {
            "name" | "namespace" | "prefix" | "node_type" => Takes::Text,
            "attribute" | "wrapped" => Takes::Flag,
            _ => {
                let known = "expected `name`, `namespace`, `prefix`, `node_type`, `attribute` or `wrapped`";
                return Err(meta.error(known));
            }
        };
        object.insert(name.to_lower_camel_case(), value(&meta, &name, takes)?);
        Ok(())
    })?;
    Ok(object.into())
}

/// Reads the `= "camelCase"` after `rename_all`.
pub(crate) fn casing(meta: &ParseNestedMeta<'_>) -> syn::Result<Casing> {
    let name: LitStr = meta.value()?.parse()?;
    Casing::ALL.into_iter().find(|casing| casing.name == Some(&name.value())).ok_or_else(|| {
        let known: Vec<&str> = Casing::ALL.iter().filter_map(|casing| casing.name).collect();
        syn::Error::new(name.span(), format!("use one of {}", known.join(", ")))
    })
}
