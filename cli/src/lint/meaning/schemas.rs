//! Schemas that contradict themselves.

use foldhash::HashSet;
use specus_common::{Json, Kinds, Number};

use super::{Reader, names};
use crate::lint::spelling::near_miss;
use crate::lower::{bound, constrained_by};
use crate::report::Report;
use crate::text::quoted;
use crate::tree::canonical;

/// For each kind of value, the keywords of its least and its most.
const RANGES: [(Kinds, &str, &str); 5] = [
    (Kinds::NUMBER, "minimum", "maximum"),
    (Kinds::STRING, "minLength", "maxLength"),
    (Kinds::ARRAY, "minItems", "maxItems"),
    (Kinds::OBJECT, "minProperties", "maxProperties"),
    (Kinds::NONE, "minContains", "maxContains"),
];

pub(super) fn check<'a>(reader: &Reader<'a>, schema: &'a Json, report: &mut Report) {
    let kinds = kinds(reader, schema);
    if let Some(kinds) = kinds {
        // Such an edition reads the digits of a string as the number that its format names.
        let is_numeric =
            schema.text("format").is_some_and(|format| format.contains("int") || format == "decimal");
        let has_digits = is_numeric && kinds.has(Kinds::STRING) && reader.edition.checks_formats();
        inapplicable(schema, if has_digits { kinds | Kinds::NUMBER } else { kinds }, report);
    }
    ranges(schema, kinds.is_some_and(|kinds| kinds & Kinds::NUMBER == Kinds::INTEGER), report);
    for keyword in ["enum", "required", "type", "oneOf"] {
        // A discriminator picks one of equal members.
        if keyword != "oneOf" || schema.get("discriminator").is_none() {
            repeats(keyword, schema.list(keyword), report);
        }
    }
    if schema.get("additionalProperties").is_some() {
        undeclared(reader, schema, report);
    }
    conditions(reader, schema, report);
}

/// The kinds that the `type` of a schema allows, or that of the first which it includes.
pub(super) fn kinds<'a>(reader: &Reader<'a>, schema: &'a Json) -> Option<Kinds> {
    let stated = |schema: &Json| {
        let names = schema.get("type")?;
        let names = names.as_array().unwrap_or(std::slice::from_ref(names));
        names.iter().map(|name| Kinds::from_name(name.as_str()?)).collect::<Option<Kinds>>()
    };
    let is_bare = || schema.members().all(|(keyword, _)| constrained_by(keyword) == Kinds::NONE);
    let included = || reader.parts(schema, &["allOf"])?.into_iter().find_map(stated);
    let kinds = if schema.get("type").is_some() || is_bare() { stated(schema) } else { included() };
    kinds.filter(|kinds| kinds.without(Kinds::NULL) != Kinds::NONE)
}

fn inapplicable(schema: &Json, kinds: Kinds, report: &mut Report) {
    let named = |kinds: Kinds| kinds.each().map(|(_, name)| name).collect::<Vec<_>>().join(" or ");
    for (keyword, value) in schema.members() {
        let applies_to = match (keyword, value.as_str()) {
            ("format", Some("date" | "date-time" | "uuid" | "email" | "uri")) => Kinds::STRING,
            _ => constrained_by(keyword),
        };
        // Tools write these on every schema. They would forbid nothing on any type.
        let is_idle = match value {
            Json::Bool(flag) => !flag || keyword == "additionalProperties",
            Json::Number(number) => {
                number.as_f64() == 0.0 && keyword.starts_with("min") && keyword != "minimum"
            }
            Json::Array(_) | Json::Object(_) => crate::tree::children(value).next().is_none(),
            _ => value.is_null(),
        };
        if applies_to == Kinds::NONE || applies_to.has(kinds) || is_idle {
            continue;
        }
        let what = if keyword == "format" {
            format!("the `format` {}", quoted(value))
        } else {
            format!("`{keyword}`")
        };
        let message = format!(
            "{what} applies only to the type {}, and this schema is of the type {}",
            named(applies_to),
            named(kinds)
        );
        let range = RANGES.iter().find(|(of, ..)| of.has(kinds));
        let counterpart = range.filter(|_| RANGES.iter().any(|it| it.1 == keyword || it.2 == keyword));
        let counterpart =
            counterpart.map(|(_, least, most)| if keyword.starts_with("min") { least } else { most });
        let fits_items = schema.get("items").and_then(|items| Kinds::from_name(items.text("type")?));
        report.warn("inapplicable-keyword", value, message).at_key().help = match (counterpart, fits_items) {
            (Some(other), Some(items)) if applies_to.has(items) => {
                Some(format!("use `{other}`, or move it under `items`"))
            }
            (Some(other), _) => Some(format!("did you mean `{other}`?")),
            (None, Some(items)) if applies_to.has(items) => {
                Some("it belongs one level down, under `items`".to_owned())
            }
            _ => None,
        };
    }
}

fn ranges(schema: &Json, is_whole: bool, report: &mut Report) {
    // A bound of 3.0 is exclusive by a flag, and then stands under the other keyword.
    let at = |keyword: &'static str, inclusive: &'static str| {
        let written = if schema.flag(keyword) { inclusive } else { keyword };
        schema.get(written).zip(bound(schema, keyword)).map(|(node, value)| (written, node, value))
    };
    let exclusive = [
        ("exclusiveMinimum", "maximum"),
        ("minimum", "exclusiveMaximum"),
        ("exclusiveMinimum", "exclusiveMaximum"),
    ];
    for (least, most) in RANGES.iter().map(|(_, least, most)| (*least, *most)).chain(exclusive) {
        let Some(((low_name, node, low), (high_name, _, high))) =
            at(least, "minimum").zip(at(most, "maximum"))
        else {
            continue;
        };
        let (above, below) = (least.starts_with("excl"), most.starts_with("excl"));
        let step = bound(schema, "multipleOf")
            .map(Number::as_f64)
            .filter(|_| constrained_by(least) == Kinds::NUMBER);
        let step = step.filter(|step| step.fract() == 0.0).or(is_whole.then_some(1.0));
        let (from, to) = (low.as_f64(), high.as_f64());
        // Floats tell whole numbers apart only so far.
        let (noun, is_empty) = match step.filter(|_| from <= to && from.abs().max(to.abs()) < 1e15) {
            Some(step) => {
                let first = step * if above { (from / step).floor() + 1.0 } else { (from / step).ceil() };
                (if step == 1.0 { "whole number" } else { "multiple" }, first > to || below && first == to)
            }
            None => ("value", from > to || (above || below) && low == high),
        };
        if is_empty {
            let message =
                format!("no {noun} lies between the `{low_name}` of {low} and the `{high_name}` of {high}");
            report.warn("empty-range", node, message);
        }
    }
    if let Some(values) = schema.get("enum").filter(|it| it.as_array().is_some_and(<[Json]>::is_empty)) {
        report.warn("empty-range", values, "`enum` lists no value, so none is allowed");
    }
    let required: HashSet<&str> = schema.list("required").iter().filter_map(Json::as_str).collect();
    if let Some((_, node, most)) = at("maxProperties", "").filter(|it| it.2.as_f64() < required.len() as f64)
    {
        let message = format!("`maxProperties` is {most}, but {} properties are required", required.len());
        report.warn("empty-range", node, message);
    }
}

pub(super) fn repeats(keyword: &str, list: &[Json], report: &mut Report) {
    let mut seen = HashSet::default();
    for entry in list.iter().filter(|entry| list.len() > 1 && !seen.insert(canonical(entry))) {
        let message = match keyword {
            "oneOf" => {
                let member = quoted(entry.get("$ref").unwrap_or(entry));
                format!("`oneOf` has the member {member} twice, so no value matches just that one")
            }
            _ => format!("`{keyword}` has {} twice", quoted(entry)),
        };
        report.warn("repeated-value", entry, message);
    }
}

/// Required properties that a schema with `additionalProperties` does not declare. Elsewhere, that is reported
/// when its struct is made.
fn undeclared<'a>(reader: &Reader<'a>, schema: &'a Json, report: &mut Report) {
    let Some(own) = schema.get("properties").filter(|_| schema.get("patternProperties").is_none()) else {
        return;
    };
    let is_closed = schema.get("additionalProperties") == Some(&Json::Bool(false));
    let required = schema.list("required");
    let missing =
        required.iter().filter_map(|at| Some((at, at.as_str().filter(|name| own.get(name).is_none())?)));
    for (at, name) in missing.take(20) {
        let parts = reader.parts(schema, &["allOf", "anyOf", "oneOf"]).unwrap_or_default();
        if parts.iter().any(|part| part.get("properties").and_then(|all| all.get(name)).is_some()) {
            continue;
        }
        let meant = near_miss(name, names(&[own])).filter(|it| !required.contains(&(*it).into()));
        let help = meant.map(|meant| format!("did you mean `{meant}`?"));
        if is_closed {
            let message = format!(
                "`{name}` is required, but `additionalProperties` forbids it, so no object is allowed"
            );
            report.warn("conflicting-fields", at, message).help = help;
        } else if help.is_some() {
            report.warn("misspelt-keyword", at, format!("`{name}` is required but not declared")).help = help;
        }
    }
}

/// Near misses among the names that a schema requires only in some cases, which get no field.
fn conditions<'a>(reader: &Reader<'a>, schema: &'a Json, report: &mut Report) {
    if schema.get("properties").is_none() {
        return;
    }
    let members = schema.list("anyOf").iter().chain(schema.list("oneOf"));
    let cases =
        members.chain(["if", "then", "else", "not"].into_iter().filter_map(|keyword| schema.get(keyword)));
    let dependent = || schema.members_of("dependentRequired");
    let listed =
        (cases.filter(|case| case.get("properties").is_none()).flat_map(|case| case.list("required")))
            .chain(dependent().flat_map(|(_, names)| names.as_array().unwrap_or_default()));
    let mut used = listed.filter_map(|at| Some((at.as_str()?, at))).chain(dependent()).take(100).peekable();
    let Some(declared) = used.peek().and_then(|_| reader.properties(schema)) else { return };
    for (name, at) in used.filter(|(name, _)| declared.iter().all(|map| map.get(name).is_none())) {
        if let Some(meant) = near_miss(name, names(&declared)) {
            let message = format!("`{name}` is not declared as a property");
            report.warn("misspelt-keyword", at, message).help(format!("did you mean `{meant}`?"));
        }
    }
}
