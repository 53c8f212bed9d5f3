//! Files as people save them.

use serde_json::json;

use crate::support::{Folder, HEAD, Run, keys, yaml};

const CLEAN: &str = "openapi: 3.0.0
info:
  title: Café – 5 €
  version: '1'
  description: |
    One.
    Two.
paths: {}
";

#[test]
fn encodings_and_line_ends_give_the_same_document() {
    let marked = format!("\u{feff}{CLEAN}");
    let utf_16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let variants: [(&str, Vec<u8>); 9] = [
        ("byte-order mark", marked.clone().into()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("no last line end", CLEAN.trim_end().into()),
        ("UTF-16LE", utf_16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf_16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf_16(CLEAN, u16::to_le_bytes)),
        ("UTF-32", marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect()),
        ("document markers", format!("%YAML 1.2\n---\n{CLEAN}...\n---\n").into()),
    ];
    let folder = Folder::with(&[]);
    for (name, bytes) in variants {
        folder.write("api.yaml", bytes);
        assert_eq!(folder.load("api.yaml --strict"), yaml(CLEAN), "{name}");
    }
}

#[test]
fn windows_1252_is_read_with_a_warning_at_the_first_guess() {
    let folder = Folder::with(&[]);
    folder.write("api.yaml", encoding_rs::WINDOWS_1252.encode(CLEAN).0);
    let run = folder.run("check api.yaml --print").says("read as Windows-1252").says("api.yaml:3:13");
    assert_eq!(run.document(), yaml(CLEAN));
}

#[test]
fn a_stray_byte_in_utf_8_is_refused_and_not_guessed_at() {
    let folder = Folder::with(&[]);
    folder.write("api.yaml", [CLEAN.as_bytes(), b"x-a: \xe9\n"].concat());
    folder.run("check api.yaml").fails_with("not valid in the encoding").says("api.yaml:9:6");
}

#[test]
fn the_content_decides_the_syntax() {
    let json = serde_json::to_string_pretty(&yaml(CLEAN)).unwrap().replace("  ", "\t");
    let folder = Folder::with(&[("json.yaml", &json), ("yaml.json", CLEAN), ("plain", CLEAN)]);
    for name in ["json.yaml", "yaml.json", "plain"] {
        assert_eq!(folder.load(name), yaml(CLEAN), "{name}");
    }
}

#[test]
fn a_trailing_comma_is_read_with_a_warning() {
    let folder = Folder::with(&[("api.json", r#"{"openapi": "3.0.0", "x-list": [1, 2,], "paths": {}}"#)]);
    assert_eq!(folder.run("check api.json --print").says("no comma").document()["x-list"], json!([1, 2]));
}

#[test]
fn a_version_may_be_a_number() {
    for (written, read) in [("openapi: 3.0", "3.0.0"), ("openapi: 3.1", "3.1.0"), ("swagger: 2.0", "3.0.3")] {
        let folder = Folder::with(&[("api.yaml", &CLEAN.replace("openapi: 3.0.0", written))]);
        assert_eq!(folder.load("api.yaml --strict")["openapi"], read);
    }
}

#[test]
fn keys_are_text_and_scalars_are_those_of_yaml_1_2() {
    let text =
        format!("{HEAD}x-keys: {{200: a, 1.10: b, true: c}}\nx-values: [on, no, 2024-01-02, 1_000, ~, 1e3]");
    let document = Folder::with(&[("api.yaml", &text)]).load("api.yaml");
    assert_eq!(keys(&document["x-keys"]), ["1.10", "200", "true"]);
    assert_eq!(document["x-values"], json!(["on", "no", "2024-01-02", "1_000", null, 1000.0]));
}

#[test]
fn integers_beyond_64_bits_keep_every_digit() {
    let json = r#"{"openapi": "3.1.0", "x-least": -92233720368547758081}"#;
    let folder =
        Folder::with(&[("a.yaml", &format!("{HEAD}x-least: -92233720368547758081")), ("a.json", json)]);
    for name in ["a.yaml", "a.json"] {
        assert!(folder.run(&format!("check {name} --print")).stdout.contains(": -92233720368547758081\n"));
    }
}

#[test]
fn merge_keys_yield_to_own_keys_and_to_earlier_merges() {
    let text =
        format!("{HEAD}x-a: &a {{p: 1, q: 1}}\nx-b: &b {{q: 2, r: 2}}\nx-c: {{s: 3, <<: [*a, *b], p: 3}}");
    let document = Folder::with(&[("api.yaml", &text)]).load("api.yaml --strict");
    assert_eq!(document["x-c"], json!({"p": 3, "q": 1, "r": 2, "s": 3}));
}

#[test]
fn an_alias_means_the_latest_anchor_of_its_name() {
    let text = format!("{HEAD}x-list: [&a 1, *a, &a 2, *a, &b 3, *a, *b]");
    assert_eq!(Folder::with(&[("api.yaml", &text)]).load("api.yaml")["x-list"], json!([1, 1, 2, 2, 3, 2, 3]));
}

#[test]
fn standard_input_refers_to_files_in_the_working_directory() {
    let text = format!("{HEAD}components: {{schemas: {{Id: {{$ref: id.yaml}}}}}}");
    let folder = Folder::with(&[("elsewhere/api.yaml", &text), ("id.yaml", "type: integer")]);
    let input = std::fs::File::open(folder.path("elsewhere/api.yaml")).unwrap();
    let document = Run::of(folder.command("check - --print").stdin(input)).document();
    assert_eq!(document["components"]["schemas"], yaml("Id: {type: integer}"));
}

#[test]
fn broken_json_is_refused_with_its_cause_and_column() {
    let cases = [
        (r#""a\qb""#, "invalid escape", 4),
        (r#""\n\u12x4""#, "invalid escape", 8),
        (r#""\ud83d!""#, "unexpected end of hex escape", 8),
        (r#""\ude00""#, "lone leading surrogate", 7),
        ("\"a\tb\"", "control character", 3),
        ("012", "invalid number", 2),
        ("1e999", "number out of range", 1),
        ("trve", "expected ident", 3),
        ("[1 2]", "expected `,` or `]`", 4),
        ("{1: 2}", "key must be a string", 2),
        (r#"{"a" 2}"#, "expected `:`", 6),
    ];
    for (value, cause, column) in cases {
        let folder = Folder::with(&[("api.json", &format!("{{\"openapi\": \"3.1.0\", \"x-a\":\n{value}}}"))]);
        let run = folder.run("check api.json").fails_with(&format!("invalid JSON: {cause}"));
        run.says(&format!("api.json:2:{column}\n"));
    }
}
