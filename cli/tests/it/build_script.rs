//! The generator as `build.rs` calls it.

use std::process::Command;

use specus_cli::Generator;

use crate::support::{Folder, HEAD, Run, SMALL};

/// Set for the copy of this test binary that plays the build script.
const PLAY: &str = "SPECUS_TEST_BUILD_SCRIPT";

#[test]
fn cargo_is_told_the_warnings_and_exactly_the_files_that_were_read() {
    if std::env::var_os(PLAY).is_some() {
        return Generator::new("api.yaml").name("shop").overlay("fix.yaml").generate().unwrap();
    }
    let schemas = "components: {schemas: {A: {$ref: parts/a.yaml}, B: {$ref: ./parts/a.yaml}}}";
    let folder = Folder::with(&[
        ("api.yaml", &format!("{HEAD}{schemas}\n\"x\\ncargo::error=a\": 1\n\"x\\ncargo::error=a\": 2")),
        ("parts/a.yaml", "type: string"),
        ("parts/unused.yaml", "type: string"),
        ("fix.yaml", "{overlay: 1.0.0, actions: [{target: $.info, update: {title: Shop}}]}"),
    ]);
    let mut script = Command::new(std::env::current_exe().unwrap());
    script.args(["cargo_is_told_the_warnings", "--nocapture", "--quiet"]).current_dir(folder.path(""));
    script.env_remove("CARGO_MANIFEST_DIR");
    let stdout = Run::of(script.env(PLAY, "1").env("OUT_DIR", folder.path("out"))).succeeds().stdout;
    let told: Vec<_> = stdout.lines().filter(|line| line.starts_with("cargo:")).collect();
    let expected = [
        "cargo::rerun-if-changed=api.yaml",
        "cargo::rerun-if-changed=fix.yaml",
        "cargo::rerun-if-changed=parts/a.yaml",
        "cargo::warning=api.yaml:5:22: the key `x cargo::error=a` is repeated, and its last value counts \
         (help: remove or rename one of them) [repeated-key]",
    ];
    assert_eq!(told, expected);
    assert_eq!(folder.list("out"), ["shop.rs"]);
}

#[test]
fn an_error_prints_as_its_diagnostic() {
    let folder = Folder::with(&[("api.yaml", "openapi: 4.0.0\n")]);
    let error = Generator::new(folder.path("api.yaml")).out(folder.path("api.rs")).run().unwrap_err();
    let printed = format!("{error:?}");
    assert_eq!(printed, error.to_string());
    assert!(printed.contains("api.yaml:1:10\n") && printed.contains("1 | openapi: 4.0.0\n"), "{printed}");
}

#[test]
fn the_builder_writes_what_the_command_writes() {
    let folder = Folder::with(&[("api.yaml", SMALL)]);
    folder.run("gen api.yaml --out command.rs --mock --only pets --group-by resource --derive Eq").succeeds();
    let generator = Generator::new(folder.path("api.yaml")).out(folder.path("script.rs"));
    let generator = generator.mock(true).only("pets").group_by(specus_cli::GroupBy::Resource).derive("Eq");
    assert!(generator.clone().check(true).run().is_err());
    assert!(generator.run().unwrap().changed);
    assert!(!generator.run().unwrap().changed);
    assert_eq!(folder.read("script.rs"), folder.read("command.rs"));
}

#[test]
fn an_openapiv3_document_gives_the_code_of_its_text() {
    let document: openapiv3::OpenAPI = serde_yaml::from_str(&SMALL.replace("3.1.0", "3.0.3")).unwrap();
    let folder = Folder::with(&[("api.json", &serde_json::to_string(&document).unwrap())]);
    folder.run("gen api.json --out text.rs").succeeds();
    let generated = Generator::from_openapi(&document).unwrap().out(folder.path("typed.rs")).run().unwrap();
    assert!(generated.inputs.is_empty());
    assert_eq!(folder.read("typed.rs"), folder.read("text.rs"));
}

#[test]
fn options_that_are_pasted_into_the_code_must_be_rust() {
    let folder = Folder::with(&[("api.yaml", SMALL)]);
    let generator = Generator::new(folder.path("api.yaml")).out(folder.path("api.rs"));
    let error = generator.replace_type("Pet", "u8; fn a() {}").derive("Eq)]").run().unwrap_err().to_string();
    assert!(error.contains("is not a Rust type") && error.contains("is not the path of a derive"), "{error}");
}
