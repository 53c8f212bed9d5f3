//! Attributes, and the literals in them.

use std::fmt::Write;

use heck::ToSnakeCase;
use specus_common::{Json, Number};

use super::format::{hashes, verbatim};
use crate::text::is_hidden;

/// Rust allows a raw string no more.
const MOST_HASHES: usize = 200;

/// Text as a string literal, raw where that reads better.
pub(super) fn string(text: &str) -> String {
    let hashes = hashes(text);
    if text.contains(['\\', '"']) && !text.contains(is_hidden) && hashes.len() <= MOST_HASHES {
        return format!("r{hashes}\"{text}\"{hashes}");
    }
    // `Debug` escapes every character that is hidden.
    format!("{text:?}")
}

/// JSON text as a raw string literal, with nothing hidden in it.
pub(super) fn json_string(json: &str) -> String {
    let mut text = String::with_capacity(json.len());
    let too_many = hashes(json).len() > MOST_HASHES;
    let is_escaped =
        |character: char| character != '\n' && is_hidden(character) || too_many && character == '#';
    // JSON text has escaped the controls below the space already.
    if !too_many && json.is_ascii() && !json.contains('\u{7f}') {
        let hashes = hashes(json);
        return ["r", &hashes, "\"", json, "\"", &hashes].concat();
    }
    for piece in json.split_inclusive(is_escaped) {
        match piece.chars().next_back().filter(|last| is_escaped(*last)) {
            Some(last) => drop(write!(text, "{}\\u{:04x}", piece.trim_end_matches(last), u32::from(last))),
            None => text.push_str(piece),
        }
    }
    let hashes = hashes(&text);
    format!("r{hashes}\"{text}\"{hashes}")
}

/// A JSON value, written with Rust's literals.
fn literal(value: &Json) -> String {
    let list = |items: Vec<String>| items.join(", ");
    match value {
        Json::String(text) => format!("{text:?}"),
        Json::Number(Number::Float(float)) => format!("{float:?}"),
        Json::Array(items) => format!("[{}]", list(items.iter().map(literal).collect())),
        Json::Object(members) => {
            format!(
                "{{{}}}",
                list(members.iter().map(|(key, member)| format!("{key:?}: {}", literal(member))).collect())
            )
        }
        _ => value.to_string(),
    }
}

/// One attribute, such as `model(…)`.
pub(super) struct Attribute {
    name: &'static str,
    items: Vec<String>,
}

impl Attribute {
    pub fn new(name: &'static str) -> Self {
        Self { name, items: Vec::new() }
    }

    /// Adds items that are Rust text already.
    pub fn with(mut self, items: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.items.extend(items.into_iter().map(Into::into));
        self
    }

    pub fn flag(self, name: &str, holds: bool) -> Self {
        self.with(holds.then_some(name))
    }

    pub fn text(self, name: &str, text: Option<&str>) -> Self {
        self.with(text.map(|text| format!("{name} = {}", string(text))))
    }

    pub fn json(self, name: &str, value: Option<&Json>) -> Self {
        self.with(value.map(|value| match value {
            Json::String(text) => format!("{name} = {}", string(text)),
            Json::Array(_) | Json::Object(_) => format!("{name} = {}", verbatim(&literal(value))),
            _ => format!("{name} = {}", literal(value)),
        }))
    }

    /// Adds a schema's keywords under their names in an attribute.
    pub fn keywords<'a>(self, keywords: impl IntoIterator<Item = (&'a str, &'a Json)>) -> Self {
        keywords.into_iter().fold(self, |this, (keyword, value)| {
            let nested = |name: &'static str| Self::new(name).keywords(value.members()).finish();
            match (keyword, value) {
                ("items", _) => this.with(nested("items")),
                ("additionalProperties", _) => this.with(nested("values")),
                ("propertyNames", _) => this.with(nested("keys")),
                ("xml", _) => this.with(nested("xml")),
                ("enum", _) => this.json("allowed", Some(value)),
                ("type", _) => this.json("kinds", Some(value)),
                ("default", _) => this.json("default", Some(value)),
                (_, Json::Bool(true)) => this.with([keyword.to_snake_case()]),
                _ => this.json(&keyword.to_snake_case(), Some(value)),
            }
        })
    }

    /// Adds an option that is on, off, or left to its default.
    pub fn switch(self, name: &str, value: Option<bool>) -> Self {
        self.with(value.map(|on| if on { name.to_owned() } else { format!("{name} = false") }))
    }

    pub fn into_items(self) -> Vec<String> {
        self.items
    }

    /// What stands between its brackets, unless it has no items.
    pub fn finish(self) -> Option<String> {
        (!self.items.is_empty()).then(|| format!("{}({})", self.name, self.items.join(", ")))
    }
}
