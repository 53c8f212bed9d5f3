//! How `specus export` builds and asks an application. These applications speak the protocol of
//! `specus::run` themselves, so that they build in a moment; `.ci/install-check` exports from a real one.

use crate::support::{Folder, Run};

const ANSWERS: &str = r#"fn main() {
    println!("Starting up");
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    std::fs::write(std::env::var("SPECUS_EXPORT_FILE").unwrap(), arguments.join(" ")).unwrap();
}"#;

fn manifest(name: &str, rest: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n{rest}")
}

fn application(main: &str) -> Folder {
    Folder::with(&[
        ("shop/Cargo.toml", &manifest("shop", "[dependencies]\nspecus.path = \"../specus\"\n[workspace]")),
        ("shop/src/main.rs", main),
        ("specus/Cargo.toml", &manifest("specus", "")),
        ("specus/src/lib.rs", ""),
    ])
}

fn export(folder: &Folder, arguments: &str) -> Run {
    Run::of(
        folder.command(&format!("export shop {arguments}")).env("CARGO_TARGET_DIR", folder.path("target")),
    )
}

#[test]
fn the_document_is_all_that_is_printed_or_written() {
    let folder = application(ANSWERS);
    assert_eq!(export(&folder, "").succeeds().says("Starting up").stdout, "openapi --format json\n");
    export(&folder, "--out api.yaml --format json").succeeds().says("Wrote api.yaml");
    export(&folder, "--out api.yaml --check").fails_with("`api.yaml` is out of date");
    export(&folder, "--out api.yaml").succeeds();
    assert_eq!(folder.read("api.yaml"), "openapi --format yaml\n");
    export(&folder, "--out api.yaml --check").succeeds().says("Unchanged");
}

#[test]
fn the_document_that_the_build_script_reads_is_not_replaced() {
    let folder = application(ANSWERS);
    folder.write("shop/build.rs", r#"fn main() { println!("cargo::rerun-if-changed=my specs/api.yaml") }"#);
    folder.write("shop/my specs/api.yaml", "# Mine.");
    for check in ["", "--check"] {
        let mut command = folder.command(&format!("export shop {check} --out"));
        command.arg("shop/src/../my specs/api.yaml").env("CARGO_TARGET_DIR", folder.path("target"));
        Run::of(&mut command).fails_with("`shop` is built from").says("export to another file");
    }
    assert_eq!(folder.read("shop/my specs/api.yaml"), "# Mine.");
    folder.write("shop/api.yaml", "old");
    export(&folder, "--out shop/api.yaml").succeeds();
}

#[test]
fn an_application_that_gives_no_document_is_told_what_it_needs() {
    let cases = [
        ("fn main() {}", "ended without giving a document"),
        ("fn main() { std::process::exit(3) }", "failed before it gave a document"),
        ("fn main() { loop { std::thread::park() } }", "gave no document within 2 s"),
    ];
    for (main, message) in cases {
        let folder = application(main);
        folder.write("api.json", "old");
        export(&folder, "--out api.json --timeout 2").fails_with(message).says("specus::run");
        assert_eq!(folder.read("api.json"), "old");
    }
}

#[test]
fn of_several_binaries_one_has_to_be_chosen() {
    let folder = application(ANSWERS);
    folder.write("shop/src/bin/tool.rs", "fn main() {}");
    export(&folder, "").fails_with("several binaries: `shop`, `tool`");
    export(&folder, "--bin shop").succeeds();
    let manifest =
        folder.read("shop/Cargo.toml").replace("[dependencies]", "default-run = \"shop\"\n[dependencies]");
    folder.write("shop/Cargo.toml", manifest);
    export(&folder, "").succeeds();
}

#[test]
fn a_program_without_specus_is_not_run() {
    let folder = application(ANSWERS);
    folder.write("shop/Cargo.toml", manifest("shop", "[workspace]"));
    assert!(!export(&folder, "").fails_with("does not depend on `specus`").stderr.contains("Starting up"));
}

#[test]
fn a_failed_build_shows_the_compilers_error() {
    export(&application("fn main() { nothing }"), "").fails_with("does not build").says("cannot find value");
}
