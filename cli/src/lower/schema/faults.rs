//! Warns of what is sloppy in a schema, and says how it is read.

use specus_common::{Json, Kinds};

use super::constants::requoted;
use super::keywords::number;
use super::kinds::{kind_of, kinds_named};
use super::reader::type_names;
use super::{Schemas, View};
use crate::text::quoted;
use crate::tree::address;

/// What a keyword takes, if its value is something else.
fn wanted(keyword: &str, value: &Json) -> Option<&'static str> {
    let count = || number(value).and_then(|count| count.as_integer()).is_some_and(|count| count >= 0);
    let (fits, wanted) = match keyword {
        "minimum" | "maximum" => (number(value).is_some(), "a number"),
        "exclusiveMinimum" | "exclusiveMaximum" => {
            (number(value).is_some() || value.as_bool().is_some(), "a number")
        }
        "multipleOf" => (number(value).is_some_and(|step| step.as_f64() > 0.0), "a number above zero"),
        "minLength" | "maxLength" | "minItems" | "maxItems" | "minProperties" | "maxProperties" => {
            (count(), "a count")
        }
        "pattern" => (value.as_str().is_some(), "a string"),
        "required" => (
            value.as_array().is_some_and(|names| names.iter().all(|it| it.as_str().is_some())),
            "a list of names",
        ),
        "enum" | "allOf" | "prefixItems" => (value.as_array().is_some(), "a list"),
        "oneOf" | "anyOf" => {
            (value.as_array().is_some_and(|members| !members.is_empty()), "a list of schemas")
        }
        "properties" | "patternProperties" | "dependentRequired" | "dependentSchemas" => {
            (value.as_object().is_some(), "an object")
        }
        "uniqueItems" | "nullable" | "readOnly" | "writeOnly" => {
            (value.as_bool().is_some(), "`true` or `false`")
        }
        "discriminator" => (value.text("propertyName").is_some(), "an object with a `propertyName`"),
        _ => return None,
    };
    (!fits).then_some(wanted)
}

impl<'a> Schemas<'a> {
    pub(super) fn inspect(&mut self, view: &View<'a>) {
        for node in &view.nodes {
            if self.inspected.insert(address(node)) {
                self.inspect_keywords(node);
                self.inspect_type(node);
                self.inspect_values(node);
            }
        }
        let is_meant = view.nodes.iter().any(|node| **node == Json::Bool(false));
        if view.kinds == Kinds::NONE && !view.null && !is_meant && view.nodes.len() > 1 {
            self.report.warn(
                "contradiction",
                view.place(),
                "no value fits both this schema and those that apply beside it",
            );
        }
    }

    fn inspect_keywords(&mut self, node: &Json) {
        if !matches!(node, Json::Object(_) | Json::Bool(_)) {
            self.report.warn("not-a-schema", node, "this is not a schema; it allows any value");
        }
        for (keyword, value) in node.members() {
            if let Some(wanted) = wanted(keyword, value) {
                self.report.warn(
                    "bad-keyword",
                    value,
                    format!("`{keyword}` takes {wanted}; this one is ignored"),
                );
            }
        }
        if let Some(items) = node.get("items").filter(|items| items.as_array().is_some()) {
            let reading =
                if node.list("items").len() > 1 { "`prefixItems`" } else { "the schema of every item" };
            self.report.warn(
                "bad-keyword",
                items,
                format!("`items` takes one schema; this list is read as {reading}"),
            );
        }
        if let Some(flag) = node.get("nullable").filter(|_| node.flag("nullable") && !self.reader.is_3_0) {
            let message = "`nullable` means nothing from OpenAPI 3.1 on, so it does not allow null";
            self.report.warn("nullable-after-3-0", flag, message).help("add `\"null\"` to `type`");
        }
    }

    fn inspect_type(&mut self, node: &Json) {
        for name in type_names(node)
            .iter()
            .filter(|name| !name.is_null() && name.as_str().and_then(kinds_named).is_none())
        {
            let message = format!("{} is not a type of JSON Schema, and is ignored", quoted(name));
            let diagnostic = self.report.warn("unknown-type", name, message);
            diagnostic.suggest(
                name.as_str().unwrap_or_default(),
                Kinds::NOT_NULL.each().map(|(_, name)| name).chain(["integer"]),
            );
        }
    }

    fn inspect_values(&mut self, node: &'a Json) {
        let Some(kinds) = self.reader.stated(node) else { return };
        let fits = |value: &Json| kinds.contains(kind_of(value));
        let values = node.list("enum");
        if let Some(stray) = values.iter().find(|value| !fits(value)) {
            let reading = match values.iter().any(|value| !value.is_null() && fits(value)) {
                false if kinds == Kinds::ARRAY => "the values are taken for those of the items",
                false if requoted(stray, kinds).is_some() => "the values are read as that type",
                _ => "it is not allowed",
            };
            self.report.warn(
                "mistyped-enum",
                stray,
                format!("{} in `enum` is not of the schema's type; {reading}", quoted(stray)),
            );
        }
        if let Some(at) = node
            .get("enum")
            .filter(|_| self.reader.is_3_0 && node.flag("nullable") && !values.contains(&Json::Null))
        {
            let message = "the schema is nullable, but its `enum` lacks null, so null is refused";
            self.report.warn("null-not-listed", at, message).help("add `null` to the list");
        }
        if let Some(default) = node.get("default").filter(|value| !fits(value)) {
            let reading = if requoted(default, kinds).is_some() { "read as that type" } else { "not used" };
            self.report.warn(
                "bad-default",
                default,
                format!("this default is not of the schema's type; it is {reading}"),
            );
        }
    }
}
