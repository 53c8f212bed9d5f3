//! `specus diff`.

mod accepted;
mod code;
mod command;
mod formats;
mod mutation;
mod operations;
mod revisions;
mod schemas;
mod spelling;
mod witnesses;

use std::process::{Command, Output};

use serde_json::{Value, json};

/// Runs the command on `old.yaml` and `new.yaml`, which are among these files.
fn run(files: &[(&str, &str)], options: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_specus"));
    command.current_dir(&folder).args(["diff", "old.yaml", "new.yaml"]).args(options).output().unwrap()
}

/// What the command prints for two documents, and its exit status.
fn text_of(old: &Value, new: &Value, options: &[&str]) -> (String, Option<i32>) {
    let output = run(&[("old.yaml", &old.to_string()), ("new.yaml", &new.to_string())], options);
    assert!(!output.stdout.is_empty(), "{output:?}");
    (String::from_utf8(output.stdout).unwrap(), output.status.code())
}

fn report(old: &Value, new: &Value, options: &[&str]) -> Value {
    let (text, status) = text_of(old, new, &[options, &["--format", "json"]].concat());
    let report: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(status, Some(i32::from(report["breaking"] != 0)));
    report
}

/// Each change as `effect | operation | place | message`.
fn changes(old: &Value, new: &Value) -> Vec<String> {
    let report = report(old, new, &["--code", "ignore"]);
    let line = |change: &Value| {
        ["effect", "operation", "place", "message"].map(|key| change[key].as_str().unwrap_or("-")).join(" | ")
    };
    report["changes"].as_array().unwrap().iter().map(line).collect()
}

/// The worst effect among the changes.
fn verdict(old: &Value, new: &Value) -> &'static str {
    let changes = changes(old, new);
    let occurs = |effect: &&str| changes.iter().any(|change| change.starts_with(*effect));
    ["breaking", "unclassified", "compatible"].into_iter().find(occurs).unwrap_or("same")
}

fn document(paths: Value) -> Value {
    json!({"openapi": "3.1.0", "info": {"title": "Pets", "version": "1"}, "paths": paths})
}

/// A document whose one operation, `POST /pets`, has these fields.
fn operation(fields: Value) -> Value {
    document(json!({"/pets": {"post": fields}}))
}

fn content(schema: &Value) -> Value {
    json!({"description": "A body", "content": {"application/json": {"schema": schema}}})
}

fn parameter(parameter: Value) -> Value {
    operation(json!({"parameters": [parameter]}))
}

/// A document in which two operations take a `Pet` and three give one.
fn shop(pet: Value) -> Value {
    let body = content(&json!({"$ref": "#/components/schemas/Pet"}));
    let (giving, both) =
        (json!({"responses": {"200": body}}), json!({"requestBody": body, "responses": {"200": body}}));
    let paths = json!({"/pet": {"get": giving, "put": both}, "/pets": {"post": both}});
    with(document(paths), "components", json!({"schemas": {"Pet": pet}}))
}

fn pet(longest: u32) -> Value {
    json!({"type": "object", "properties": {"name": {"type": "string", "maxLength": longest}}})
}

fn taking(schema: &Value) -> Value {
    operation(json!({"requestBody": content(schema)}))
}

fn giving(schema: &Value) -> Value {
    operation(json!({"responses": {"200": content(schema)}}))
}

fn with(mut document: Value, key: &str, value: Value) -> Value {
    document[key] = value;
    document
}
