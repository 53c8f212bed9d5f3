use serde_json::json;

use super::{document, giving, pet, report, run, shop, taking, text_of, with};

#[test]
fn text_gives_each_change_its_operation_and_place() {
    let old = giving(&json!({"type": "object", "properties": {"owner": {"properties": {"name": {}}}}}));
    let new = giving(&json!({"type": "object", "properties": {"age": {}, "owner": {"properties": {}}}}));
    let expected = "\
POST /pets
  breaking      response 200 > application/json > owner.name: was removed [property-removed]
  compatible    response 200 > application/json > age: was added [property-added]

1 breaking, 0 unclassified, 1 compatible
";
    assert_eq!(text_of(&old, &new, &["--code", "ignore"]), (expected.to_owned(), Some(1)));
    assert_eq!(text_of(&old, &old, &["--fail-on", "any"]), ("No changes.\n".to_owned(), Some(0)));
}

#[test]
fn milder_changes_fail_only_on_request() {
    let old = taking(&json!({"type": "string", "pattern": "^a", "default": "a"}));
    let unclassified = taking(&json!({"type": "string", "pattern": "^a", "default": "ab"}));
    let compatible = taking(&json!({"type": "string", "default": "a"}));
    let statuses =
        |new| ["breaking", "unclassified", "any"].map(|it| text_of(&old, new, &["--fail-on", it]).1.unwrap());
    assert_eq!(statuses(&unclassified), [0, 1, 1]);
    assert_eq!(statuses(&compatible), [0, 0, 1]);
}

#[test]
fn faults_of_both_documents_are_reported_in_one_run() {
    let output = run(&[("old.yaml", "openapi: [")], &[]);
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert!(errors.contains("old.yaml") && errors.contains("new.yaml"), "{errors}");
}

#[test]
fn unknown_format_is_a_wrong_call() {
    assert_eq!(run(&[], &["--format", "xml"]).status.code(), Some(2));
}

#[test]
fn name_in_a_document_cannot_steer_the_terminal() {
    let (text, _) = text_of(&document(json!({"/a\u{1b}[2J\nb": {"get": {}}})), &document(json!({})), &[]);
    assert!(text.starts_with("GET /a\\u{1b}[2J\\nb\n"), "{text}");
}

#[test]
fn change_to_a_shared_schema_shows_once_with_the_operations_that_it_reaches() {
    let expected = r#"schemas/Pet
  breaking      name: `maxLength` changed from 9 to 3 [bound-changed]
                the old document allows this, and the new one refuses it:
                  PUT /pet
                  Content-Type: application/json
                  {"name":"string"}
  reaches 2 operations: PUT /pet, POST /pets
  compatible    name: `maxLength` changed from 9 to 3 [bound-changed]
  reaches 3 operations: GET /pet, PUT /pet, POST /pets

1 breaking, 0 unclassified, 1 compatible
"#;
    assert_eq!(text_of(&shop(pet(9)), &shop(pet(3)), &[]).0, expected);

    let report = report(&shop(pet(9)), &shop(pet(3)), &[]);
    assert_eq!((&report["breaking"], report["changes"].as_array().unwrap().len()), (&json!(2), 5));
    let shared = report["shared"].as_array().unwrap().iter().find(|it| it["effect"] == "breaking").unwrap();
    assert_eq!((&shared["component"], &shared["place"]), (&json!("schemas/Pet"), &json!("name")));
    assert_eq!(shared["operations"], json!(["PUT /pet", "POST /pets"]));
}

#[test]
fn base_schema_shared_parameter_and_security_of_the_document_show_once_too() {
    let api = |longest: u32, security: serde_json::Value| {
        let operation = |name: &str| {
            let schema = json!({"allOf": [{"$ref": "#/components/schemas/Pet"}, {"properties": {name: {}}}]});
            json!({"post": {"parameters": [{"$ref": "#/components/parameters/tag"}], "requestBody": super::content(&schema)}})
        };
        let components = json!({
            "schemas": {"Pet": pet(longest)},
            "parameters": {"tag": {"name": "tag", "in": "query", "required": longest < 9}},
            "securitySchemes": {"key": {"type": "apiKey", "in": "header", "name": "Key"}},
        });
        let paths = json!({"/cats": operation("lives"), "/dogs": operation("bark")});
        with(with(document(paths), "components", components), "security", security)
    };
    let (text, _) = text_of(&api(9, json!([])), &api(3, json!([{"key": []}])), &["--code", "ignore"]);
    let headings = Vec::from_iter(text.lines().filter(|line| !line.is_empty() && !line.starts_with(' ')));
    assert_eq!(
        headings,
        ["The document", "parameters/tag", "schemas/Pet", "3 breaking, 0 unclassified, 0 compatible"]
    );
    assert_eq!(text.matches("reaches 2 operations: POST /cats, POST /dogs").count(), 3, "{text}");
}

#[test]
fn reference_to_another_schema_is_no_change_of_that_schema() {
    let mut old = shop(pet(9));
    old["components"]["schemas"]["Puppy"] = pet(3);
    let new = serde_json::from_str(&old.to_string().replace("schemas/Pet", "schemas/Puppy")).unwrap();
    let report = report(&old, &new, &[]);
    assert_eq!((&report["breaking"], &report["shared"]), (&json!(2), &json!([])));
}

#[test]
fn overlays_apply_to_both_documents_or_to_one() {
    let overlay =
        |action: &str| format!("overlay: 1.0.0\ninfo: {{title: A, version: '1'}}\nactions: [{action}]");
    let (old, new) = (shop(pet(9)).to_string(), shop(pet(3)).to_string());
    let lenient = overlay("{target: $.components.schemas.Pet.properties.name, update: {maxLength: 20}}");
    let files = [("old.yaml", &*old), ("new.yaml", &new), ("lenient.yaml", &lenient)];
    let message = |flag| {
        let report: serde_json::Value =
            serde_json::from_slice(&run(&files, &[flag, "lenient.yaml", "--format", "json"]).stdout).unwrap();
        report["changes"][0]["message"].clone()
    };
    assert_eq!(message("--overlay"), json!(null));
    assert_eq!(message("--old-overlay"), "`maxLength` changed from 20 to 3");
    assert_eq!(message("--new-overlay"), "`maxLength` changed from 9 to 20");
}

#[test]
fn reference_that_a_shared_schema_now_has_is_a_change_of_that_one() {
    let api = |toy: &str| {
        let mut api = shop(json!({"properties": {"toy": {"$ref": format!("#/components/schemas/{toy}")}}}));
        api["components"]["schemas"]["Ball"] = pet(9);
        api["components"]["schemas"]["Bone"] = pet(3);
        api
    };
    let shared = &report(&api("Ball"), &api("Bone"), &[])["shared"];
    let places = Vec::from_iter(shared.as_array().unwrap().iter().map(|it| [&it["component"], &it["place"]]));
    assert_eq!(places, [["schemas/Pet", "toy.name"]; 2]);
}
