//! In which runs a rule speaks, how it is allowed, and how it is summed up.

use specus_cli::Generator;

use super::places;
use crate::support::{Folder, HEAD};

const OPEN: &str = "paths:\n  /a:\n    get: {securty: [{key: []}]}\n";
const UNBOUNDED: &str = "components:\n  schemas:\n    A: {type: string, maxLenght: 3, example: 1}\n";

fn folder(body: &str) -> Folder {
    Folder::with(&[("api.yaml", &format!("{HEAD}{body}"))])
}

#[test]
fn lost_security_or_a_lost_operation_stops_edition_2() {
    for body in [OPEN, "paths:\n  /a:\n    delte: {}\n"] {
        let folder = folder(body);
        folder.run("gen api.yaml --out api.rs --edition 2").fails_with("did you mean");
        let generator = Generator::new(folder.path("api.yaml")).out(folder.path("api.rs"));
        assert!(generator.edition(2).run().unwrap_err().to_string().contains("did you mean"));
        assert!(!folder.path("api.rs").exists());
        folder.run("check api.yaml --edition 2").fails_with("error: ");
    }
}

#[test]
fn a_strict_build_of_edition_1_passes_as_before_and_is_told_of_lost_security() {
    let folder = folder(&format!("{OPEN}{UNBOUNDED}"));
    let run = folder.run("gen api.yaml --out api.rs --strict").succeeds().says("warning: `securty`");
    assert!(!run.stderr.contains("maxLenght"));
    folder.run("check api.yaml").succeeds().says("(3 warnings)");
    folder.run("check api.yaml --strict").fails_with("with 3 errors");
}

#[test]
fn edition_2_warns_as_it_generates_and_leaves_examples_to_check() {
    let folder = folder(UNBOUNDED);
    folder.run("gen api.yaml --out api.rs --edition 2").succeeds().says("maxLenght").says("(1 warning)");
    folder.run("gen api.yaml --out api.rs --edition 2 --strict").fails_with("maxLenght");
}

#[test]
fn examples_are_held_to_the_formats_of_the_edition() {
    let folder = folder("components: {schemas: {A: {type: string, format: email, example: nobody}}}\n");
    folder.run("check api.yaml --strict").succeeds();
    folder.run("check api.yaml --strict --edition 2").fails_with("must be an email address");
}

#[test]
fn an_example_of_a_closed_subclass_is_judged_as_its_edition_serves_it() {
    let folder = folder(
        "components:\n  schemas:
    Base: {properties: {a: {}}, additionalProperties: false}
    Heir:
      allOf: [{$ref: '#/components/schemas/Base'}]
      properties: {b: {}}
      additionalProperties: false
      examples:
        - {a: 1, b: 2}
        - {a: 1, c: 3}\n",
    );
    let examples = |edition| {
        let found = places(&folder, &format!("api.yaml --edition {edition}"));
        Vec::from_iter(found.into_iter().filter(|it| it.ends_with("invalid-example")))
    };
    assert_eq!((examples(1).len(), examples(2)), (2, vec!["api.yaml:12 invalid-example".to_owned()]));
}

#[test]
fn a_rule_is_allowed_by_a_flag_a_setting_or_the_builder() {
    let folder = folder(&format!("{OPEN}{UNBOUNDED}"));
    assert_eq!(
        places(&folder, "api.yaml --allow ignored-security,invalid-example"),
        ["api.yaml:8 misspelt-keyword"]
    );
    let generator = Generator::new(folder.path("api.yaml")).out(folder.path("api.rs")).edition(2);
    assert_eq!(generator.allow("ignored-security").run().unwrap().warnings.len(), 1);

    folder.write("Cargo.toml", "[package.metadata.specus]\nallow = ['misspelt-keyword']\n");
    assert_eq!(places(&folder, "api.yaml --allow invalid-example"), ["api.yaml:5 ignored-security"]);
    folder.run("check api.yaml --allow invalid-exmaple").fails_with("did you mean `invalid-example`?");
    folder.run("check api.yaml --allow broken-reference").fails_with("no rule that can be allowed");
    folder.write("Cargo.toml", "[package.metadata.specus]\nallow = ['mispelt-keyword']\n");
    folder.run("check api.yaml").says("Cargo.toml:2:10").says("did you mean `misspelt-keyword`?");
}

#[test]
fn a_rule_is_allowed_in_an_object_and_below_it() {
    let folder = folder(
        "components:\n  schemas:
    A: {x-specus-allow: [misspelt-keyword], items: {maxLenght: 3}, example: [1], type: string}
    B: {maxLenght: 3}\n",
    );
    let left =
        ["api.yaml:6 misspelt-keyword", "api.yaml:5 inapplicable-keyword", "api.yaml:5 invalid-example"];
    assert_eq!(places(&folder, "api.yaml"), left);

    folder.write(
        "api.yaml",
        format!("{HEAD}components: {{schemas: {{A: {{x-specus-allow: unknown-type, type: text}}}}}}"),
    );
    folder.run("gen api.yaml --out api.rs --strict").succeeds();
}

#[test]
fn every_file_is_checked_and_the_root_allows_for_all() {
    let document = format!("{HEAD}paths:\n  /a: {{$ref: a.yaml}}\n");
    let item = "get:\n  securty: []\n  parameters:\n    - $ref: parts.json#/Limit\n";
    let parts = "{\"Limit\": {\"name\": \"n\", \"in\": \"query\",\n\"schema\": {\"maximun\": 3}}}";
    let folder = Folder::with(&[("api.yaml", &document), ("a.yaml", item), ("parts.json", parts)]);
    assert_eq!(places(&folder, "api.yaml"), ["a.yaml:2 ignored-security", "parts.json:2 misspelt-keyword"]);
    folder.write("api.yaml", format!("{document}x-specus-allow: [misspelt-keyword]\n"));
    assert_eq!(places(&folder, "api.yaml"), ["a.yaml:2 ignored-security"]);
}

#[test]
fn a_broken_reference_hides_no_other_mistake_and_makes_none_up() {
    let paths =
        "paths:\n  /a/{id}:\n    get: {securty: [], parameters: [{$ref: '#/components/parameters/Id'}]}\n";
    let folder = folder(&format!("{paths}{UNBOUNDED}    B: {{type: text}}\n    C: {{$ref: 'c.yaml#/C'}}\n"));
    folder.write("c.yaml", "C: {items: {$ref: '#/components/schemas/Lost'}}");
    let mut found = places(&folder, "api.yaml");
    found.sort();
    let expected = [
        "api.yaml:5 broken-reference",
        "api.yaml:5 ignored-security",
        "api.yaml:8 invalid-example",
        "api.yaml:8 misspelt-keyword",
        "api.yaml:9 unknown-type",
        "c.yaml:1 broken-reference",
    ];
    assert_eq!(found, expected);
    folder.run("check api.yaml").fails_with("with 2 errors");
}

#[test]
fn what_only_leaves_out_is_not_reported() {
    let folder = folder(&format!("{OPEN}  /b:\n    get: {{operationId: b, sumary: B}}\n{UNBOUNDED}"));
    assert_eq!(places(&folder, "api.yaml --only b --edition 2"), ["api.yaml:7 unknown-field"]);
}

#[test]
fn a_fault_in_hundreds_of_places_shows_once_and_hides_no_other() {
    let many: String = (0..300).map(|index| format!("    S{index}: {{nulable: true}}\n")).collect();
    let folder = folder(&format!("components:\n  schemas:\n{many}    Last: {{maxLenght: 3}}\n"));
    let run = folder.run("check api.yaml").succeeds().says("and 299 more places").says("`maxLenght`");
    assert_eq!(run.says("the rule is `misspelt-keyword`").stderr.matches("warning:").count(), 2);
    assert_eq!(folder.run("check api.yaml --all").stderr.matches("warning:").count(), 301);
}

#[test]
fn names_and_data_are_not_taken_for_fields() {
    let body = "paths:
  /security:
    x-delte: {}
    get: {x-securty: [], responses: {'200': {content: {application/json: {example: {securty: [], delte: {}}}}}}}
components:
  schemas:
    maxLenght:
      properties: {securty: {type: array}, required: {type: boolean}, type: {}, requried: true}
      default: {maxLenght: 1}
";
    assert_eq!(places(&folder(body), "api.yaml --edition 2"), [""; 0]);
}
