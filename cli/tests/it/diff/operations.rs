use serde_json::{Value, json};

use super::{changes, content, document, operation, parameter, verdict, with};

/// The verdicts there and back.
fn both_ways(old: &Value, new: &Value) -> [&'static str; 2] {
    [verdict(old, new), verdict(new, old)]
}

const BREAKS_ONE_WAY: [&str; 2] = ["breaking", "compatible"];

#[test]
fn removed_operation_breaks_and_an_added_one_does_not() {
    let (old, new) =
        (document(json!({"/pets": {"get": {}, "put": {}}})), document(json!({"/pets": {"get": {}}})));
    assert_eq!(changes(&old, &new), ["breaking | PUT /pets |  | the operation was removed"]);
    assert_eq!(verdict(&new, &old), "compatible");
}

#[test]
fn required_parameter_or_body_breaks() {
    let limit = |required: bool| parameter(json!({"name": "limit", "in": "query", "required": required}));
    assert_eq!(both_ways(&operation(json!({})), &limit(true)), ["breaking", "unclassified"]);
    assert_eq!(both_ways(&limit(false), &limit(true)), BREAKS_ONE_WAY);
    assert_eq!(verdict(&operation(json!({})), &limit(false)), "compatible");
    let body =
        |required| operation(json!({"requestBody": with(content(&json!({})), "required", json!(required))}));
    assert_eq!(both_ways(&body(false), &body(true)), BREAKS_ONE_WAY);
}

#[test]
fn another_style_breaks_a_list_but_not_a_scalar() {
    let ids = |kind: &str, explode: bool| {
        parameter(json!({"name": "ids", "in": "query", "explode": explode, "schema": {"type": kind}}))
    };
    assert_eq!(verdict(&ids("array", true), &ids("array", false)), "breaking");
    assert_eq!(verdict(&ids("string", true), &ids("string", false)), "compatible");
}

#[test]
fn renamed_path_variable_is_the_same_operation() {
    let pet = |name: &str| {
        let parameters = json!([{"name": name, "in": "path", "required": true}]);
        document(json!({format!("/pets/{{{name}}}"): {"get": {"parameters": parameters}}}))
    };
    assert_eq!(
        changes(&pet("id"), &pet("petId")),
        ["compatible | GET /pets/{petId} | path parameter petId | was named `id`"]
    );
}

#[test]
fn lost_success_media_type_or_header_breaks() {
    let answers = |responses: Value| operation(json!({"responses": responses}));
    assert_eq!(
        both_ways(&answers(json!({"200": {}, "201": {}})), &answers(json!({"200": {}}))),
        ["breaking", "unclassified"]
    );
    assert_eq!(verdict(&answers(json!({"200": {}, "404": {}})), &answers(json!({"200": {}}))), "compatible");
    let next = answers(json!({"200": {"headers": {"X-Next": {}}}}));
    assert_eq!(both_ways(&next, &answers(json!({"200": {}}))), BREAKS_ONE_WAY);
    let takes = |content: Value| operation(json!({"requestBody": {"content": content}}));
    assert_eq!(both_ways(&takes(json!({"image/*": {}})), &takes(json!({"image/png": {}}))), BREAKS_ONE_WAY);
}

#[test]
fn stricter_security_breaks() {
    let schemes =
        json!({"key": {"type": "apiKey", "in": "header", "name": "Key"}, "oauth": {"type": "oauth2"}});
    let secured = |it: Value| {
        with(operation(json!({"security": it})), "components", json!({"securitySchemes": schemes}))
    };
    for (loose, strict) in [
        (json!([]), json!([{"key": []}])),
        (json!([{"key": []}, {}]), json!([{"key": []}])),
        (json!([{"key": []}, {"oauth": []}]), json!([{"oauth": []}])),
        (json!([{"key": []}]), json!([{"key": [], "oauth": []}])),
        (json!([{"oauth": ["read"]}]), json!([{"oauth": ["read", "write"]}])),
    ] {
        assert_eq!(both_ways(&secured(loose.clone()), &secured(strict)), BREAKS_ONE_WAY, "{loose}");
    }
    let mut moved = secured(json!([{"key": []}]));
    moved["components"]["securitySchemes"]["key"]["in"] = json!("query");
    assert_eq!(verdict(&secured(json!([{"key": []}])), &moved), "breaking");
    moved["paths"] = secured(json!([]))["paths"].take();
    assert_eq!(verdict(&secured(json!([])), &moved), "compatible");
}

#[test]
fn direction_is_reversed_in_webhooks_and_callbacks() {
    let item = |values: &Value| json!({"post": {"requestBody": content(&json!({"enum": values}))}});
    let webhook = |values| with(document(json!({})), "webhooks", json!({"born": item(values)}));
    let callback = |values| operation(json!({"callbacks": {"born": {"{$request.body#/url}": item(values)}}}));
    let (few, many) = (json!(["a"]), json!(["a", "b"]));
    assert_eq!(both_ways(&webhook(&few), &webhook(&many)), BREAKS_ONE_WAY);
    assert_eq!(both_ways(&callback(&few), &callback(&many)), BREAKS_ONE_WAY);
}

#[test]
fn moved_base_path_breaks() {
    let at = |url: &str| with(operation(json!({})), "servers", json!([{"url": url}]));
    assert_eq!(verdict(&at("https://example.com/v1"), &at("https://example.com/v2")), "breaking");
    assert_eq!(verdict(&at("https://example.com/v1"), &at("https://example.org/v1")), "unclassified");
}

#[test]
fn prose_and_extensions_are_reported_as_compatible() {
    let old = operation(json!({"summary": "Adds", "responses": {"x-note": 1}}));
    let new = operation(json!({"summary": "Creates", "deprecated": true, "responses": {"x-note": 2}}));
    assert_eq!(
        changes(&old, &new),
        [
            "compatible | POST /pets | responses | `x-note` changed",
            "compatible | POST /pets |  | `summary` changed",
            "compatible | POST /pets |  | `deprecated` was added",
        ]
    );
}

fn query(name: &str, schema: Value) -> Value {
    parameter(json!({"name": name, "in": "query", "schema": schema}))
}

#[test]
fn parameter_that_clients_go_on_sending_in_vain_is_reported() {
    let old = query("page_size", json!({"type": "integer"}));
    let first = |new: Value| {
        changes(&old, &new).swap_remove(0).replace("POST /pets | query parameter page_size | ", "")
    };
    assert_eq!(first(query("pageSize", json!({}))), "breaking | is now the query parameter `pageSize`");
    assert_eq!(
        first(parameter(json!({"name": "Page-Size", "in": "header"}))),
        "breaking | is now the header parameter `Page-Size`"
    );
    assert_eq!(
        first(query("limit", json!({"type": "integer"}))),
        "unclassified | was removed, and seems to be named `limit` now"
    );
    assert_eq!(first(query("cursor", json!({"type": "string"}))), "unclassified | was removed");
}

#[test]
fn parameters_are_compared_as_the_text_that_is_sent() {
    let (text, number) = (json!({"type": "string"}), json!({"type": "integer"}));
    let list = |items: &Value| json!({"type": "array", "items": items});
    for (old, new, expected) in [
        (text.clone(), list(&text), "compatible"),
        (number.clone(), list(&number), "compatible"),
        (number.clone(), list(&text), "compatible"),
        (json!({"enum": ["a"]}), list(&json!({"enum": ["a", "b"]})), "compatible"),
        (text.clone(), list(&number), "breaking"),
        (text.clone(), list(&json!({"maxLength": 3})), "breaking"),
        (text.clone(), with(list(&text), "minItems", json!(2)), "breaking"),
        (list(&text), text.clone(), "breaking"),
        (number.clone(), text.clone(), "compatible"),
        (json!({"enum": ["1", "2"]}), number.clone(), "compatible"),
        (json!({"type": ["string", "null"]}), text.clone(), "compatible"),
        (number.clone(), json!({"type": "string", "format": "uuid"}), "breaking"),
        (text.clone(), number.clone(), "breaking"),
    ] {
        assert_eq!(verdict(&query("id", old.clone()), &query("id", new.clone())), expected, "{old} to {new}");
    }
    assert_eq!(verdict(&super::taking(&text), &super::taking(&list(&text))), "breaking");
}

#[test]
fn credentials_that_are_optional_are_reported_as_they_come_and_go() {
    let schemes = json!({"securitySchemes": {"key": {"type": "apiKey", "in": "header", "name": "Key"}}});
    let secured = |it: Value| with(operation(json!({"security": it})), "components", schemes.clone());
    let (open, optional) = (secured(json!([])), secured(json!([{}, {"key": []}])));
    assert_eq!(
        changes(&open, &optional),
        ["compatible | POST /pets | security | a request with `key` now has its credentials checked"]
    );
    assert_eq!(
        changes(&optional, &open),
        ["unclassified | POST /pets | security | a request with `key` now counts as one without credentials"]
    );
    assert_eq!(verdict(&open, &secured(json!([{}]))), "same");
}

#[test]
fn error_that_is_left_to_the_default_is_compared_with_that() {
    let answers = |responses: Value| operation(json!({"responses": responses}));
    let (text, number) = (content(&json!({"type": "string"})), content(&json!({"type": "integer"})));
    let old = answers(json!({"404": text, "default": number}));
    assert_eq!(verdict(&old, &answers(json!({"default": number}))), "breaking");
}

#[test]
fn removed_request_body_breaks() {
    assert_eq!(both_ways(&super::taking(&json!({})), &operation(json!({}))), BREAKS_ONE_WAY);
}

#[test]
fn fields_of_a_form_are_text_too() {
    let form = |field: Value| {
        let content = json!({"application/x-www-form-urlencoded": {"schema": {"properties": {"id": field}}}});
        operation(json!({"requestBody": {"content": content}}))
    };
    assert_eq!(
        both_ways(&form(json!({"type": "string"})), &form(json!({"type": "integer"}))),
        BREAKS_ONE_WAY
    );
}
