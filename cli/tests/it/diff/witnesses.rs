//! Each kind of tightening breaks, and is shown by a message.

use serde_json::{Value, json};

use super::{content, document, giving, report, taking, verdict, with};

/// The rule and the witness of the first breaking change.
fn first_break(old: &Value, new: &Value) -> (String, Value) {
    let report = report(old, new, &["--code", "ignore"]);
    let change = report["changes"].as_array().unwrap().iter().find(|change| change["effect"] == "breaking");
    let change = change.unwrap_or_else(|| panic!("nothing breaks from {old} to {new}: {report}"));
    (change["rule"].as_str().unwrap().to_owned(), change["witness"].clone())
}

#[test]
fn tightened_schema_breaks_requests_and_its_reverse_breaks_responses() {
    let pet = json!({"type": "object", "properties": {"a": {"type": "string"}, "b": {"type": "integer"}}});
    let and = |more: Value| {
        Value::from_iter(
            pet.as_object().unwrap().clone().into_iter().chain(more.as_object().unwrap().clone()),
        )
    };
    let is_cat = json!({"properties": {"a": {"const": "cat"}}, "required": ["a"]});
    let most = |count: u32| json!({"properties": {"b": {"maximum": count}}});
    let ones = |more: Value| json!({"type": "array", "allOf": [with(more, "contains", json!({"const": 1}))]});
    let text = |pattern: &str| json!({"type": "string", "pattern": pattern});
    let short = |most: u32| json!({"type": "string", "maxLength": most});
    let long = json!({"type": "string", "minLength": 5});
    for (rule, wide, narrow, witness) in [
        (
            "type-changed",
            pet.clone(),
            and(json!({"patternProperties": {"^x-": {"type": "object"}}})),
            json!({"x-": "string"}),
        ),
        (
            "bound-changed",
            json!({"patternProperties": {"^x$": short(9)}}),
            json!({"patternProperties": {"^x$": short(3)}}),
            json!({"x": "string"}),
        ),
        (
            "undeclared-properties-changed",
            pet.clone(),
            and(json!({"unevaluatedProperties": false})),
            json!({"other": {}}),
        ),
        (
            "bound-changed",
            and(json!({"unevaluatedProperties": short(9)})),
            and(json!({"unevaluatedProperties": short(3)})),
            json!({"other": "string"}),
        ),
        (
            "type-changed",
            json!({"prefixItems": [{"const": 1}]}),
            json!({"prefixItems": [{"const": 1}], "unevaluatedItems": false}),
            json!([1, "string"]),
        ),
        (
            "dependency-changed",
            and(json!({"dependentRequired": {"a": []}})),
            and(json!({"dependentRequired": {"a": ["b"]}})),
            json!({"a": "string"}),
        ),
        (
            "dependency-changed",
            and(json!({"dependentSchemas": {"a": most(9)}})),
            and(json!({"dependentSchemas": {"a": most(5)}})),
            json!({"a": "string", "b": 6}),
        ),
        (
            "property-names-changed",
            json!({"propertyNames": {"maxLength": 4}}),
            json!({"propertyNames": {"maxLength": 3}}),
            json!({"aaaa": {}}),
        ),
        ("contains-changed", ones(json!({})), ones(json!({"minContains": 2})), json!([1])),
        ("contains-changed", ones(json!({})), ones(json!({"maxContains": 2})), json!([1, 1, 1])),
        (
            "condition-changed",
            and(json!({"if": is_cat, "then": most(9)})),
            and(json!({"if": is_cat, "then": most(5)})),
            json!({"a": "cat", "b": 6}),
        ),
        (
            "condition-changed",
            and(json!({"if": is_cat})),
            and(json!({"if": is_cat, "else": {"required": ["b"]}})),
            json!({"a": "string"}),
        ),
        (
            "condition-changed",
            json!({"if": {"minimum": 9}, "then": false}),
            json!({"if": {"minimum": 8}, "then": false}),
            json!(8),
        ),
        ("not-changed", json!({"not": {"enum": [1]}}), json!({"not": {"enum": [1, 7]}}), json!(7)),
        (
            "not-changed",
            and(json!({"not": {"required": ["a", "b"]}})),
            and(json!({"not": {"required": ["a"]}})),
            json!({"a": "string"}),
        ),
        ("pattern-changed", text("^[a-z0-9]+$"), text("^[a-z]+$"), json!("1")),
        ("pattern-changed", text("^(?=.*\\d).{3,}$"), text("^(?=.*\\d).{8,}$"), json!("mH2")),
        ("members-overlap", short(9), json!({"oneOf": [short(9), {"const": "cat"}]}), json!("cat")),
        (
            "members-overlap",
            json!({"anyOf": [short(6), long]}),
            json!({"oneOf": [short(6), long]}),
            json!("string"),
        ),
        (
            "members-overlap",
            json!({"enum": [1, 2]}),
            json!({"oneOf": [{"const": 1}, {"const": 2}, {"const": 2}]}),
            json!(2),
        ),
        (
            "members-overlap",
            json!({"oneOf": [short(7), long]}),
            json!({"oneOf": [short(8), long]}),
            json!("stringxx"),
        ),
    ] {
        let (found, request) = first_break(&taking(&wide), &taking(&narrow));
        assert_eq!((found.as_str(), &request["body"]), (rule, &witness), "{wide} to {narrow}");
        assert_eq!(request["allowedBy"], "old");
        let (_, answer) = first_break(&giving(&narrow), &giving(&wide));
        assert_eq!(
            (&answer["allowedBy"], &answer["status"]),
            (&json!("new"), &json!("200")),
            "{narrow} to {wide}"
        );
        // Overlaps cut both ways, and of patterns that look ahead nothing is proved.
        if rule != "members-overlap" && !wide.to_string().contains("(?=") {
            assert_eq!(verdict(&taking(&narrow), &taking(&wide)), "compatible", "{narrow} to {wide}");
        }
    }
}

#[test]
fn object_that_becomes_a_one_of_is_refused_where_it_matches_both_members() {
    let properties = json!({"card": {"type": "string"}, "iban": {"type": "string"}});
    let old = json!({"type": "object", "properties": properties, "anyOf": [{"required": ["card"]}, {"required": ["iban"]}]});
    let member = |name: &str| json!({"type": "object", "properties": properties, "required": [name]});
    for new in
        [json!({"oneOf": [member("card"), member("iban")]}), with(old.clone(), "oneOf", old["anyOf"].clone())]
    {
        let report = report(&taking(&old), &taking(&new), &[]);
        let overlap =
            report["changes"].as_array().unwrap().iter().find(|it| it["rule"] == "members-overlap").unwrap();
        assert_eq!(overlap["witness"]["body"], json!({"card": "string", "iban": "string"}), "{new}");
    }
}

#[test]
fn witness_is_a_whole_request_with_all_that_is_required() {
    let api = |most: u32| {
        let toy =
            json!({"required": ["id"], "properties": {"id": {"format": "uuid"}, "age": {"maximum": most}}});
        let pet = json!({"required": ["id", "name"], "properties": {
            "id": {"readOnly": true}, "name": {"example": "Rex"}, "note": {}, "toys": {"type": "array", "items": toy},
        }});
        let tags = json!({"type": "array", "minItems": 2, "items": {"const": "a b"}});
        let parameters = json!([
            {"name": "shop", "in": "path", "required": true, "schema": {"type": "integer", "minimum": 7}},
            {"name": "tags", "in": "query", "required": true, "explode": false, "schema": tags},
            {"name": "page", "in": "query"},
            {"name": "Key", "in": "header", "required": true, "schema": {"enum": ["k"]}},
        ]);
        document(
            json!({"/shops/{shop}/pets": {"put": {"parameters": parameters, "requestBody": content(&pet)}}}),
        )
    };
    let expected = json!({
        "allowedBy": "old", "method": "PUT", "target": "/shops/7/pets?tags=a%20b,a%20b",
        "path": {"shop": 7}, "query": {"tags": ["a b", "a b"]}, "header": {"Key": "k"}, "mediaType": "application/json",
        "body": {"name": "Rex", "toys": [{"age": 21, "id": "3f2b8c1e-5d4a-4e6f-9a7b-000000000001"}]},
    });
    assert_eq!(first_break(&api(30), &api(20)).1, expected);
}

#[test]
fn newly_required_parameter_is_shown_by_a_request_without_it() {
    let limit =
        |required: bool| super::parameter(json!({"name": "limit", "in": "query", "required": required}));
    let expected = json!({"allowedBy": "old", "method": "POST", "target": "/pets"});
    assert_eq!(first_break(&limit(false), &limit(true)), ("parameter-required".into(), expected));
}

#[test]
fn property_that_a_closed_answer_gains_breaks() {
    let closed =
        |properties: Value| giving(&json!({"properties": properties, "additionalProperties": false}));
    let (rule, answer) = first_break(&closed(json!({})), &closed(json!({"age": {"type": "integer"}})));
    assert_eq!((rule.as_str(), &answer["body"]), ("closed-property-added", &json!({"age": 1})));
}

#[test]
fn witness_of_a_tagged_member_has_its_tag() {
    let api = |most: u32| {
        let member = |more: Value| json!({"type": "object", "required": ["kind"], "properties": with(more, "kind", json!({"type": "string"}))});
        let schemas = json!({"Cat": member(json!({})), "Dog": member(json!({"age": {"maximum": most}}))});
        let members = ["Cat", "Dog"].map(|name| json!({"$ref": format!("#/components/schemas/{name}")}));
        let union = json!({"oneOf": members, "discriminator": {"propertyName": "kind"}});
        with(taking(&union), "components", json!({"schemas": schemas}))
    };
    assert_eq!(first_break(&api(30), &api(20)).1["body"], json!({"kind": "Dog", "age": 21}));
}
