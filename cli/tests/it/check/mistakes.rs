//! Each document in `tests/mistakes` is correct, and has beside it edits that each make one mistake in it.

use serde_json::Value;

use super::findings;
use crate::support::{Folder, fixtures, yaml};

/// How many lines from its edit a mistake may be reported.
const SLACK: u64 = 3;

fn catches_every_edit_of(name: &str) {
    let read =
        |suffix| std::fs::read_to_string(fixtures("mistakes").join(format!("{name}.{suffix}"))).unwrap();
    let (clean, edits) = (read("yaml"), yaml(&read("edits.yaml")));
    let folder = Folder::with(&[("api.yaml", &clean)]);
    assert_eq!(findings(&folder, "api.yaml --edition 2"), [Value::Null; 0]);

    let missed = |edit: &Value| {
        let (old, new) = (edit["old"].as_str().unwrap(), edit["new"].as_str().unwrap());
        assert_eq!(clean.matches(old).count(), 1, "{old}");
        folder.write("api.yaml", clean.replace(old, new));
        let first = clean[..clean.find(old).unwrap()].matches('\n').count() as u64 + 1;
        let lines = first.saturating_sub(SLACK)..=first + new.matches('\n').count() as u64 + SLACK;
        let found = findings(&folder, "api.yaml");
        let is_of_rule = |it: &Value| edit["rule"].is_null() || it["rule"] == edit["rule"];
        let names = |word: &Value| {
            found.iter().any(|it| {
                let said = format!("{} {}", it["message"], it["details"]);
                let is_near = edit["anywhere"] == true || lines.contains(&it["line"].as_u64().unwrap());
                is_near && is_of_rule(it) && said.contains(word.as_str().unwrap())
            })
        };
        let words =
            edit["mentions"].as_array().map_or(std::slice::from_ref(&edit["mentions"]), Vec::as_slice);
        let is_alone = edit["also"] == true || found.iter().all(is_of_rule);
        (!words.iter().all(names) || !is_alone).then(|| format!("{edit}\n  gives {}", Value::from(found)))
    };
    let missed: Vec<String> = edits.as_array().unwrap().iter().filter_map(missed).collect();
    assert!(missed.is_empty(), "{}", missed.join("\n\n"));
}

#[test]
fn mistakes_in_swagger_2_0() {
    catches_every_edit_of("swagger");
}

#[test]
fn mistakes_in_openapi_3_0() {
    catches_every_edit_of("shop");
}

#[test]
fn mistakes_in_openapi_3_1() {
    catches_every_edit_of("library");
}

#[test]
fn mistakes_in_openapi_3_2() {
    catches_every_edit_of("streams");
}
