//! A document's schemas give the verdicts of the server that is generated from it.

use specus_common::Json;
use specus_core::model::{Direction, Validator, Verdict};

/// The verdict on each value by the component `A`, as `valid`, `unknown`, or the fault with its pointer.
fn verdicts(version: &str, schemas: &str, direction: Direction, values: &[&str]) -> Vec<String> {
    let text = format!(r#"{{"openapi": "{version}", "components": {{"schemas": {schemas}}}}}"#);
    let root = Json::parse(&text.replace('@', "#/components/schemas/")).unwrap();
    let (mut validator, schema) =
        (Validator::new(&root, direction), root.pointer("/components/schemas/A").unwrap());
    let verdict = |value: &&str| match validator.validate(schema, &Json::parse(value).unwrap()) {
        Verdict::Valid => "valid".to_owned(),
        Verdict::Invalid(fault) => format!("{} {}", fault.place(), fault.detail).trim().to_owned(),
        Verdict::Unknown => "unknown".to_owned(),
    };
    values.iter().map(verdict).collect()
}

#[test]
fn formats_are_those_of_the_types() {
    let schemas = r#"{"A": {"properties": {"n": {"format": "int32"}, "d": {"format": "date"}}}}"#;
    let values = [r#"{"n": 7, "d": "2024-02-29"}"#, r#"{"n": 2147483648}"#, r#"{"d": "2023-02-29"}"#];
    assert_eq!(
        verdicts("3.1.0", schemas, Direction::Any, &values),
        ["valid", "/n must be at most 2147483647", "/d must be a date, such as 2024-01-31"]
    );
}

#[test]
fn each_version_has_its_own_dialect() {
    let schemas = r#"{"A": {"type": "integer", "nullable": true, "minimum": 1, "exclusiveMinimum": true}}"#;
    let of = |version| verdicts(version, schemas, Direction::Any, &["null", "1", "2"]);
    assert_eq!(of("3.0.3").iter().map(|it| it == "valid").collect::<Vec<_>>(), [true, false, true]);
    assert_ne!(of("3.1.0")[0], "valid");

    let beside = r#"{"A": {"$ref": "@B", "maxLength": 1}, "B": {"type": "string"}}"#;
    assert_eq!(verdicts("3.0.3", beside, Direction::Any, &[r#""ab""#]), ["valid"]);
    assert_eq!(verdicts("3.1.0", beside, Direction::Any, &[r#""ab""#]), ["must have at most 1 character"]);
}

#[test]
fn a_property_is_not_required_where_it_is_never_sent() {
    let schemas = r#"{"A": {"allOf": [{"$ref": "@B"}, {"required": ["id"]}]},
        "B": {"properties": {"id": {"readOnly": true}}}}"#;
    assert_eq!(verdicts("3.1.0", schemas, Direction::Request, &["{}"]), ["valid"]);
    assert_eq!(verdicts("3.1.0", schemas, Direction::Response, &["{}"]), ["must have `id`"]);
}

#[test]
fn a_discriminator_picks_among_members_that_overlap() {
    let schemas = r#"{"A": {"oneOf": [{"$ref": "@Cat"}, {"$ref": "@Dog"}],
            "discriminator": {"propertyName": "kind", "mapping": {"cat": "Cat"}}},
        "Cat": {"allOf": [{"$ref": "@A"}], "properties": {"lives": {"maximum": 9}}}, "Dog": {"type": "object"}}"#;
    let values =
        [r#"{"kind": "cat"}"#, r#"{"kind": "cat", "lives": 10}"#, r#"{"kind": "Dog"}"#, r#"{"kind": "x"}"#];
    assert_eq!(
        verdicts("3.1.0", schemas, Direction::Any, &values),
        ["valid", "/lives must be at most 9", "valid", r#"/kind must be one of "cat", "Dog""#]
    );
}

#[test]
fn a_parent_picks_among_those_that_extend_it() {
    let schemas = r#"{"A": {"type": "object", "discriminator": {"propertyName": "kind"}},
        "Cat": {"allOf": [{"$ref": "@A"}, {"required": ["lives"]}]}}"#;
    let values = [r#"{"kind": "Cat"}"#, r#"{"kind": "Cat", "lives": 9}"#, r#"{"kind": "Fish"}"#];
    assert_eq!(verdicts("3.0.3", schemas, Direction::Any, &values), ["must have `lives`", "valid", "valid"]);
}

#[test]
fn what_cannot_be_told_is_not_guessed() {
    for schema in [r#"{"pattern": "["}"#, r#"{"not": {"$ref": "@Lost"}}"#, r#"{"allOf": [{"$ref": "@A"}]}"#] {
        let schemas = format!(r#"{{"A": {schema}}}"#);
        assert_eq!(verdicts("3.1.0", &schemas, Direction::Any, &[r#""a""#]), ["unknown"], "{schema}");
    }
}
