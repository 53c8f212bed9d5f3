//! `specus diff`.

mod command;
mod operations;
mod schemas;
mod spelling;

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

/// Each change as `effect | operation | place | message`.
fn changes(old: &Value, new: &Value) -> Vec<String> {
    let output =
        run(&[("old.yaml", &old.to_string()), ("new.yaml", &new.to_string())], &["--format", "json"]);
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    assert_eq!(output.status.code(), Some(i32::from(report["breaking"] != 0)));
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
