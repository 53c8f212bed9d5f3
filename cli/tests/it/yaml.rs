//! YAML 1.2 where it differs from 1.1, and that nothing else depends on which parser reads a file.

use serde_json::{Value, json};

use crate::support::{Folder, HEAD, Run, fixtures, specus};

/// A line that only the parser of YAML 1.2 takes.
const NEW: &str = "x-new: &only.new 1\n";

fn check(text: &str) -> Run {
    Folder::with(&[("api.yaml", &format!("{HEAD}{text}"))]).run("check api.yaml --print")
}

#[track_caller]
fn assert_read_as(cases: &[(&str, Value)]) {
    for (text, expected) in cases {
        assert_eq!(&check(text).document()["x-a"], expected, "{text:?}");
    }
}

#[test]
fn what_only_yaml_1_2_allows_is_read() {
    assert_read_as(&[
        ("x-a: |\n  \tcode\n  more\n", json!("\tcode\nmore\n")),
        ("x-a: >-\n  \t\n  text\n", json!("\t\ntext")),
        ("x-a: one\u{2028}two", json!("one\u{2028}two")),
        ("x-a: |\n  one\u{85}two\u{2029}three\n", json!("one\u{85}two\u{2029}three\n")),
        (r#"x-a: "\ud83d\ude00""#, json!("😀")),
        ("x-b: &a.b 1\nx-c: &größe/2 2\nx-a: [*a.b, *größe/2]", json!([1, 2])),
        ("x-a:\n-\tone\n- \ttwo", json!(["one", "two"])),
        ("x-a: {one\n  : 1, two:, three:}", json!({"one": 1, "two": null, "three": null})),
        ("x-a: [::1, :a]", json!(["::1", ":a"])),
        ("x-a: ! 12", json!("12")),
    ]);
    let folder = Folder::with(&[("api.yaml", &format!("%RESERVED for later\n---\n{HEAD}"))]);
    assert_eq!(folder.load("api.yaml")["openapi"], "3.1.0");
}

#[test]
fn what_yaml_1_1_would_read_otherwise_is_read_as_1_2() {
    assert_read_as(&[
        ("x-a: 'one\u{85}two'", json!("one\u{85}two")),
        ("x-a: \"one \u{2028} two\"", json!("one \u{2028} two")),
        ("x-a: one\u{2029}", json!("one\u{2029}")),
        ("x-a: 1 # Was:\u{2028}x-a: 2", json!(1)),
        ("x-a: [?page, a]", json!(["?page", "a"])),
        ("x-a: {?page: 1}", json!({"?page": 1})),
        ("x-a: &ns:name text", json!("text")),
    ]);
}

#[test]
fn what_only_yaml_1_1_allows_is_still_read() {
    assert_read_as(&[("x-b: [&key one, '?', ' :b']\nx-a: {*key: 1}", json!({"one": 1}))]);
}

#[test]
fn a_comma_may_follow_a_tag_at_once() {
    for tag in ["!!str", "!<tag:yaml.org,2002:str>"] {
        // A repeated anchor has the text scanned beforehand, and a fault has it scanned afterwards.
        let text = format!("x-a: [&a 1, {tag}, 'b!,', &a 2, *a]\n");
        assert_read_as(&[(&text, json!([1, "", "b!,", 2, 2]))]);
        let run = check(&format!("{text}x-b: 1\nx-b: 2\n"));
        assert!(run.stderr.contains("x-b: 2") && !run.stderr.contains("panicked"), "{}", run.stderr);
    }
}

#[test]
fn overlays_referenced_files_and_flow_documents_are_yaml_1_2_too() {
    let folder = Folder::with(&[
        ("api.yaml", "{openapi: &v.1 3.1.0, components: {schemas: {Id: {$ref: id.yaml}}}}"),
        ("id.yaml", "description: |\n  \tTabbed\n"),
        ("fix.yaml", "overlay: 1.0.0\nactions: [{target: $, update: {x-a: \"\\ud83d\\ude00\"}}]"),
    ]);
    let document = folder.load("api.yaml --overlay fix.yaml");
    assert_eq!(document["components"]["schemas"]["Id"]["description"], "\tTabbed\n");
    assert_eq!(document["x-a"], "😀");
}

#[test]
fn values_and_warnings_do_not_depend_on_the_parser() {
    let digits = "0 7 007 00 1_000 0x1F 0x 0x+1 0x-1 0X1 0o17 0o8 0b11 1.5 01.5 1. .5 . 1e3 1E-3 1e999 e3 .inf .Inf \
        .nan .NAN inf nan 1:30 18446744073709551616 170141183460469231731687303715884105728 \
        999999999999999999999999999999999999999999 ~ null Null nULL true TRUE tRUE on 2024-01-02 é1";
    let signed = |word| ["", "-", "+", "+-", "-+"].map(|sign| format!("- {sign}{word}\n"));
    let scalars: String = digits.split(' ').flat_map(signed).collect();
    let text = format!(
        "x-scalars:\n{scalars}- '1'\n-\n- &empty
x-tags: [!!str 1, !!int '2', !!float 3, !!float 007, !!bool 'true', !!null ~, !!binary AA==, !!set {{a}}, !!str ]
x-keys: {{200: a, 1.10: b, true: c, ~: d, &key named: e, ? : f}}
x-a: &a {{p: 1, q: 1, p: 2}}
x-b: &b {{q: 2, r: 2, *key : 3}}
x-merged: {{s: 3, <<: [*a, *b], p: 3, s: 4}}
x-not-merged: {{<<: 1}}
x-latest: [&c 1, *c, &c [2, &c 3], *c]
"
    );
    let (old, new) = (check(&format!("{text}x-new: 1\n")).succeeds(), check(&format!("{text}{NEW}")));
    assert_eq!((&new.stdout, &new.stderr), (&old.stdout, &old.stderr));
    new.says("the key `s` is repeated");
}

#[test]
fn diagnostics_point_at_the_same_places() {
    let bad = fixtures("bad");
    for name in ["sloppy-operations", "sloppy-schemas", "sloppy-swagger", "reference-loop"] {
        let file = format!("{name}.yaml");
        let expected = Run::of(specus(&bad).args(["check", &file])).stderr;
        assert!(expected.contains(&format!("{file}:")), "{expected}");
        let text = std::fs::read_to_string(bad.join(&file)).unwrap();
        assert_eq!(Folder::with(&[(&file, &(text + NEW))]).run(&format!("check {file}")).stderr, expected);
    }
    let text = "x-é: \"\u{2028}\\ud83d\\ude00\"\ncomponents: {schemas: {É: {$ref: '#/no'}}}";
    check(text).fails_with("api.yaml:4:34");
}

#[test]
fn the_real_mistake_is_named_and_not_the_yaml_1_2_before_it() {
    let cases = [
        ("x-a: b: c", "quote any value that holds `: `", "4:7"),
        ("x-a:\n\tb: c", "indent with spaces", "5:"),
        ("x-a: *nowhere", "unknown anchor", "4:6"),
        ("x-a: 'open", "unclosed quote", "4:6"),
        ("x-a: [open", "close the bracket", "4:6"),
        ("x-a: !include a.yaml", "the tag `!include` has no meaning", "4:6"),
        ("x-a: !!int one", "the tag says that this is an integer", "4:6"),
        ("x-a: {[b]: c}", "a key must be text", "4:7"),
        (r#"x-a: "\ud83d alone""#, "surrogate", "4:"),
        ("x-a: '\u{1}'", "control character", "4:7"),
        ("x-a:\n\u{a0}\u{a0}b: c", "no-break space", "5:1"),
        ("---\nx-a: 1", "more than one YAML document", "4:1"),
    ];
    for (text, message, place) in cases {
        check(&format!("{NEW}{text}")).fails_with(message).says(&format!("api.yaml:{place}"));
    }
}

#[test]
fn limits_do_not_depend_on_the_parser() {
    let flow = |depth: usize| format!("{NEW}x-a: {}{}", "[".repeat(depth - 1), "]".repeat(depth - 1));
    let block = |depth: usize| format!("{NEW}x-a:\n  {}a", "- ".repeat(depth - 1));
    let aliased = |depth: usize| format!("{NEW}x-b: &b [[a]]\nx-a:\n  {}*b", "- ".repeat(depth - 3));
    for nested in [&flow as &dyn Fn(usize) -> String, &block, &aliased] {
        check(&nested(128)).succeeds();
        for depth in [129, 200_000] {
            check(&nested(depth)).fails_with("more than 128 levels deep");
        }
    }
    check(&format!("{NEW}x-a: &a [*a]")).fails_with("more than 128 levels deep");

    let level = |index: usize| format!("x-{0}: &a{0} [{1}]\n", index + 1, format!("*a{index}, ").repeat(9));
    let levels: String = (0..20).map(level).collect();
    let long = format!("x-text: &text {}\nx-copies: [{}]", "a".repeat(100_000), "*text, ".repeat(5000));
    for text in [format!("x-0: &a0 [a]\n{levels}"), long] {
        check(&format!("{NEW}{text}")).fails_with("expand without bound");
    }
}
