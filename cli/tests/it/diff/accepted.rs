//! `--accept`.

use serde_json::Value;

use super::{pet, shop};
use crate::support::{Folder, Run};

fn folder() -> Folder {
    let [old, new, newer] = [9, 3, 2].map(|longest| shop(pet(longest)).to_string());
    Folder::with(&[("old.json", &old), ("new.json", &new), ("newer.json", &newer)])
}

fn accepting(entries: &str, options: &str) -> Run {
    let folder = folder();
    folder.write("known.yaml", entries);
    folder.run(format!("diff old.json new.json --accept known.yaml {options}").trim())
}

#[test]
fn accepted_change_is_listed_with_its_reason_and_fails_nothing() {
    let entry = "- {rule: bound-changed, component: schemas/Pet, place: name, reason: No name is longer}";
    let run = accepting(entry, "--fail-on any").succeeds();
    assert!(
        run.stdout.contains("  accepted      name: ") && run.stdout.contains("No name is longer"),
        "{run:?}"
    );
    let report: Value = serde_json::from_str(&accepting(entry, "--format json").stdout).unwrap();
    assert_eq!(
        (&report["breaking"], &report["accepted"][0]["reason"]),
        (&0.into(), &"No name is longer".into())
    );
}

#[test]
fn entry_accepts_only_what_all_its_keys_describe() {
    let run = accepting("- {rule: bound-changed, operation: PUT /pet}", "");
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains("reaches 1 operation: POST /pets\n"), "{run:?}");
    let run = accepting("- {rule: bound-changed, place: age}", "")
        .says("entry 1 of `known.yaml` (bound-changed) matches no change");
    assert_eq!(run.status, 1);
}

#[test]
fn written_file_accepts_these_changes_and_no_later_ones() {
    let folder = folder();
    folder.write("known.yaml", folder.run("diff old.json new.json --format accept").stdout);
    assert_eq!(folder.run("diff old.json new.json --accept known.yaml").succeeds().stderr, "");
    assert_eq!(folder.run("diff old.json newer.json --accept known.yaml").status, 1);
}

#[test]
fn mistaken_entry_is_an_error_at_its_place() {
    accepting("- rule: bound-chnaged\n- rule: type-changed\n  operaton: GET /pet\n- place: name\n", "")
        .fails_with("there is no rule `bound-chnaged`")
        .says("did you mean `bound-changed`?")
        .says("known.yaml:3:")
        .says("did you mean `operation`?")
        .says("must have a `rule`");
    accepting("rule: bound-changed", "").fails_with("must be a list");
}

#[test]
fn guide_lists_just_the_rules_that_an_entry_can_name() {
    let names = |text: &str, quote: char| {
        let is_name =
            |it: &&str| it.contains('-') && it.chars().all(|it| it.is_ascii_lowercase() || it == '-');
        text.split(quote).filter(is_name).map(str::to_owned).collect::<std::collections::BTreeSet<_>>()
    };
    let guide = include_str!("../../../../docs/reference/diff.md").split_once("\n## Rules").unwrap().1;
    assert_eq!(names(guide, '`'), names(include_str!("../../../src/diff/rule.rs"), '"'));
}
