use serde_json::{Value, json};

use super::{changes, giving, taking, verdict, with};

fn object(properties: Value, required: &[&str]) -> Value {
    json!({"type": "object", "properties": properties, "required": required})
}

#[test]
fn narrowing_breaks_requests_and_widening_breaks_responses() {
    let (text, number) = (json!({"type": "string"}), json!({"type": "integer"}));
    let tagged = |tag: &str| object(json!({"kind": {"const": tag}}), &["kind"]);
    for (wide, narrow) in [
        (json!({"type": "number"}), number.clone()),
        (json!({"type": ["string", "null"]}), text.clone()),
        (json!({}), text.clone()),
        (json!({"enum": ["a", "b"]}), json!({"const": "a"})),
        (text.clone(), json!({"type": "string", "enum": ["a"]})),
        (json!({"maximum": 10}), json!({"exclusiveMaximum": 10})),
        (json!({"minLength": 1}), json!({"minLength": 2})),
        (json!({"multipleOf": 0.1}), json!({"multipleOf": 0.3})),
        (text.clone(), json!({"type": "string", "pattern": "^a"})),
        (json!({"type": "integer", "format": "int64"}), json!({"type": "integer", "format": "int32"})),
        (json!({"type": "array"}), json!({"type": "array", "uniqueItems": true})),
        (json!({"type": "array"}), json!({"type": "array", "items": text})),
        (json!({"prefixItems": [{}, {}]}), json!({"prefixItems": [{}, number]})),
        (object(json!({"a": text}), &[]), object(json!({"a": text}), &["a"])),
        (json!({"type": "object"}), json!({"type": "object", "additionalProperties": false})),
        (
            json!({"additionalProperties": {"maxLength": 9}}),
            json!({"additionalProperties": {"maxLength": 8}}),
        ),
        (
            json!({"oneOf": [tagged("a"), tagged("b"), tagged("c")]}),
            json!({"oneOf": [tagged("c"), tagged("a")]}),
        ),
        (json!({"anyOf": [tagged("a"), tagged("b")]}), tagged("b")),
        (text.clone(), json!({"type": "string", "not": {"const": "a"}})),
    ] {
        let verdicts =
            [taking, giving].map(|at| [verdict(&at(&wide), &at(&narrow)), verdict(&at(&narrow), &at(&wide))]);
        assert_eq!(verdicts, [["breaking", "compatible"], ["compatible", "breaking"]], "{wide} and {narrow}");
    }
}

#[test]
fn new_request_field_breaks_only_if_it_is_required() {
    let old = taking(&object(json!({}), &[]));
    assert_eq!(verdict(&old, &taking(&object(json!({"a": {}}), &[]))), "compatible");
    assert_eq!(
        changes(&old, &taking(&object(json!({"a": {}}), &["a"]))),
        ["breaking | POST /pets | request body > application/json > a | was added, and is required"]
    );
    assert_eq!(verdict(&old, &taking(&object(json!({"a": {"readOnly": true}}), &["a"]))), "same");
}

#[test]
fn removed_field_breaks_a_response_and_a_closed_request() {
    let (old, new) = (object(json!({"a": {}}), &[]), object(json!({}), &[]));
    assert_eq!(verdict(&giving(&old), &giving(&new)), "breaking");
    assert_eq!(verdict(&giving(&new), &giving(&old)), "compatible");
    assert_eq!(verdict(&taking(&old), &taking(&new)), "unclassified");
    let closed = |schema| taking(&with(schema, "additionalProperties", json!(false)));
    assert_eq!(verdict(&closed(old), &closed(new)), "breaking");
}

#[test]
fn change_that_no_rule_covers_is_reported() {
    for (old, new) in [
        (json!({"pattern": "^(?=a)a"}), json!({"pattern": "^a"})),
        (json!({}), json!({"then": false, "minContains": 2})),
        (json!({"default": 1}), json!({"default": 2})),
        (json!({"xml": {"name": "a"}}), json!({"xml": {"name": "b"}})),
        (json!({}), json!({"someFutureKeyword": 1})),
    ] {
        assert_eq!(verdict(&taking(&old), &taking(&new)), "unclassified", "{old} to {new}");
    }
}

#[test]
fn change_in_a_recursive_schema_is_reported_once() {
    let tree = |longest: u32| {
        let node = json!({"$ref": "#/components/schemas/Node"});
        let schema = object(json!({"name": {"maxLength": longest}, "children": {"items": node}}), &[]);
        with(taking(&node), "components", json!({"schemas": {"Node": schema}}))
    };
    assert_eq!(
        changes(&tree(9), &tree(8)),
        ["breaking | POST /pets | request body > application/json > name | `maxLength` changed from 9 to 8"]
    );
}

#[test]
fn renaming_a_schema_breaks_where_its_name_is_the_tag() {
    let pets = |name: &str| {
        let members = [name, "Dog"].map(|name| json!({"$ref": format!("#/components/schemas/{name}")}));
        let union = json!({"oneOf": members, "discriminator": {"propertyName": "kind"}});
        let schemas =
            json!({name: object(json!({"lives": {}}), &[]), "Dog": object(json!({"bark": {}}), &[])});
        with(taking(&union), "components", json!({"schemas": schemas}))
    };
    assert_eq!(verdict(&pets("Cat"), &pets("Kitten")), "breaking");
}

#[test]
fn change_in_an_unused_schema_is_reported_and_breaks_nothing() {
    let spare =
        |kind: &str| with(taking(&json!({})), "components", json!({"schemas": {"Spare": {"type": kind}}}));
    assert_eq!(
        changes(&spare("string"), &spare("integer")),
        ["compatible | - | unused schema Spare | the type changed from string to integer"]
    );
}

#[test]
fn respelled_property_breaks_a_request() {
    let named = |name: &str| taking(&object(json!({name: {}}), &[]));
    assert_eq!(
        changes(&named("nick_name"), &named("nickName"))[0],
        "breaking | POST /pets | request body > application/json > nick_name | is now named `nickName`"
    );
}

#[test]
fn edit_that_allows_the_same_values_raises_no_alarm() {
    let (text, number) =
        (json!({"type": "string", "maxLength": 9}), json!({"type": "integer", "minimum": 0}));
    let tagged = |tag: &str| object(json!({"kind": {"const": tag}, "name": text}), &["kind"]);
    let bare = |tag: &str| object(json!({"kind": {"const": tag}}), &["kind"]);
    let (cat, dog) = (tagged("cat"), tagged("dog"));
    for (one, other) in [
        (json!({"anyOf": [text, number]}), json!({"anyOf": [text, number, text]})),
        (json!({"anyOf": [cat, dog]}), json!({"anyOf": [dog, cat, cat]})),
        (text.clone(), json!({"anyOf": [text, text]})),
        (text.clone(), json!({"anyOf": [text, {"type": "string", "maxLength": 2}]})),
        (json!({"anyOf": [text, number, cat]}), json!({"anyOf": [{"anyOf": [cat, number]}, text]})),
        (json!({"anyOf": [cat, dog]}), json!({"oneOf": [cat, dog]})),
        (json!({"oneOf": [cat, dog]}), json!({"type": "object", "oneOf": [cat, dog]})),
        (
            json!({"oneOf": [cat, dog]}),
            json!({"properties": {"name": text}, "oneOf": [bare("cat"), bare("dog")]}),
        ),
        (
            json!({"oneOf": [text, number]}),
            json!({"type": ["string", "integer"], "maxLength": 9, "minimum": 0}),
        ),
        (json!({"pattern": "^[0-9]+$"}), json!({"pattern": "^\\d\\d*$"})),
        (json!({"pattern": "^a{3}$"}), json!({"pattern": "^a{3}$", "minLength": 1, "maxLength": 3})),
        (json!({"enum": ["a", "b"]}), json!({"enum": ["a", "b"], "maxLength": 1, "not": {"const": "c"}})),
        (json!({"enum": [1, 2, 3]}), json!({"type": "integer", "minimum": 1, "maximum": 3})),
        (
            json!({"type": "integer", "format": "int32"}),
            json!({"type": "integer", "format": "int32", "maximum": 2147483647}),
        ),
        (json!({"additionalProperties": text}), json!({"patternProperties": {"": text}})),
        (
            json!({"properties": {"a": {}}, "additionalProperties": false}),
            json!({"allOf": [{"properties": {"a": {}}}], "unevaluatedProperties": false}),
        ),
    ] {
        for (old, new) in [(&one, &other), (&other, &one)] {
            for at in [taking, giving] {
                let verdict = verdict(&at(old), &at(new));
                assert!(
                    ["same", "compatible"].contains(&verdict),
                    "{old} to {new}: {:?}",
                    changes(&at(old), &at(new))
                );
            }
        }
    }
}

#[test]
fn new_member_that_no_old_request_can_match_is_compatible() {
    let either = |names: &[&str]| {
        taking(
            &json!({"oneOf": Vec::from_iter(names.iter().map(|name| object(json!({*name: {}}), &[name])))}),
        )
    };
    assert_eq!(verdict(&either(&["card", "iban"]), &either(&["card", "iban", "cash"])), "compatible");
}

#[test]
fn new_property_that_the_old_schema_spoke_of_can_break() {
    for old in [
        json!({"dependentRequired": {"a": ["b"]}}),
        json!({"enum": [{"b": 1}, {}]}),
        json!({"if": {"required": ["b"]}}),
    ] {
        let new = with(old.clone(), "properties", json!({"b": {"type": "string"}}));
        assert_eq!(verdict(&taking(&old), &taking(&new)), "breaking", "{old}");
    }
}

#[test]
fn dynamic_reference_is_followed() {
    let list = |item: Value| {
        let defined = json!({"item": with(item, "$dynamicAnchor", json!("item"))});
        taking(&json!({"type": "array", "items": {"$dynamicRef": "#item"}, "$defs": defined}))
    };
    let (plain, nullable) = (list(json!({"type": "string"})), list(json!({"type": ["string", "null"]})));
    assert_eq!([verdict(&nullable, &plain), verdict(&plain, &nullable)], ["breaking", "compatible"]);
}
