//! No value proves a "compatible" wrong, and every witness is one.
//!
//! Random schemas get one random edit each. Values from a fixed stock and from the sampler are then put to the
//! validator, which knows nothing of the rules. `SPECUS_DIFF_ROUNDS` asks for a longer run.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Map, Value, json};
use specus_common::Json;
use specus_common::applicator::{LIST_OF_SCHEMAS, MAP_OF_SCHEMAS, ONE_SCHEMA};
use specus_common::openapi::{Place, walk_at};
use specus_core::model::{Direction, Verdict};
use specus_core::sample::{Order, Sampler};

use super::{content, report};

const CASES: usize = 120;
const NAMES: [&str; 3] = ["a", "b", "ab"];

fn one_of(values: Value) -> impl Strategy<Value = Value> + Clone {
    select(values.as_array().unwrap().clone())
}

fn values() -> impl Strategy<Value = Value> {
    let leaves = json!([null, true, false, -1, 0, 1, 2, 3, 6, 1.5, "", "a", "b", "ab", "ba", "abc", "1"]);
    one_of(leaves).prop_recursive(2, 6, 3, |inner| {
        let key = select(["a", "b", "ab", "c"].as_slice()).prop_map(str::to_owned);
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from),
            2 => prop::collection::vec((key, inner), 0..4).prop_map(Value::from_iter),
        ]
    })
}

fn leaves() -> impl Strategy<Value = Value> + Clone {
    one_of(json!([
        true, false, {}, {"type": "integer"}, {"type": "number"}, {"type": "string"}, {"type": "boolean"},
        {"type": "null"}, {"type": ["string", "integer"]}, {"type": "object"}, {"type": "array"},
        {"type": "string", "nullable": true}, {"const": 2}, {"const": "a"}, {"enum": [1, "a", null]},
        {"enum": ["a", "b"]}, {"minimum": 1}, {"exclusiveMaximum": 2}, {"multipleOf": 2}, {"multipleOf": 1.5},
        {"type": "integer", "minimum": 0, "maximum": 3}, {"minLength": 2}, {"maxLength": 1}, {"pattern": "^a"},
        {"pattern": "^[ab]+$"}, {"pattern": "b$"}, {"minItems": 1}, {"maxItems": 2}, {"uniqueItems": true},
        {"minProperties": 1}, {"maxProperties": 1}, {"required": ["a"]}, {"required": ["b"]},
        {"type": "object", "required": ["ab"]}, {"dependentRequired": {"a": ["b"]}},
        {"additionalProperties": false}, {"unevaluatedProperties": false}, {"unevaluatedItems": false},
        {"minContains": 2}, {"maxContains": 1}, {"items": {"$ref": "SELF"}}, {"properties": {"b": {"$ref": "SELF"}}},
    ]))
}

/// A schema of one keyword that holds others.
fn applicators(inner: impl Strategy<Value = Value> + Clone) -> impl Strategy<Value = Value> {
    let named = (select(MAP_OF_SCHEMAS.as_slice()), select(NAMES.as_slice()), inner.clone());
    let properties = prop::collection::btree_map(select(NAMES.as_slice()), inner.clone(), 1..3);
    prop_oneof![
        3 => (select(ONE_SCHEMA.as_slice()), inner.clone()).prop_map(|(keyword, it)| json!({keyword: it})),
        4 => (select(LIST_OF_SCHEMAS.as_slice()), prop::collection::vec(inner.clone(), 1..4))
            .prop_map(|(keyword, all)| json!({keyword: all})),
        1 => named.prop_map(|(keyword, name, it)| json!({keyword: {name: it}})),
        2 => properties.prop_map(|all| json!({"properties": all})),
        1 => (inner.clone(), select(["then", "else"].as_slice()), inner)
            .prop_map(|(condition, branch, it)| json!({"if": condition, branch: it})),
    ]
}

fn schemas() -> impl Strategy<Value = Value> + Clone {
    leaves().prop_recursive(3, 10, 3, |inner| {
        let pieces = prop::collection::vec(prop_oneof![2 => applicators(inner), 1 => leaves()], 1..4);
        pieces.prop_map(|all| Value::from_iter(all.iter().filter_map(Value::as_object).flat_map(Map::clone)))
    })
}

/// The pointers of a schema and of all within it that are objects.
fn places(schema: &Value) -> Vec<String> {
    let mut all = Vec::new();
    walk_at(&tree(schema), Place::Schema, &mut String::new(), &mut |node, place, at| {
        all.extend((place == Place::Schema && node.get("$ref").is_none()).then(|| at.to_owned()));
    });
    all
}

fn edit(schema: &mut Value, way: u8, (place, key): (Index, Index), other: Value) {
    let all = places(schema);
    let node = if all.is_empty() { schema } else { schema.pointer_mut(place.get::<String>(&all)).unwrap() };
    let keys = Vec::from_iter(node.as_object().into_iter().flat_map(Map::keys).cloned());
    let chosen = (!keys.is_empty()).then(|| key.get(&keys).clone());
    match (way, chosen) {
        (0, _) | (_, None) => *node = other,
        (1, _) => *node = json!({*key.get(&["anyOf", "oneOf", "allOf"]): [node.take(), other]}),
        (2 | 3, _) => node.as_object_mut().unwrap().extend(other.as_object().cloned().unwrap_or_default()),
        (4, Some(key)) => drop(node.as_object_mut().unwrap().remove(&key)),
        (_, Some(key)) => match (key.as_str(), &mut node[&key]) {
            ("oneOf" | "anyOf", list) if way == 5 => {
                let list = list.take();
                node.as_object_mut().unwrap().remove(&key);
                node[if key == "oneOf" { "anyOf" } else { "oneOf" }] = list;
            }
            ("oneOf" | "anyOf", Value::Array(members)) if way == 6 => members.push(members[0].clone()),
            ("oneOf" | "anyOf" | "allOf" | "prefixItems", Value::Array(members)) => members.push(other),
            ("properties", Value::Object(all)) => drop(all.insert((*place.get(&NAMES)).into(), other)),
            ("required" | "enum", Value::Array(all)) => all.push("ab".into()),
            (_, number @ Value::Number(_)) => *number = json!(number.as_f64().unwrap() + 1.0),
            _ => drop(node.as_object_mut().unwrap().remove(&key)),
        },
    }
}

fn tree(value: &Value) -> Json {
    Json::parse(&value.to_string()).unwrap()
}

/// A document in which `POST /N` takes schema N, and `GET /N` gives it.
fn document(version: &str, schemas: &[&Value]) -> Value {
    let (mut paths, mut components) = (Map::new(), Map::new());
    for (number, schema) in schemas.iter().enumerate() {
        let own = format!("#/components/schemas/S{number}");
        components.insert(
            format!("S{number}"),
            serde_json::from_str(&schema.to_string().replace("SELF", &own)).unwrap(),
        );
        let body = content(&json!({"$ref": own}));
        paths.insert(
            format!("/{number}"),
            json!({"post": {"requestBody": body}, "get": {"responses": {"200": body}}}),
        );
    }
    json!({"openapi": version, "info": {"title": "Edits", "version": "1"}, "paths": paths, "components": {"schemas": components}})
}

/// The names that one keyword lists in a schema, outside of conditions, and not in the other at that place.
fn added(keyword: &str, from: &Value, to: &Value) -> Vec<String> {
    let conditions = ["not", "if", "then", "else", "contains", "dependentSchemas"];
    let names = |schema: &Value, at: &str| match schema.pointer(&format!("{at}/{keyword}")) {
        Some(Value::Object(all)) => all.keys().cloned().collect(),
        Some(Value::Array(all)) => all.iter().filter_map(Value::as_str).map(str::to_owned).collect(),
        _ => Vec::new(),
    };
    let plain = places(to).into_iter().filter(|at| !at.split('/').any(|step| conditions.contains(&step)));
    plain
        .flat_map(|at| Vec::from_iter(names(to, &at).into_iter().filter(|it| !names(from, &at).contains(it))))
        .collect()
}

/// The properties that nobody is taken to send, or no optional property could ever be added: those that are
/// newly declared, and those that the reader's `oneOf` requires and the writer has no word for.
fn unsent(schemas: &[Value; 2], writer: usize) -> Vec<String> {
    let (written, read) = (&schemas[writer], &schemas[1 - writer]);
    let is_unknown = |name: &String| {
        read.to_string().contains("oneOf") && !written.to_string().contains(&format!("\"{name}\":"))
    };
    let required = added("required", written, read).into_iter().filter(is_unknown);
    added("properties", &schemas[0], &schemas[1])
        .into_iter()
        .chain(required)
        .map(|it| format!("\"{it}\":"))
        .collect()
}

#[test]
fn no_value_proves_a_compatible_edit_wrong() {
    let mut runner = TestRunner::deterministic();
    let (values, edits) =
        (values(), (schemas(), 0..9_u8, any::<(Index, Index)>(), prop_oneof![2 => leaves(), 1 => schemas()]));
    let stock: BTreeSet<String> =
        (0..400).map(|_| values.new_tree(&mut runner).unwrap().current().to_string()).collect();
    let stock = Vec::from_iter(stock.iter().map(|text| Json::parse(text).unwrap()));
    let rounds = std::env::var("SPECUS_DIFF_ROUNDS").map_or(3, |rounds| rounds.parse().unwrap());
    let mut counts = BTreeMap::<&str, usize>::new();
    let mut faults = Vec::new();

    for round in 0..rounds {
        let pair = |number: usize| {
            let (old, way, at, other) = edits.new_tree(&mut runner).unwrap().current();
            let mut new = old.clone();
            edit(&mut new, way, at, other);
            if number.is_multiple_of(2) { [old, new] } else { [new, old] }
        };
        let pairs: Vec<[Value; 2]> = (0..CASES).map(pair).collect();
        let version = if round % 3 == 2 { "3.0.3" } else { "3.1.0" };
        let documents =
            [0, 1].map(|side| document(version, &Vec::from_iter(pairs.iter().map(|pair| &pair[side]))));
        let report = report(&documents[0], &documents[1], &["--code", "ignore"]);
        let trees = documents.each_ref().map(tree);
        let mut samplers = trees.each_ref().map(|root| Sampler::new(root, Direction::Any));

        for (number, [old, new]) in pairs.iter().enumerate() {
            let schemas =
                trees.each_ref().map(|root| root.pointer(&format!("/components/schemas/S{number}")).unwrap());
            for (method, writer) in [("POST", 0), ("GET", 1)] {
                let mut orders = (0..6).map(|seed| Order::FULL.varied(seed)).collect::<Vec<_>>();
                orders.iter_mut().for_each(|order| order.steps = 30);
                let operation = format!("{method} /{number}");
                let changes = Vec::from_iter(
                    report["changes"].as_array().unwrap().iter().filter(|it| it["operation"] == operation),
                );
                let has = |effect: &&str| changes.iter().any(|change| change["effect"] == *effect);
                let effect = ["breaking", "unclassified"].into_iter().find(has).unwrap_or("compatible");
                let sampled = Vec::from_iter(
                    orders.iter().filter_map(|order| samplers[writer].sample(&[schemas[writer]], *order)),
                );
                let mut proves = |value: &Json| {
                    samplers[writer].verdict(schemas[writer], value) == Verdict::Valid
                        && matches!(
                            samplers[1 - writer].verdict(schemas[1 - writer], value),
                            Verdict::Invalid(_)
                        )
                };
                let witnesses =
                    Vec::from_iter(changes.iter().filter_map(|it| it["witness"].get("body")).map(tree));
                if let Some(witness) = witnesses.iter().find(|it| !proves(it)) {
                    faults.push(format!(
                        "{version} {method}: {witness} is no witness from\n  {old} to\n  {new}"
                    ));
                }
                let unsent = unsent(&pairs[number], writer);
                let is_sent = |value: &&Json| !unsent.iter().any(|name| value.to_string().contains(name));
                let proof = witnesses
                    .is_empty()
                    .then(|| stock.iter().chain(&sampled).filter(|it| proves(it)).find(is_sent))
                    .flatten();
                if let Some(value) = proof.filter(|_| effect == "compatible") {
                    faults.push(format!("{version} {method}: {value} breaks, from\n  {old} to\n  {new}"));
                }
                let kind = match (effect, proof) {
                    _ if !witnesses.is_empty() => "witnessed",
                    ("compatible", _) if changes.is_empty() => "same",
                    ("compatible", _) => "compatible",
                    (_, Some(_)) => "witness missed",
                    (effect, None) => effect,
                };
                *counts.entry(kind).or_default() += 1;
            }
        }
    }
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults[..faults.len().min(12)].join("\n"));
    // To call everything breaking, or to find no witness, would pass so far.
    let count = |kind| counts.get(kind).copied().unwrap_or(0);
    println!("{counts:?}");
    assert!(
        count("compatible") > rounds * CASES / 4 && count("witnessed") > 10 * count("witness missed"),
        "{counts:?}"
    );
}
