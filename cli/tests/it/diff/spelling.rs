//! What is only spelled differently is no change.

use serde_json::json;

use super::{changes, document, giving, run, taking, with};

const NONE: [&str; 0] = [];

#[test]
fn schemas_of_3_0_and_3_1_compare_by_meaning() {
    for (old, new) in [
        (json!({"type": "string", "nullable": true}), json!({"type": ["string", "null"]})),
        (
            json!({"type": "string", "nullable": true}),
            json!({"anyOf": [{"type": "string"}, {"type": "null"}]}),
        ),
        (json!({"minimum": 0, "exclusiveMinimum": true}), json!({"exclusiveMinimum": 0})),
        (json!({"type": "integer", "minimum": 1}), json!({"type": "integer", "exclusiveMinimum": 0})),
        (json!({"enum": ["a"]}), json!({"const": "a"})),
        (json!({"enum": ["a", "b"]}), json!({"oneOf": [{"const": "b"}, {"const": "a"}]})),
        (json!({"example": 1}), json!({"examples": [1]})),
        (json!({"type": "string", "format": "byte"}), json!({"type": "string", "contentEncoding": "base64"})),
        (
            json!({"allOf": [{"properties": {"a": {}}}, {"properties": {"b": {}}, "required": ["a"]}]}),
            json!({"type": "object", "properties": {"b": {}, "a": {}}, "required": ["a"]}),
        ),
    ] {
        for at in [taking, giving] {
            assert_eq!(
                changes(&with(at(&old), "openapi", json!("3.0.3")), &at(&new)),
                NONE,
                "{old} and {new}"
            );
        }
    }
}

#[test]
fn inherited_and_own_say_the_same() {
    let (trace, security) = (json!([{"name": "trace", "in": "query"}]), json!([{"key": []}]));
    let inherited = document(json!({"/pets": {"parameters": trace, "get": {}}}));
    let own = document(json!({"/pets": {"get": {"parameters": trace, "security": security}}}));
    assert_eq!(changes(&with(inherited, "security", security), &own), NONE);
}

#[test]
fn swagger_equals_its_translation_in_several_files() {
    let old = r##"
swagger: "2.0"
info: {title: Pets, version: "1"}
produces: [application/json]
paths:
  /pets:
    get:
      parameters: [{name: ids, in: query, type: array, items: {type: integer}, collectionFormat: pipes}]
      responses:
        200: {description: A pet, schema: {$ref: "#/definitions/Pet"}}
definitions:
  Pet: {type: object, properties: {name: {type: string, x-nullable: true}}}
"##;
    let new = r#"
openapi: 3.1.0
info: {title: Pets, version: "1"}
paths:
  /pets:
    get:
      parameters: [{name: ids, in: query, style: pipeDelimited, schema: {type: array, items: {type: integer}}}]
      responses:
        200: {description: A pet, content: {application/json: {schema: {$ref: animal.yaml}}}}
"#;
    let animal = "{type: object, properties: {name: {type: [string, 'null']}}}";
    let output = run(&[("old.yaml", old), ("new.yaml", new), ("animal.yaml", animal)], &["--code", "ignore"]);
    assert_eq!(String::from_utf8(output.stdout).unwrap(), "No changes.\n");
}
