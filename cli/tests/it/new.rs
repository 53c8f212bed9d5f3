//! The crate that `specus new` writes. `.ci/install-check` builds and runs one.

use std::path::Path;
use std::process::Command;

use crate::support::{Folder, HEAD, Run, SMALL};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[test]
fn a_document_of_one_file_is_copied_into_the_crate() {
    let folder = Folder::with(&[("specs/pets.yml", SMALL)]);
    folder.run("new shop --spec specs/pets.yml").succeeds().says("Created shop");
    assert_eq!(folder.read("shop/openapi.yaml"), SMALL);
    assert!(folder.read("shop/Cargo.toml").contains("\"openapi.yaml\"\nout = \"src/api\"\nedition = 2\n"));
    assert!(folder.read("shop/Cargo.toml").contains("features = [\"docs-page\", \"telemetry\"]"));
    assert_eq!(folder.read("shop/.gitignore"), "/target\n");
}

#[test]
fn the_code_and_its_lock_are_those_that_gen_writes() {
    let folder = Folder::with(&[
        ("one.yaml", &format!("\u{feff}{}", SMALL.replace('\n', "\r\n"))),
        ("specs/api.yaml", &format!("{SMALL}components: {{schemas: {{Id: {{$ref: id.yaml}}}}}}")),
        ("specs/id.yaml", "type: integer"),
    ]);
    let cases =
        ["one.yaml", "specs/api.yaml --mock", "one.yaml --no-server", "one.yaml --client --no-server"];
    for (index, arguments) in cases.into_iter().enumerate() {
        folder.run(&format!("new shop{index} --spec {arguments}")).succeeds();
        assert!(folder.read(&format!("shop{index}/build.rs")).contains("specus_build::refresh"));
        let within = folder.path(&format!("shop{index}/src"));
        Run::of(folder.command("gen --check").current_dir(within)).succeeds().says("Unchanged");
    }
    assert!(folder.read("shop1/specus.lock").ends_with(" ../specs/id.yaml\n"));
}

#[test]
fn gen_renews_the_lock_unless_a_flag_changes_the_code() {
    let folder = Folder::with(&[("api.yaml", SMALL)]);
    folder.run("new shop --spec api.yaml").succeeds();
    let run = |arguments| Run::of(folder.command(arguments).current_dir(folder.path("shop")));
    let first = folder.read("shop/specus.lock");
    folder.write("shop/openapi.yaml", format!("# A comment changes no code.\n{SMALL}"));
    run("gen --check").fails_with("specus.lock` is out of date");
    run("gen --out other.rs").succeeds();
    assert_eq!(folder.read("shop/specus.lock"), first);
    run("gen").succeeds();
    let second = folder.read("shop/specus.lock");
    assert_ne!(second, first);

    std::fs::remove_file(folder.path("shop/specus.lock")).unwrap();
    run("gen").succeeds();
    assert!(!folder.path("shop/specus.lock").exists());
    run("gen --lock").succeeds();
    assert_eq!(folder.read("shop/specus.lock"), second);
}

#[test]
fn build_script_puts_the_generator_into_the_build() {
    let folder = Folder::with(&[("api.yaml", SMALL)]);
    folder.run("new shop --spec api.yaml --build-script").succeeds();
    assert!(folder.read("shop/build.rs").contains("specus_cli::build()"));
    assert!(folder.read("shop/Cargo.toml").contains("cli\", default-features = false"));
    assert!(folder.read("shop/src/lib.rs").contains("include_api!"));
    assert!(!folder.path("shop/src/api").exists() && !folder.path("shop/specus.lock").exists());
}

#[test]
fn a_document_with_a_table_gets_the_store() {
    let table = "{x-table: {}, type: object, required: [id], properties: {id: {type: integer}}}";
    let folder = Folder::with(&[("api.yaml", &format!("{SMALL}components: {{schemas: {{Pet: {table}}}}}"))]);
    for (name, flag, has_store) in [("server", "", true), ("types", " --no-server", false)] {
        folder.run(&format!("new {name} --spec api.yaml{flag}")).succeeds();
        assert_eq!(folder.read(&format!("{name}/Cargo.toml")).contains("\nspecus-store = { path"), has_store);
    }
}

#[test]
fn a_library_does_not_hide_a_module_behind_its_own() {
    let folder = Folder::with(&[("api.yaml", &SMALL.replace("pets", "generated"))]);
    folder.run("new shop --spec api.yaml --no-server").succeeds();
    assert!(folder.read("shop/src/lib.rs").ends_with("mod generated_code;\n\npub use generated_code::*;\n"));
}

#[test]
fn several_files_stay_where_they_are_and_options_reach_the_manifest() {
    let folder = Folder::with(&[
        ("specs/api.yaml", &format!("{SMALL}components: {{schemas: {{Id: {{$ref: 'urn:shop:id'}}}}}}")),
        ("specs/id.yaml", "type: integer"),
    ]);
    folder
        .run("new shop --spec specs/api.yaml --map urn:shop:id=specs/id.yaml --only pets --mock")
        .succeeds();
    Run::of(folder.command("check").current_dir(folder.path("shop")))
        .succeeds()
        .says("api.yaml: 1 operation");
    assert!(folder.read("shop/Cargo.toml").contains("features = [\"docs-page\", \"mock\", \"telemetry\"]"));
}

#[test]
fn standard_input_is_saved_with_what_it_refers_to() {
    let text = format!("{HEAD}components: {{schemas: {{Id: {{$ref: id.yaml}}}}}}");
    let folder = Folder::with(&[("api.yaml", &text), ("id.yaml", "type: integer")]);
    let input = std::fs::File::open(folder.path("api.yaml")).unwrap();
    Run::of(folder.command("new shop --spec -").stdin(input)).succeeds();
    assert_eq!(folder.load("shop/openapi.yaml"), folder.load("api.yaml"));
}

#[test]
fn the_crate_may_grow_around_its_document() {
    let folder = Folder::with(&[("shop/docs/api.yaml", SMALL), ("shop/.gitignore", "mine\n")]);
    folder.run("new shop --spec shop/docs/api.yaml").succeeds();
    assert!(folder.read("shop/Cargo.toml").contains("document = \"docs/api.yaml\""));
    assert_eq!(folder.read("shop/.gitignore"), "mine\n");
}

#[test]
fn nothing_is_written_where_a_file_is_in_the_way_or_the_document_is_bad() {
    let folder =
        Folder::with(&[("api.yaml", SMALL), ("bad.yaml", "openapi: ["), ("shop/build.rs", "// Mine.")]);
    folder.run("new shop --spec api.yaml").fails_with("build.rs` exists already");
    folder.run("new other --spec bad.yaml").fails_with("invalid YAML");
    assert_eq!(folder.list(""), ["api.yaml", "bad.yaml", "shop"]);
    assert_eq!(folder.list("shop"), ["build.rs"]);
    assert_eq!(folder.read("shop/build.rs"), "// Mine.");
}

#[test]
fn a_document_with_its_own_error_body_gets_a_hint_on_refusals() {
    let cases = [
        ("4XX", "application/json", true),
        ("400", "application/json", true),
        ("400", "application/problem+json", false),
        ("409", "application/json", false),
    ];
    for (status, media_type, hinted) in cases {
        let response =
            format!("{{description: No., content: {{{media_type}: {{schema: {{type: object}}}}}}}}");
        let paths = format!("paths: {{/pets: {{get: {{responses: {{'{status}': {response}}}}}}}}}");
        let document = format!("openapi: 3.1.0\ninfo: {{title: Pets, version: '1'}}\n{paths}");
        let folder = Folder::with(&[("api.yaml", &document)]);
        folder.run("new shop --spec api.yaml").succeeds();
        assert_eq!(folder.read("shop/src/lib.rs").contains("format_rejections"), hinted, "{paths}");
    }
}

#[test]
fn the_package_gets_a_name_that_cargo_takes() {
    let folder = Folder::with(&[("api.yaml", SMALL)]);
    let names = [
        ("pet_shop2", "pet_shop2"),
        ("Pet Shop", "pet-shop"),
        ("2024", "server-2024"),
        ("specus", "specus-server"),
        ("type", "type-server"),
        ("店", "server"),
    ];
    for (dir, name) in names {
        Run::of(folder.command("new --spec api.yaml").arg(dir)).succeeds();
        assert!(folder.read(&format!("{dir}/Cargo.toml")).contains(&format!("name = \"{name}\"\n")), "{dir}");
    }
}

#[test]
fn a_crate_within_a_workspace_stands_apart_from_it() {
    let folder = Folder::with(&[("api.yaml", SMALL), ("Cargo.toml", "[workspace]\n")]);
    folder.run("new shop --spec api.yaml").succeeds();
    assert!(folder.read("shop/Cargo.toml").ends_with("\n[workspace]\n"));
}

#[test]
fn runtime_says_where_the_crates_are() {
    let folder =
        Folder::with(&[("api.yaml", SMALL), ("clone/cli/Cargo.toml", ""), ("clone/runtime/Cargo.toml", "")]);
    let cases = [
        ("clone", "clone/runtime\", features"),
        ("clone/runtime", "clone/cli/build\" }"),
        ("https://example.com/specus.git#1a2b", r#"git = "https://example.com/specus.git", rev = "1a2b""#),
        ("git@example.com:us/specus.git", r#"git = "ssh://git@example.com/us/specus.git""#),
    ];
    for (index, (runtime, expected)) in cases.into_iter().enumerate() {
        folder.run(&format!("new shop{index} --spec api.yaml --runtime {runtime}")).succeeds();
        let manifest = folder.read(&format!("shop{index}/Cargo.toml"));
        assert!(manifest.contains(expected), "{manifest}");
    }
}

#[test]
fn by_default_the_crates_come_from_where_the_command_did() {
    // A link, because a copy could still be open for writing in another test's child when it is run.
    let root = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let command = root.path().join("bin/specus").with_extension(std::env::consts::EXE_EXTENSION);
    std::fs::create_dir(root.path().join("bin")).unwrap();
    std::fs::hard_link(env!("CARGO_BIN_EXE_specus"), &command).unwrap();
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("runtime");
    let cases = [
        (
            "git+https://example.com/s.git?branch=main#1a2b",
            r#"git = "https://example.com/s.git", rev = "1a2b""#.into(),
        ),
        (
            "registry+https://github.com/rust-lang/crates.io-index",
            format!("specus = {{ version = \"{VERSION}\", f"),
        ),
        (
            "sparse+https://example.com/index/",
            r#"registry-index = "sparse+https://example.com/index/""#.into(),
        ),
        ("path+file:///anywhere", format!("path = {runtime:?}")),
    ];
    for (source, expected) in cases {
        let record = format!(r#"{{"installs": {{"specus-cli {VERSION} ({source})": {{}}}}}}"#);
        std::fs::write(root.path().join(".crates2.json"), record).unwrap();
        let folder = Folder::with(&[("api.yaml", SMALL)]);
        let mut new = Command::new(&command);
        Run::of(new.args(["new", "shop", "--spec", "api.yaml"]).current_dir(folder.path(""))).succeeds();
        assert!(folder.read("shop/Cargo.toml").contains(&expected), "{}", folder.read("shop/Cargo.toml"));
    }
}
