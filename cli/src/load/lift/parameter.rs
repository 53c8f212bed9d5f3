//! Parameters and headers, whose schema keywords 2.0 writes among their own fields.

use specus_common::{Json, Object};

use super::context::Lift;
use super::node::Located;
use crate::tree::below;

const SCHEMA_KEYWORDS: [&str; 17] = [
    "type",
    "format",
    "items",
    "default",
    "maximum",
    "exclusiveMaximum",
    "minimum",
    "exclusiveMinimum",
    "maxLength",
    "minLength",
    "pattern",
    "maxItems",
    "minItems",
    "uniqueItems",
    "enum",
    "multipleOf",
    "x-nullable",
];

impl<'s> Lift<'s> {
    pub(super) fn parameter(&mut self, parameter: &Located<'s>, to: &str) -> Json {
        self.simple_value(parameter, parameter.node.text("in").unwrap_or_default(), to)
    }

    pub(super) fn header(&mut self, header: &Located<'s>, to: &str) -> Json {
        self.simple_value(header, "header", to)
    }

    fn simple_value(&mut self, old: &Located<'s>, location: &str, to: &str) -> Json {
        self.note(old, to);
        let mut lifted = old.copy(|key| match key {
            "allowEmptyValue" => location == "query",
            _ => key != "collectionFormat" && !SCHEMA_KEYWORDS.contains(&key),
        });
        if location == "path" {
            lifted.set("required", true);
        }
        for (key, value) in self.style(old, location) {
            lifted.set(key, value);
        }
        let at = below(to, "schema");
        self.moves.moved(&old.at, &at);
        lifted.set("schema", self.simple_schema(old, &at));
        lifted
    }

    /// The schema of a parameter, a header or a form's field.
    pub(super) fn simple_schema(&mut self, old: &Located<'s>, to: &str) -> Json {
        // 2.0 has no `schema` here, but what it means is plain.
        if let Some(schema) = old.get("schema").filter(|_| old.node.get("type").is_none()) {
            return self.moved(&schema, to);
        }
        if let Some(items) = old.get("items") {
            self.note(&items, &below(to, "items"));
        }
        old.copy(|key| SCHEMA_KEYWORDS.contains(&key))
    }

    /// The fields that say in 3.0 what an array's `collectionFormat` says.
    pub(super) fn style(&mut self, old: &Located<'s>, location: &str) -> Object {
        if old.node.text("type") != Some("array") {
            return Object::new();
        }
        let mut format = old.node.text("collectionFormat").unwrap_or("csv");
        if let Some(unknown) =
            old.get("collectionFormat").filter(|_| !["csv", "ssv", "tsv", "pipes", "multi"].contains(&format))
        {
            self.warn(
                "collection-format",
                &unknown,
                format!("`{format}` is not a collection format, and is read as `csv`"),
            );
            format = "csv";
        }
        let styled = |style: &str| [("style", style.into()), ("explode", Json::from(format == "multi"))];
        // 3.0 has no style for tabs, nor for spaces and pipes outside a query.
        let delimiter = match format {
            "ssv" => " ",
            "pipes" => "|",
            _ => "\t",
        };
        let extension = ("x-delimiter", delimiter.into());
        match (location, format) {
            ("query" | "formData", "csv" | "multi") => styled("form").into_iter().collect(),
            ("query" | "formData", "ssv") => styled("spaceDelimited").into_iter().collect(),
            ("query" | "formData", "pipes") => styled("pipeDelimited").into_iter().collect(),
            ("query" | "formData", _) => styled("form").into_iter().chain([extension]).collect(),
            (_, "csv" | "multi") => Object::new(),
            _ => [extension].into_iter().collect(),
        }
    }
}
