//! Makes a value that is valid for a schema.
//!
//! Values are built from the keywords that say what to write. Where a keyword only says what is wrong
//! (`not`, the "exactly one" of `oneOf`), candidates are tried in turn against a validator.

mod collection;
mod number;
mod pattern;
mod text;
mod union;

use foldhash::HashMap;
use jsonschema::Validator;
use specus_common::{Json, Number};

use super::contract::{Contract, conjuncts, is_forbidden};

/// How many values one sample may try. Recursive unions could otherwise take exponential time.
const STEPS: usize = 50_000;
/// After this many, only what is required is written.
const GENEROUS_STEPS: usize = 2_000;
const MAX_DEPTH: usize = 64;
/// How many candidates are tried for one place.
const VARIANTS: usize = 12;

/// Keywords that building does not always satisfy.
const CHECKED: [&str; 10] = [
    "not",
    "oneOf",
    "if",
    "pattern",
    "dependentSchemas",
    "propertyNames",
    "maxContains",
    "unevaluatedItems",
    "unevaluatedProperties",
    "patternProperties",
];

/// The schemas that all apply to one value.
#[derive(Clone, Default)]
struct Parts<'a> {
    schemas: Vec<&'a Json>,
    /// The lists of alternatives from which one is among the schemas already.
    decided: Vec<&'a Json>,
}

impl<'a> Parts<'a> {
    fn with(&self, root: &'a Json, schemas: &[&'a Json]) -> Self {
        let mut parts = self.clone();
        for schema in schemas.iter().flat_map(|schema| conjuncts(root, schema)) {
            if !parts.has(schema) {
                parts.schemas.push(schema);
            }
        }
        parts
    }

    fn has(&self, schema: &Json) -> bool {
        self.schemas.iter().any(|known| std::ptr::eq(*known, schema))
    }

    /// Every value that one of the schemas has for a keyword.
    fn all(&self, keyword: &str) -> impl Iterator<Item = &'a Json> {
        self.schemas.iter().filter_map(move |schema| schema.get(keyword))
    }

    fn numbers(&self, keyword: &str) -> impl Iterator<Item = Number> {
        self.all(keyword).filter_map(Json::as_number)
    }

    /// The tightest bounds on a count, such as `minItems` and `maxItems`.
    fn counts(&self, least: &str, most: &str) -> (usize, usize) {
        let counts = |keyword| self.numbers(keyword).map(|count| count.as_f64() as usize);
        (counts(least).max().unwrap_or(0), counts(most).min().unwrap_or(usize::MAX))
    }

    fn format(&self) -> Option<&'a str> {
        self.all("format").find_map(Json::as_str)
    }

    /// The kinds of value that every `type` allows, the most telling first.
    fn kinds(&self) -> Vec<&'static str> {
        const HINTS: [(&str, &[&str]); 7] = [
            ("object", &["properties", "required", "additionalProperties", "minProperties"]),
            ("array", &["items", "prefixItems", "minItems", "contains"]),
            ("string", &["pattern", "minLength", "maxLength", "format"]),
            ("number", &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]),
            ("integer", &[]),
            ("boolean", &[]),
            ("null", &[]),
        ];
        let allows = |allowed: &Json, kind: &str| {
            let names = allowed.as_array().unwrap_or(std::slice::from_ref(allowed));
            names
                .iter()
                .filter_map(Json::as_str)
                .any(|name| name == kind || (name, kind) == ("number", "integer"))
        };
        let mut kinds = HINTS.to_vec();
        kinds.retain(|(kind, _)| self.all("type").all(|allowed| allows(allowed, kind)));
        kinds.sort_by_key(|(_, hints)| !hints.iter().any(|hint| self.all(hint).next().is_some()));
        kinds.into_iter().map(|(kind, _)| kind).collect()
    }
}

/// Which of the many valid values is wanted.
#[derive(Clone, Copy)]
struct Wish {
    /// Different variants give different values, as far as the schema has them.
    variant: usize,
    /// Whether optional parts are written too.
    full: bool,
}

pub(super) struct Sampler<'a> {
    contract: &'a Contract,
    /// By the address of the schema.
    validators: HashMap<*const Json, Option<Validator>>,
    /// The schemas of the values that the present one is inside.
    ancestors: Vec<Parts<'a>>,
    steps: usize,
    /// Whether a value may get properties whose only use is to rule out members of a `oneOf`.
    may_spoil: bool,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(contract: &'a Contract) -> Self {
        Self { contract, validators: HashMap::default(), ancestors: Vec::new(), steps: 0, may_spoil: false }
    }

    /// A valid value, unless the schema allows none or none was found.
    pub(super) fn sample(&mut self, schema: &'a Json) -> Option<Json> {
        [(true, false), (false, false), (true, true)].into_iter().find_map(|(full, may_spoil)| {
            (self.steps, self.may_spoil) = (0, may_spoil);
            self.value(&[schema], Wish { variant: 0, full })
        })
    }

    /// Whether a value is known to be valid for a schema.
    fn confirms(&mut self, schema: &'a Json, value: &Json) -> bool {
        self.verdict(schema, value) == Some(true)
    }

    /// Whether a value is valid. There is no verdict under a schema that breaks the rules of JSON Schema.
    pub(super) fn verdict(&mut self, schema: &'a Json, value: &Json) -> Option<bool> {
        // Many places refer to one schema, and they can share its validator.
        let is_reference = schema.as_object().is_some_and(|keywords| keywords.len() == 1);
        let schema = self.contract.target(schema).filter(|_| is_reference).unwrap_or(schema);
        let validator = self.validators.entry(schema).or_insert_with(|| self.contract.validator(schema));
        Some(validator.as_ref()?.is_valid(&Json::to_value(value)))
    }

    fn value(&mut self, schemas: &[&'a Json], wish: Wish) -> Option<Json> {
        let parts = Parts::default().with(&self.contract.root, schemas);
        if self.ancestors.len() > MAX_DEPTH || self.repetitions(&parts) > 2 {
            return None;
        }
        if let Some(example) = (wish.variant == 0).then(|| self.example(schemas, &parts)).flatten() {
            return Some(example);
        }
        let full = wish.full && self.steps < GENEROUS_STEPS && self.repetitions(&parts) == 0;
        self.decide(&parts, Wish { full, ..wish })
    }

    /// How often a value of these schemas is among those that it would be inside.
    fn repetitions(&self, parts: &Parts<'a>) -> usize {
        let is_container = |schema: &&&Json| schema.get("properties").or(schema.get("items")).is_some();
        let repeats =
            |outer: &&Parts<'a>| parts.schemas.iter().filter(is_container).any(|own| outer.has(own));
        self.ancestors.iter().filter(repeats).count()
    }

    /// What the author gives as a value, if it is valid.
    fn example(&mut self, schemas: &[&'a Json], parts: &Parts<'a>) -> Option<Json> {
        let listed = parts.all("examples").filter_map(Json::as_array).flatten();
        let mut examples = parts.all("example").chain(listed).chain(parts.all("default"));
        examples.find(|example| schemas.iter().all(|schema| self.confirms(schema, example))).cloned()
    }

    /// A value for schemas whose alternatives are all decided.
    fn build(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<Json> {
        if parts.schemas.iter().any(|schema| is_forbidden(schema)) {
            return None;
        }
        let is_checked = |schema: &&Json| CHECKED.iter().any(|keyword| schema.get(keyword).is_some());
        let listed =
            parts.all("const").map(std::slice::from_ref).chain(parts.all("enum").filter_map(Json::as_array));
        if let Some(listed) = listed.min_by_key(|listed| listed.len()) {
            let mut values: Vec<&Json> = listed.iter().collect();
            values.sort_by_key(|value| value.is_null());
            values.rotate_left(wish.variant.checked_rem(listed.len())?);
            return values.into_iter().find(|value| self.passes(&parts.schemas, value)).cloned();
        }

        let checked: Vec<&Json> = parts.schemas.iter().copied().filter(is_checked).collect();
        let attempts = if checked.is_empty() { 1 } else { VARIANTS };
        for kind in parts.kinds() {
            for attempt in 0..attempts {
                // Every other attempt leaves the optional parts out, which tells most members apart.
                let wish = Wish { variant: wish.variant + attempt / 2, full: wish.full && attempt % 2 == 0 };
                match self.of_kind(kind, parts, wish) {
                    Some(value) if self.passes(&checked, &value) => return Some(value),
                    Some(Json::Object(object)) if self.may_spoil => {
                        let value = self.spoil(parts, object).into();
                        if self.passes(&checked, &value) {
                            return Some(value);
                        }
                    }
                    None if !wish.full => break,
                    _ => {}
                }
            }
        }
        None
    }

    /// Where a discriminator picks the member, the others may match as well.
    fn passes(&mut self, schemas: &[&'a Json], value: &Json) -> bool {
        let is_tagged_union = |schema: &Json| {
            schema.get("discriminator").is_some()
                && schema.get("oneOf").is_some()
                && value.as_object().is_some()
        };
        schemas.iter().all(|schema| is_tagged_union(schema) || self.verdict(schema, value) != Some(false))
    }

    /// A string that holds JSON, as the data of an event often does.
    fn embedded(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<String> {
        let schema =
            parts.all("contentSchema").next().filter(|_| parts.all("contentEncoding").next().is_none())?;
        self.ancestors.push(parts.clone());
        let value = self.value(&[schema], wish);
        self.ancestors.pop();
        value.map(|value| value.to_string()).filter(|text| self.passes(&parts.schemas, &text.as_str().into()))
    }

    fn of_kind(&mut self, kind: &str, parts: &Parts<'a>, wish: Wish) -> Option<Json> {
        self.steps += 1;
        if self.steps > STEPS {
            return None;
        }
        match kind {
            "object" | "array" => {
                self.ancestors.push(parts.clone());
                let value = if kind == "object" { self.object(parts, wish) } else { self.array(parts, wish) };
                self.ancestors.pop();
                value
            }
            "string" => {
                self.embedded(parts, wish).or_else(|| text::sample(parts, wish.variant)).map(Json::from)
            }
            "number" | "integer" => number::sample(parts, kind == "integer", wish.variant).map(Json::from),
            "boolean" => Some(wish.variant.is_multiple_of(2).into()),
            _ => Some(Json::Null),
        }
    }
}
