//! What `check` writes for programs and for pull requests.

use serde_json::{Value, json};

use crate::support::{Folder, HEAD, yaml};

/// The key would end an annotation, mention a user, and make a link and an image.
const KEY: &str = r#""a\n::error::b%0A` @all [c](d) <img> ""#;

fn written(format: &str, key: &str) -> String {
    let folder = Folder::with(&[("my,api.yaml", &format!("{HEAD}paths: {{}}\n{key}: 1\n"))]);
    let run = folder.run(&format!("check ./my,api.yaml --format {format}")).succeeds();
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    run.stdout
}

#[test]
fn json_has_each_finding_with_its_place() {
    let expected = "{errors: 0, warnings: 1, findings: [{rule: unknown-field, level: warning,
        message: '`tgas` is no field of the document, so it is ignored', details: ['help: did you mean `tags`?'],
        file: './my,api.yaml', line: 4, column: 1, pointer: /tgas}]}";
    assert_eq!(serde_json::from_str::<Value>(&written("json", "tgas")).unwrap(), yaml(expected));
}

#[test]
fn a_document_that_cannot_be_read_is_a_finding_too() {
    let run =
        Folder::with(&[("api.yaml", "a: [\n")]).run("check api.yaml --format json").fails_with("1 error");
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((&report["errors"], &report["findings"][0]["rule"]), (&json!(1), &json!("unusable-input")));
}

#[test]
fn an_annotation_is_one_line() {
    assert_eq!(
        written("github", "tgas"),
        "::warning file=my%2Capi.yaml,line=4,col=1,title=unknown-field::\
         `tgas` is no field of the document, so it is ignored%0Ahelp: did you mean `tags`?\n"
    );
    let hostile = written("github", KEY);
    assert_eq!(hostile.lines().count(), 1);
    assert!(hostile.contains("b%250A"), "{hostile}");
}

#[test]
fn markdown_has_no_markup_from_the_document() {
    use pulldown_cmark::{Event, Parser, Tag};

    assert!(written("markdown", "tgas").contains("- `my,api.yaml:4:1`: `tgas` is no field of the document"));
    let hostile = written("markdown", KEY);
    for event in Parser::new(&hostile) {
        match event {
            Event::Start(Tag::Link { .. } | Tag::Image { .. }) => panic!("{hostile}"),
            Event::Html(html) | Event::InlineHtml(html) => assert_eq!(&*html, "<!---->", "{hostile}"),
            Event::Text(text) => assert!(!text.contains("@all"), "{hostile}"),
            _ => {}
        }
    }
}

#[test]
fn sarif_has_the_rule_and_the_region() {
    let log: Value = serde_json::from_str(&written("sarif", "tgas")).unwrap();
    let run = &log["runs"][0];
    let rule =
        "{id: unknown-field, shortDescription: {text: The standard defines no such key in that object.}}";
    assert_eq!((&log["version"], &run["tool"]["driver"]["rules"][0]), (&json!("2.1.0"), &yaml(rule)));
    let place = "{artifactLocation: {uri: my%2Capi.yaml}, region: {startLine: 4, startColumn: 1}}";
    assert_eq!(run["results"][0]["locations"][0]["physicalLocation"], yaml(place));
}
