//! Schemas that stand beside a type, as a `check`.

use specus::{Model, Value};

use super::faults;

const NONE: [&str; 0] = [];

#[derive(Model)]
#[model(check = {
    "if": {"properties": {"country": {"const": "US"}}},
    "then": {"required": ["state"], "properties": {"zip": {"allOf": [{"pattern": "^[\\w-.]+$"}]}}},
    "properties": {"country": true, "state": true, "tags": {"contains": {"const": "new"}}},
    "unevaluatedProperties": false
})]
struct Address(Value);

#[tokio::test]
async fn fault_of_a_check_has_its_place_and_its_cause() {
    for (body, expected) in [
        (r#"{"country": "US"}"#, "/0 must have `state`"),
        (r#"{"country": "US", "state": 1, "zip": "a b"}"#, r"/0/zip must match the pattern `^[\w-.]+$`"),
        (r#"{"country": "DE", "zip": "1"}"#, "/0 must not have the property `zip`"),
        (r#"{"country": "DE", "tags": []}"#, "/0/tags must have at least 1 item that matches `contains`"),
    ] {
        assert_eq!(faults::<Vec<Address>>(&format!("[{body}]")).await, [expected]);
    }
}

#[tokio::test]
async fn pattern_in_a_check_is_read_as_any_other() {
    assert_eq!(faults::<Address>(r#"{"country": "US", "state": 1, "zip": "a-1.b"}"#).await, NONE);
}

#[tokio::test]
async fn alternatives_that_lead_into_the_same_value_do_not_double_the_work() {
    #[derive(Model)]
    #[model(check = {
        "anyOf": [{"properties": {"next": {"$ref": "#"}}}, {"properties": {"next": {"$ref": "#"}, "a": true}}],
        "unevaluatedProperties": false
    })]
    struct Sealed(Value);
    let nested = |last: &str| format!("{}{last}{}", r#"{"next":"#.repeat(100), "}".repeat(100));
    assert_eq!(faults::<Sealed>(&nested(r#"{"a":1}"#)).await, NONE);
    assert_eq!(faults::<Sealed>(&nested(r#"{"b":1}"#)).await, [" matches none of its alternatives"]);
}

#[tokio::test]
async fn references_follow_identifiers_and_anchors() {
    #[derive(Model)]
    #[model(check = {
        "$id": "https://example.com/strings",
        "$ref": "list",
        "$defs": {
            "item": {"$dynamicAnchor": "item", "$ref": "#text"},
            "text": {"$anchor": "text", "type": "string"},
            "list": {"$id": "list", "items": {"$dynamicRef": "#item"}, "$defs": {"any": {"$dynamicAnchor": "item"}}}
        }
    })]
    struct Strings(Value);
    assert_eq!(faults::<Strings>(r#"["a", 1]"#).await, ["/1 must be a string"]);
}

#[tokio::test]
async fn check_can_ask_for_a_json_schema() {
    #[derive(Model)]
    #[model(check = {"$ref": "https://json-schema.org/draft/2020-12/schema"})]
    struct Schema(Value);
    assert_eq!(faults::<Schema>(r#"{"items": {"minLength": 1}}"#).await, NONE);
    assert_eq!(
        faults::<Schema>(r#"{"items": {"minLength": -1}}"#).await,
        ["/items/minLength must be at least 0"]
    );
}

#[tokio::test]
async fn schema_that_cannot_be_used_passes_nothing() {
    #[derive(Model)]
    struct Broken {
        #[model(check = {"minLength": "one"})]
        mistyped: Option<String>,
        #[model(check = {"$ref": "#/$defs/missing"})]
        dangling: Option<String>,
        #[model(check = {"not": {"pattern": "("}})]
        negated: Option<String>,
        #[model(check = {"$ref": "#"})]
        endless: Option<String>,
    }
    let expected = [
        "/mistyped could not be checked against its schema",
        "/dangling could not be checked against its schema",
        "/negated could not be checked against the pattern `(`",
        "/endless is nested too deeply",
    ];
    assert_eq!(
        faults::<Broken>(r#"{"mistyped": "a", "dangling": "a", "negated": "a", "endless": "a"}"#).await,
        expected
    );
}
