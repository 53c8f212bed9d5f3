//! Random schemas and values get the verdicts of the `jsonschema` crate. A check's schema is fixed when
//! a program is compiled, so this cannot go through the public API.
#![allow(clippy::unwrap_used, reason = "helpers of tests may panic too")]

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use specus_common::Json;

use super::Check;
use crate::model::Budget;

fn values() -> impl Strategy<Value = Value> + Clone {
    let leaves = json!([null, true, -2, 0, 1, 2, 2.0, 6, 1.5, "", "a", "b", "ab", "é😀"]);
    prop::sample::select(leaves.as_array().unwrap().clone()).prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            prop::collection::vec((keys(), inner), 0..4).prop_map(Value::from_iter),
        ]
    })
}

fn keys() -> impl Strategy<Value = String> + Clone {
    prop::sample::select(vec!["a", "b", "ab"]).prop_map(str::to_owned)
}

fn schemas() -> impl Strategy<Value = Value> {
    let leaves = json!([
        true, false, {"type": "integer"}, {"type": ["string", "null"]}, {"type": "object"}, {"type": "array"},
        {"const": 2}, {"enum": [1, "a", [], {"a": 2}]}, {"minimum": 1}, {"exclusiveMaximum": 2},
        {"multipleOf": 1.5}, {"minLength": 2}, {"maxLength": 1}, {"pattern": "^a"}, {"minItems": 2},
        {"uniqueItems": true}, {"maxProperties": 1}, {"required": ["a"]}, {"dependentRequired": {"a": ["b"]}},
        {"items": {"$ref": "#"}}, {"properties": {"b": {"$ref": "#"}}},
    ]);
    prop::sample::select(leaves.as_array().unwrap().clone()).prop_recursive(3, 16, 3, |inner| {
        let named = |names: &'static [&'static str]| prop::sample::select(names);
        let one = named(&specus_common::applicator::ONE_SCHEMA);
        let keyword = prop_oneof![
            5 => (one, inner.clone()),
            3 => (named(&specus_common::applicator::LIST_OF_SCHEMAS), prop::collection::vec(inner.clone(), 1..3))
                .prop_map(|(name, members)| (name, members.into())),
            2 => (named(&specus_common::applicator::MAP_OF_SCHEMAS), keys(), inner)
                .prop_map(|(name, key, schema)| (name, json!({key: schema}))),
            1 => (named(&["minContains", "maxContains"]), (0..3).prop_map(Value::from)),
        ];
        prop::collection::vec(keyword, 1..5).prop_map(Value::from_iter)
    })
}

fn passes(check: &Check, value: &Value) -> bool {
    check.validate(&Json::parse(&value.to_string()).unwrap(), &Budget::generous(0)).is_ok()
}

#[test]
fn verdicts_are_those_of_another_validator() {
    let (mut runner, schemas, values) = (TestRunner::deterministic(), schemas(), values());
    let values: Vec<Value> = (0..60).map(|_| values.new_tree(&mut runner).unwrap().current()).collect();
    let mut counts = [0, 0];
    for _ in 0..600 {
        let schema = schemas.new_tree(&mut runner).unwrap().current();
        let (check, oracle) =
            (Check::new(&schema.to_string(), None), jsonschema::draft202012::new(&schema).unwrap());
        for value in &values {
            let verdict = passes(&check, value);
            assert_eq!(verdict, oracle.is_valid(value), "{value} against {schema}");
            counts[usize::from(verdict)] += 1;
        }
    }
    assert!(counts.iter().all(|count| *count > 5_000), "{counts:?}");
}
