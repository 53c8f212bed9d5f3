use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use specus::TestResponse;

use super::{as_json, mock};

async fn sample(version: &str, schema: &Value, schemas: &Value) -> TestResponse {
    mock(version, json!({"200": as_json(json!({"schema": schema}))}), schemas.clone()).get("/pet").await
}

/// The plain value and some varied ones.
async fn assert_valid(schema: Value, schemas: Value) {
    let client = mock("3.1.0", json!({"200": as_json(json!({"schema": schema}))}), schemas.clone());
    let whole = json!({"allOf": [schema], "components": {"schemas": schemas}});
    let validator = jsonschema::draft202012::options().should_validate_formats(true).build(&whole).unwrap();
    for prefer in ["dynamic=false", "seed=1", "seed=2", "seed=3"] {
        let response = client.get("/pet").header("Prefer", prefer).await;
        assert_eq!(response.status(), 200, "{schema}");
        assert!(validator.is_valid(&response.value()), "{} for {schema}", response.text());
    }
}

fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

#[tokio::test]
async fn value_is_valid_for_every_kind_of_constraint() {
    for schema in [
        json!({"type": "integer", "exclusiveMinimum": 10, "multipleOf": 7}),
        json!({"type": "number", "exclusiveMinimum": 0.1, "exclusiveMaximum": 0.11}),
        json!({"type": "integer", "maximum": -9_007_199_254_740_993_i64}),
        json!({"type": "string", "pattern": "^[A-Z]{2}-\\d{3,}$", "minLength": 9}),
        json!({"type": "string", "pattern": "^(?=.*\\d)(?=.*[A-Z]).{8,}$"}),
        json!({"type": "string", "pattern": "^.{300,400}$"}),
        json!({"type": "string", "format": "email", "minLength": 30}),
        json!({"type": "string", "format": "date-time", "example": "yesterday"}),
        json!({"type": "array", "minItems": 3, "uniqueItems": true, "items": {"enum": [1, 2, 3]}}),
        json!({"prefixItems": [{"const": 1}], "items": {"type": "string"}, "contains": {"minLength": 9, "type": "string"}}),
        json!({"minProperties": 2, "propertyNames": {"pattern": "^x-"}, "additionalProperties": {"type": "boolean"}}),
        json!({"required": ["a"], "dependentRequired": {"a": ["b"]}, "maxProperties": 2, "properties": {"c": {}}}),
        json!({"allOf": [{"minimum": 5}, {"type": "integer", "not": {"enum": [5, 6]}}]}),
        json!({"oneOf": [{"type": "integer"}, {"type": "number"}]}),
        json!({"type": "object", "properties": {"a": {}, "b": {}}, "oneOf": [{"required": ["a"]}, {"required": ["b"]}]}),
        json!({"type": "object", "oneOf": [{"properties": {"a": {"type": "string"}}}, {"properties": {"b": {"type": "string"}}}]}),
        json!({"type": "integer", "if": {"maximum": 3}, "then": false, "else": {"multipleOf": 2}}),
    ] {
        assert_valid(schema, json!({})).await;
    }
}

#[tokio::test]
async fn recursive_schema_gives_a_finite_value() {
    let branch = json!({"type": "object", "required": ["left"], "properties": {"left": reference("Tree")}});
    assert_valid(reference("Tree"), json!({"Tree": {"oneOf": [branch, {"type": "integer"}]}})).await;
}

#[tokio::test]
async fn discriminator_names_the_member() {
    let member = json!({"type": "object", "properties": {"kind": {"type": "string"}}});
    let union =
        json!({"oneOf": [reference("Cat"), reference("Dog")], "discriminator": {"propertyName": "kind"}});
    let response = sample("3.0.3", &union, &json!({"Cat": member, "Dog": member})).await;
    assert_eq!(response.value(), json!({"kind": "Cat"}));
}

#[tokio::test]
async fn example_is_judged_as_the_heir_that_its_tag_names() {
    let parent =
        json!({"properties": {"kind": {"type": "string"}}, "discriminator": {"propertyName": "kind"}});
    let heir = json!({"allOf": [reference("Pet"), {"required": ["lives"]}]});
    let examples = json!({"a": {"value": {"kind": "Cat"}}, "b": {"value": {"kind": "Cat", "lives": 9}}});
    let responses = json!({"200": as_json(json!({"schema": reference("Pet"), "examples": examples}))});
    let client = mock("3.0.3", responses, json!({"Pet": parent, "Cat": heir}));
    assert_eq!(client.get("/pet").await.value()["lives"], 9);
}

#[tokio::test]
async fn reference_by_identifier_is_followed() {
    let list = json!({"$id": "https://example.com/list", "type": "array", "items": {"$ref": "item"}});
    let schemas = json!({"List": list, "Item": {"$id": "https://example.com/item", "const": 7}});
    assert_eq!(sample("3.1.0", &reference("List"), &schemas).await.value(), json!([7]));
}

#[tokio::test]
async fn write_only_property_is_left_out_even_of_an_example() {
    let properties = json!({"name": {"example": "Rex"}, "secret": {"writeOnly": true}});
    let schema = json!({"required": ["name", "secret"], "properties": properties, "example": {"name": "a", "secret": "b"}});
    assert_eq!(sample("3.0.3", &schema, &json!({})).await.value(), json!({"name": "Rex"}));
}

#[tokio::test]
async fn schema_without_a_value_is_said_to_be_one() {
    let response = sample("3.1.0", &json!({"type": "integer", "minimum": 2, "maximum": 1}), &json!({})).await;
    assert_eq!(response.status(), 501);
}

/// Schemas that have values.
fn schemas() -> impl Strategy<Value = Value> {
    let leaf = prop_oneof![
        (-99..99, 1..9).prop_map(
            |(low, step)| json!({"type": "integer", "minimum": low, "maximum": low + 9, "multipleOf": step})
        ),
        (0..20, 0..3).prop_map(
            |(least, more)| json!({"type": "string", "minLength": least, "maxLength": least + more})
        ),
        prop::sample::select(&["date", "uuid", "uri", "ipv6"])
            .prop_map(|it| json!({"type": "string", "format": it})),
        (1..12).prop_map(
            |least| json!({"type": ["null", "string"], "pattern": "^[a-f0-9]+$", "minLength": least})
        ),
    ];
    leaf.prop_recursive(3, 12, 2, |inner| {
        prop_oneof![
            (inner.clone(), 0..4)
                .prop_map(|(item, least)| json!({"type": "array", "items": item, "minItems": least})),
            (inner.clone(), inner.clone()).prop_map(|(a, rest)| {
                json!({"required": ["a", "b"], "properties": {"a": a}, "additionalProperties": rest})
            }),
            (inner.clone(), inner).prop_map(|(one, other)| json!({"anyOf": [one, other]})),
        ]
    })
}

#[tokio::test]
async fn value_is_valid_for_generated_schemas() {
    let (mut runner, schemas) = (TestRunner::deterministic(), schemas());
    for _ in 0..100 {
        assert_valid(schemas.new_tree(&mut runner).unwrap().current(), json!({})).await;
    }
}
