//! `[package.metadata.specus]`.

use crate::support::{Folder, Run, SMALL};

fn package(settings: &str) -> Folder {
    let manifest = format!("[package]\nname = \"shop\"\n\n[package.metadata.specus]\n{settings}\n");
    Folder::with(&[("Cargo.toml", &manifest), ("api.yaml", SMALL), ("src/main.rs", "")])
}

#[test]
fn commands_find_the_settings_from_any_folder_of_the_package() {
    let folder =
        package("document = 'api.yaml'\nout = 'src/api.rs'\nedition = 2\nonly = ['pets']\nmock = true");
    Run::of(folder.command("gen").current_dir(folder.path("src"))).succeeds();
    folder.run("check").succeeds().says("api.yaml: 1 operation");
    let bare = Folder::with(&[("api.yaml", SMALL)]);
    bare.run("gen api.yaml --out api.rs --edition 2 --only pets --mock").succeeds();
    assert_eq!(folder.read("src/api.rs"), bare.read("api.rs"));
}

#[test]
fn a_flag_overrides_its_setting() {
    let folder = package("document = 'api.yaml'\nonly = ['pets']");
    folder.run("gen --out api.rs --only toys").succeeds();
    let code = folder.read("api.rs");
    assert!(code.contains("list_toys") && !code.contains("list_pets"));
}

#[test]
fn a_second_document_gets_only_the_settings_that_name_no_part_of_the_first() {
    let folder = package("document = 'api.yaml'\nonly = ['pets']\nserver = false");
    folder.write("other.yaml", SMALL);
    folder.run("check ./api.yaml").succeeds().says("the types of 1 operation");
    folder.run("check other.yaml").succeeds().says("the types of 2 operations");
}

#[test]
fn every_bad_setting_is_named_with_its_place() {
    let run = package("editon = 2\nmock = 'yes'\nformats = { uri = 'not a type' }").run("check api.yaml");
    assert_eq!(run.status, 2);
    run.says("Cargo.toml:5:1")
        .says("did you mean `edition`?")
        .says("Cargo.toml:6:8")
        .says("expected `true` or `false`")
        .says("`not a type` is not a Rust type");
    package("edition = 3").run("check api.yaml").says("has the editions 1 and 2");
    package("").run("gen --out api.rs").says("no document is named");
}

#[test]
fn a_build_script_reads_the_settings_and_has_cargo_watch_them() {
    const PLAY: &str = "SPECUS_TEST_SETTINGS";
    if std::env::var_os(PLAY).is_some() {
        return specus_cli::build().unwrap();
    }
    let folder = package("document = 'api.yaml'\nonly = ['toys']");
    let mut script = std::process::Command::new(std::env::current_exe().unwrap());
    script.args(["a_build_script_reads_the_settings", "--nocapture"]).current_dir(folder.path(""));
    script.env(PLAY, "1").env("OUT_DIR", folder.path("out")).env("CARGO_MANIFEST_DIR", folder.path(""));
    let stdout = Run::of(&mut script).succeeds().stdout;
    assert!(stdout.lines().any(|line| line.contains("rerun-if-changed=") && line.ends_with("Cargo.toml")));
    assert!(!folder.read("out/api.rs").contains("list_pets"));
}
