//! The keywords of a document's schema that hold no schema, read as leniently as the generator reads them.

use specus_common::format::Format;
use specus_common::{Json, Object};
use uuid::Uuid;

use super::super::compile::{Keyword, assertions};
use crate::fault::Detail;
use crate::model::{Base64, DateTime, Direction, Kinds, Model, Reading, Rules, decode_json};

const NUMBERS: [&str; 3] = ["minimum", "maximum", "multipleOf"];
const COUNTS: [&str; 6] =
    ["minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties"];
const COPIED: [&str; 4] = ["const", "dependentRequired", "pattern", "uniqueItems"];

type Grammar = fn(&Json) -> Result<(), Detail>;

pub(super) fn of(schema: &Json, is_3_0: bool, is_required: &dyn Fn(&str) -> bool) -> Vec<Keyword> {
    if schema.as_object().is_none() {
        return assertions(schema);
    }
    let format = schema.text("format").and_then(format);
    let kinds = stated(schema).or_else(|| implied(schema, format).filter(|_| is_3_0));
    let mut plain: Object = COPIED.iter().filter_map(|it| Some((*it, schema.get(it)?.clone()))).collect();
    plain.extend(kinds.map(|kinds| ("type", kinds.each().map(|(_, name)| name).collect())));
    plain.extend(listed(schema, kinds).map(|values| ("enum", values)));
    let required = schema.list("required").iter().filter_map(Json::as_str).filter(|name| is_required(name));
    plain.extend(schema.get("required").map(|_| ("required", required.collect())));
    bounds(schema, &mut plain);

    let mut keywords = assertions(&plain.into());
    keywords.extend(format.map(|(kinds, grammar)| Keyword::Grammar(kinds, grammar)));
    keywords
}

/// The kinds that `type` names. Documents write them in any case, and keep Swagger's `file`.
fn stated(schema: &Json) -> Option<Kinds> {
    let names = schema.get("type")?;
    let names = names.as_array().unwrap_or(std::slice::from_ref(names));
    let kinds = |name: &Json| match name.as_str().map(str::to_ascii_lowercase).as_deref() {
        Some("file") => Some(Kinds::STRING),
        Some(name) => Kinds::from_name(name),
        None => name.is_null().then_some(Kinds::NULL),
    };
    names.iter().map(kinds).collect::<Option<Kinds>>().filter(|_| !names.is_empty())
}

/// The kinds that a schema of OpenAPI 3.0 has without a `type`.
fn implied(schema: &Json, format: Option<(Kinds, Grammar)>) -> Option<Kinds> {
    let has = |keyword: &str| schema.get(keyword).is_some();
    match () {
        () if has("properties") => Some(Kinds::OBJECT),
        () if has("items") => Some(Kinds::ARRAY),
        () if has("oneOf") || has("anyOf") || has("allOf") => None,
        () if has("additionalProperties") => Some(Kinds::OBJECT),
        () => format.map(|(kinds, _)| kinds),
    }
}

/// The values of `enum`. Where none is of the schema's type, only their quotes are taken to be wrong.
fn listed(schema: &Json, kinds: Option<Kinds>) -> Option<Json> {
    let (values, kinds) = (schema.get("enum")?.as_array()?, kinds.unwrap_or(Kinds::ALL));
    if values.iter().any(|value| !value.is_null() && kinds.contains(Kinds::exactly(value))) {
        return Some(values.to_vec().into());
    }
    let requoted = |value: &Json| match value {
        Json::String(text) => Json::parse(text).ok(),
        Json::Bool(_) | Json::Number(_) => Some(value.to_string().into()),
        other => Some(other.clone()),
    };
    // Those of an array were meant for its items.
    (kinds.without(Kinds::NULL) != Kinds::ARRAY).then(|| values.iter().filter_map(requoted).collect())
}

/// The bounds that are sound, also where they are written in quotes, and with 3.0's flags as numbers.
fn bounds(schema: &Json, plain: &mut Object) {
    let number = |keyword: &str| {
        let value = schema.get(keyword)?;
        value.as_number().or_else(|| Json::parse(value.as_str()?).ok()?.as_number())
    };
    let is_sound = |keyword: &str, value: f64| match keyword {
        "multipleOf" => value > 0.0,
        _ => NUMBERS.contains(&keyword) || value >= 0.0 && value.fract() == 0.0,
    };
    for keyword in NUMBERS.into_iter().chain(COUNTS) {
        let value = number(keyword).filter(|value| is_sound(keyword, value.as_f64()));
        plain.extend(value.map(|value| (keyword, value.into())));
    }
    for (exclusive, inclusive) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        let value =
            if schema.flag(exclusive) { plain.remove(inclusive) } else { number(exclusive).map(Json::from) };
        plain.extend(value.map(|value| (exclusive, value)));
    }
}

/// The kinds that a format is enforced on, and the reader of the Rust type that it becomes.
fn format(name: &str) -> Option<(Kinds, Grammar)> {
    Some(match name {
        "int32" => (Kinds::NUMBER, reads::<i32>),
        "int64" => (Kinds::NUMBER, reads::<i64>),
        "uint32" => (Kinds::NUMBER, reads::<u32>),
        "uint64" => (Kinds::NUMBER, reads::<u64>),
        "date" => (Kinds::STRING, reads::<jiff::civil::Date>),
        "date-time" => (Kinds::STRING, reads::<DateTime>),
        "uuid" => (Kinds::STRING, reads::<Uuid>),
        "byte" => (Kinds::STRING, reads::<Base64>),
        _ => return None,
    })
}

/// What only edition 2 enforces of a schema's format.
pub(super) fn later_format(schema: &Json) -> Option<Vec<Keyword>> {
    let name = schema.text("format")?;
    let narrow: Option<Grammar> = match name {
        "int8" => Some(reads::<i8>),
        "int16" => Some(reads::<i16>),
        "uint8" => Some(reads::<u8>),
        "uint16" => Some(reads::<u16>),
        _ => None,
    };
    let of_text = Keyword::Format(Format::named(name).filter(|_| name != "decimal")?);
    Some(
        narrow.map(|grammar| Keyword::Grammar(Kinds::NUMBER, grammar)).into_iter().chain([of_text]).collect(),
    )
}

fn reads<T: Model>(value: &Json) -> Result<(), Detail> {
    decode_json(&value.to_string(), &mut None::<T>, Rules::none(), Reading::new(Direction::Any))
        .map_err(|faults| faults.into_iter().next().map_or("is invalid".into(), |fault| fault.detail))
}
