//! The schemas that all apply to one value, and what they say together.

use specus_common::{Json, Number, Object};

use super::{Sampler, number};

/// A schema, and all that apply with it through `$ref` and `allOf`; each once, outermost first. `target`
/// says what the `$ref` of a schema names.
pub fn conjuncts<'a>(schema: &'a Json, target: impl Fn(&'a Json) -> Option<&'a Json>) -> Vec<&'a Json> {
    let mut parts: Vec<&Json> = Vec::new();
    let mut pending = vec![schema];
    while let Some(part) = pending.pop() {
        if !parts.iter().any(|known| std::ptr::eq(*known, part)) {
            parts.push(part);
            pending.extend(part.list("allOf").iter().rev());
            pending.extend(target(part));
        }
    }
    parts
}

#[derive(Clone, Default)]
pub(super) struct Parts<'a> {
    /// Those that were asked for. They include all the others, so they alone judge a value.
    pub(super) given: Vec<&'a Json>,
    pub(super) schemas: Vec<&'a Json>,
    /// The lists of alternatives from which one is among the schemas already.
    pub(super) decided: Vec<&'a Json>,
    is_3_0: bool,
}

impl<'a> Sampler<'a> {
    pub(super) fn target(&self, holder: &'a Json) -> Option<&'a Json> {
        (self.targets)(holder.get("$ref")?)
    }

    pub(super) fn parts(&self, schemas: &[&'a Json]) -> Parts<'a> {
        self.extended(&Parts { given: schemas.to_vec(), is_3_0: self.is_3_0, ..Parts::default() }, schemas)
    }

    pub(super) fn extended(&self, parts: &Parts<'a>, schemas: &[&'a Json]) -> Parts<'a> {
        let mut parts = parts.clone();
        for schema in schemas.iter().flat_map(|schema| conjuncts(schema, |holder| self.target(holder))) {
            if !parts.has(schema) {
                parts.schemas.push(schema);
            }
        }
        parts
    }
}

impl<'a> Parts<'a> {
    pub(super) fn has(&self, schema: &Json) -> bool {
        self.schemas.iter().any(|known| std::ptr::eq(*known, schema))
    }

    /// The schemas whose keywords count. In 3.0, those beside a `$ref` do not.
    pub(super) fn each(&self) -> impl Iterator<Item = &'a Json> {
        self.schemas.iter().copied().filter(|schema| !self.is_3_0 || schema.get("$ref").is_none())
    }

    /// Every value that one of the schemas has for a keyword.
    pub(super) fn all(&self, keyword: &str) -> impl Iterator<Item = &'a Json> {
        self.each().filter_map(move |schema| schema.get(keyword))
    }

    pub(super) fn numbers(&self, keyword: &str) -> impl Iterator<Item = Number> {
        self.all(keyword).filter_map(Json::as_number)
    }

    /// The bounds of one side that rule themselves out, in either version's spelling.
    pub(super) fn exclusive(&self, keyword: &str, inclusive: &str) -> impl Iterator<Item = Number> {
        let spelled =
            move |schema: &'a Json| schema.get(if schema.flag(keyword) { inclusive } else { keyword });
        self.each().filter_map(spelled).filter_map(Json::as_number)
    }

    /// The tightest bounds on a count, such as `minItems` and `maxItems`.
    pub(super) fn counts(&self, least: &str, most: &str) -> (usize, usize) {
        let counts = |keyword| self.numbers(keyword).map(|count| count.as_f64() as usize);
        (counts(least).max().unwrap_or(0), counts(most).min().unwrap_or(usize::MAX))
    }

    pub(super) fn format(&self) -> Option<&'a str> {
        self.all("format").find_map(Json::as_str)
    }

    /// Whether one of the schemas plainly allows nothing.
    pub(super) fn is_forbidden(&self) -> bool {
        self.each().any(|schema| *schema == Json::Bool(false))
            || self.all("not").any(|it| it.as_object().is_some_and(Object::is_empty))
    }

    /// The kinds of value that every `type` allows, the most telling first.
    pub(super) fn kinds(&self) -> Vec<&'static str> {
        const HINTS: [(&str, &[&str]); 7] = [
            ("object", &["properties", "required", "additionalProperties", "minProperties"]),
            ("array", &["items", "prefixItems", "minItems", "contains"]),
            ("string", &["pattern", "minLength", "maxLength", "format"]),
            ("number", &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]),
            ("integer", &[]),
            ("boolean", &[]),
            ("null", &[]),
        ];
        let allows = |schema: &Json, kind: &str| {
            let Some(allowed) = schema.get("type") else { return true };
            let names = allowed.as_array().unwrap_or(std::slice::from_ref(allowed));
            let names_it = |name: &Json| match name.as_str().unwrap_or("null").to_ascii_lowercase().as_str() {
                "number" => kind == "number" || kind == "integer",
                "file" => kind == "string",
                name => name == kind || HINTS.iter().all(|(known, _)| *known != name),
            };
            names.iter().any(names_it)
        };
        // Where 3.0's `nullable` stands decides what it covers, which the validator knows.
        let may_be_null = self.is_3_0 && self.each().any(|schema| schema.flag("nullable"));
        let is_numeric = self.format().is_some_and(|format| number::width(format).is_some());
        let is_hinted = |kind: &str, hints: &[&str]| match kind {
            "string" if is_numeric => false,
            "integer" => is_numeric,
            _ => hints.iter().any(|hint| self.all(hint).next().is_some()),
        };
        let mut kinds = HINTS.to_vec();
        kinds.retain(|(kind, _)| self.each().all(|it| allows(it, kind)) || *kind == "null" && may_be_null);
        kinds.sort_by_key(|(kind, hints)| !is_hinted(kind, hints));
        kinds.into_iter().map(|(kind, _)| kind).collect()
    }
}
