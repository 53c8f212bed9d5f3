//! Sampled values are valid by another validator, and vary with their seed.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use specus::model::Direction;
use specus::sample::{Order, Sampler};
use specus_common::Json;
use specus_common::format::Format;

fn samples(version: &str, schema: &Value, orders: impl Iterator<Item = Order>) -> Vec<Value> {
    let root = Json::parse(&json!({"openapi": version, "schema": schema}).to_string()).unwrap();
    let mut sampler = Sampler::new(&root, Direction::Request);
    let schemas = [root.get("schema").unwrap()];
    let sample = |order| sampler.sample(&schemas, order).unwrap_or_else(|| panic!("{schema} with {order:?}"));
    orders.map(sample).map(|value| value.to_value()).collect()
}

fn varied(schema: &Value) -> Vec<Value> {
    samples("3.1.0", schema, (0..40).map(|seed| Order::FULL.varied(seed)))
}

fn distinct(values: &[Value]) -> usize {
    BTreeSet::from_iter(values.iter().map(Value::to_string)).len()
}

#[test]
fn seeds_give_many_valid_values_and_each_always_the_same() {
    let formats =
        ["email", "uri", "hostname", "ipv4", "ipv6", "time", "duration", "date", "date-time", "uuid"];
    let others = [
        json!({"type": "string", "format": "hostname", "minLength": 120}),
        json!({"type": "number", "exclusiveMinimum": 0, "maximum": 1}),
        json!({"type": "string", "pattern": "^[A-Z]{2}-\\d+$"}),
        json!({"type": "array", "uniqueItems": true, "items": {"type": "integer", "multipleOf": 3}}),
        json!({"oneOf": [{"type": "integer"}, {"type": "number"}, {"type": "string"}]}),
        json!({"properties": {"a": {"type": "boolean"}, "b": {"enum": [1, 2, 3]}}, "unevaluatedProperties": {"type": "integer"}}),
    ];
    for schema in formats.map(|it| json!({"type": "string", "format": it})).into_iter().chain(others) {
        let validator =
            jsonschema::draft202012::options().should_validate_formats(true).build(&schema).unwrap();
        let values = varied(&schema);
        assert!(values.iter().all(|value| validator.is_valid(value)), "{values:?} for {schema}");
        assert!(distinct(&values) >= 15, "{values:?} for {schema}");
        assert_eq!(values, varied(&schema));
    }
}

#[test]
fn integers_keep_to_their_width_as_numbers_and_as_strings() {
    for (format, least, most) in
        [("int8", -128, 127), ("uint8", 0, 255), ("int16", -32768, 32767), ("uint16", 0, 65535)]
    {
        for kind in ["integer", "string"] {
            for value in varied(&json!({"type": kind, "format": format, "minimum": -5})) {
                assert_eq!(value.is_string(), kind == "string");
                let number: i64 = value.to_string().trim_matches('"').parse().unwrap();
                assert!((least.max(-5)..=most).contains(&number), "{value} for {format}");
            }
        }
    }
}

#[test]
fn decimals_and_base64url_have_their_grammar() {
    for value in varied(&json!({"type": "string", "format": "decimal", "minimum": 10, "maximum": 11})) {
        let text = value.as_str().unwrap();
        assert!(text.bytes().all(|it| it.is_ascii_digit() || it == b'.'), "{text}");
        assert!((10.0..=11.0).contains(&text.parse::<f64>().unwrap()), "{text}");
    }
    for value in varied(&json!({"type": "string", "format": "base64url", "minLength": 9})) {
        let text = value.as_str().unwrap();
        assert!(
            text.len() % 4 == 0 && text.bytes().all(|it| it.is_ascii_alphanumeric() || b"-_".contains(&it))
        );
    }
}

#[test]
fn every_format_that_the_runtime_checks_has_valid_values() {
    for format in Format::ALL {
        let values = varied(&json!({"type": "string", "format": format.name}));
        assert!(
            values.iter().all(|it| format.admits(it.as_str().unwrap())),
            "{values:?} for {}",
            format.name
        );
    }
}

#[test]
fn patterns_that_must_and_must_not_match_are_met_together() {
    let schema =
        json!({"allOf": [{"pattern": "^[a-z]{2}\\d$"}, {"pattern": "q"}], "not": {"pattern": "^q|1"}});
    assert_eq!(samples("3.1.0", &schema, [Order::LEAST].into_iter()), ["aq2"]);
}

#[test]
fn least_request_of_3_0_has_only_what_is_required_and_sent() {
    let count = json!({"type": "integer", "minimum": 5, "exclusiveMinimum": true});
    let properties = json!({"id": {"readOnly": true}, "count": count, "note": {}});
    let schema = json!({"required": ["id", "count"], "properties": properties});
    assert_eq!(samples("3.0.3", &schema, [Order::LEAST].into_iter()), [json!({"count": 6})]);
}
