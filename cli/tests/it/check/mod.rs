//! `specus check`: the mistakes that it finds, its rules, and its formats.

mod formats;
mod mistakes;
mod rules;

use serde_json::Value;

use crate::support::Folder;

/// What `check` finds, with these arguments.
fn findings(folder: &Folder, arguments: &str) -> Vec<Value> {
    let run = folder.run(&format!("check --format json {arguments}"));
    let report: Value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{}", run.stderr));
    report["findings"].as_array().unwrap().clone()
}

/// The same, each as `FILE:LINE RULE`.
fn places(folder: &Folder, arguments: &str) -> Vec<String> {
    let place = |it: &Value| format!("{}:{} {}", it["file"], it["line"], it["rule"]).replace('"', "");
    findings(folder, arguments).iter().map(place).collect()
}
