use serde_json::json;

use super::{document, giving, run, taking};

fn text_of(old: &serde_json::Value, new: &serde_json::Value, options: &[&str]) -> (String, Option<i32>) {
    let output = run(&[("old.yaml", &old.to_string()), ("new.yaml", &new.to_string())], options);
    (String::from_utf8(output.stdout).unwrap(), output.status.code())
}

#[test]
fn text_gives_each_change_its_operation_and_place() {
    let old = giving(&json!({"type": "object", "properties": {"owner": {"properties": {"name": {}}}}}));
    let new = giving(&json!({"type": "object", "properties": {"age": {}, "owner": {"properties": {}}}}));
    let expected = "\
POST /pets
  breaking      response 200 > application/json > owner.name: was removed
  compatible    response 200 > application/json > age: was added

1 breaking, 0 unclassified, 1 compatible
";
    assert_eq!(text_of(&old, &new, &[]), (expected.to_owned(), Some(1)));
    assert_eq!(text_of(&old, &old, &["--fail-on", "any"]), ("No changes.\n".to_owned(), Some(0)));
}

#[test]
fn milder_changes_fail_only_on_request() {
    let old = taking(&json!({"type": "string", "pattern": "^a"}));
    let unclassified = taking(&json!({"type": "string", "pattern": "^b"}));
    let compatible = taking(&json!({"type": "string"}));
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
