//! `--no-server` gives only the types. `.ci/wasm` builds a crate of them.

use specus_cli::Generator;

use crate::support::{Folder, HEAD, SMALL, fixtures};

/// The bakery's code, whose document has security, a webhook and a discriminator.
fn bakery(options: &str) -> String {
    let text = std::fs::read_to_string(fixtures("documents/bakery-3.1.yaml")).unwrap();
    let folder = Folder::with(&[("api.yaml", &text)]);
    folder.run(&format!("gen api.yaml --out api.rs {options}")).succeeds();
    folder.read("api.rs")
}

fn types_of(paths_and_components: &str) -> String {
    let folder = Folder::with(&[("api.yaml", &format!("{HEAD}{paths_and_components}"))]);
    folder.run("gen api.yaml --out api.rs --no-server").succeeds();
    folder.read("api.rs")
}

#[test]
fn the_types_are_those_of_the_server() {
    let items = |code: String| {
        let is_kept = |line: &&str| {
            line.starts_with("pub ") && !line.starts_with("pub fn") && !line.starts_with("pub trait")
        };
        let lines = code.lines().map(str::trim).take_while(|line| *line != "mod export_notes {");
        Vec::from_iter(lines.filter(is_kept).map(str::to_owned))
    };
    let types = items(bakery("--no-server"));
    assert!(types.contains(&"pub enum ListOrdersResponse {".to_owned()), "{types:?}");
    assert_eq!(types, items(bakery("")));
}

#[test]
fn nothing_of_a_server_is_left() {
    let (server, types) = (bakery(""), bakery("--no-server"));
    for word in ["pub trait", "pub fn", "Request", "Routes", "Caller", "SECURITY", "CONTROLLER", "\"paths\""]
    {
        assert!(server.contains(word) && !types.contains(word), "{word}");
    }
}

#[test]
fn an_input_has_the_route_and_the_comment_of_its_operation() {
    let code = types_of("paths: {/pets: {get: {summary: Lists pets.}}}");
    assert!(code.contains("/// The input of `GET /pets`.\n    ///\n    /// Lists pets.\n"), "{code}");
}

#[test]
fn the_notes_keep_what_schemas_refer_to_and_no_more() {
    let code = types_of(
        "components:
  schemas:
    Pet: {properties: {age: {$ref: '#/components/parameters/Age/schema'}}}
    Animal: {$ref: '#/components/schemas/Pet'}
  parameters:
    Age: {name: age, in: query, schema: {type: integer}}
    Unused: {name: unused, in: query}",
    );
    assert!(code.contains(r##""components": {"schemas":{"Animal":{"$ref":"#/components/schemas/Pet"}},"parameters":{"Age":{"name":"age""##), "{code}");
    assert!(!code.contains("Unused"), "{code}");
}

#[test]
fn an_entity_is_a_plain_model() {
    let code = types_of(
        "components: {schemas: {Pet: {x-table: {}, type: object, properties: {id: {type: integer}}}}}",
    );
    assert!(code.contains("pub struct Pet") && !code.contains("specus_store"), "{code}");
}

#[test]
fn there_is_no_mock_without_a_server() {
    let folder = Folder::with(&[("api.yaml", SMALL)]);
    for command in ["gen api.yaml --out api.rs", "new shop --spec api.yaml"] {
        let run = folder.run(&format!("{command} --no-server --mock"));
        assert_eq!(run.says("'--no-server' cannot be used with '--mock'").status, 2);
    }
    let generator = Generator::new(folder.path("api.yaml")).out(folder.path("api.rs")).server(false);
    assert!(generator.mock(true).run().unwrap_err().to_string().contains("the mock is a server"));
    assert_eq!(folder.list(""), ["api.yaml"]);
}

#[test]
fn new_makes_a_library_on_the_core() {
    let folder =
        Folder::with(&[("api.yaml", SMALL), ("clone/cli/Cargo.toml", ""), ("clone/runtime/Cargo.toml", "")]);
    let cases = [
        ("clone", "clone/runtime/core\" }\n"),
        ("https://example.com/s.git", "git = \"https://example.com/s.git\" }\n"),
    ];
    for (index, (runtime, source)) in cases.into_iter().enumerate() {
        let run = folder.run(&format!("new shop{index} --spec api.yaml --no-server --runtime {runtime}"));
        run.succeeds().says("the types of 2 operations");
        let manifest = folder.read(&format!("shop{index}/Cargo.toml"));
        assert!(
            manifest.contains("specus = { package = \"specus-core\", ") && manifest.contains(source),
            "{manifest}"
        );
        assert!(!manifest.contains("tokio"), "{manifest}");
    }
    assert_eq!(folder.list("shop0/src"), ["generated", "lib.rs"]);
    assert!(folder.read("shop0/src/lib.rs").starts_with("//! The types of Test.\n"));
    assert!(folder.read("shop0/Cargo.toml").contains("server = false"));
}
