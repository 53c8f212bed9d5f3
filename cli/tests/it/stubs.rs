//! `specus stubs`. `.ci/install-check` compiles what it adds.

use crate::support::{Folder, Run};

/// A document with these operations, each as `tag.name`. A tag `vault` is secured.
fn document(operations: &[&str]) -> String {
    let paths = operations.iter().map(|operation| {
        let (tag, name) = operation.split_once('.').unwrap();
        let security = if tag == "vault" { "security: [{key: []}], " } else { "" };
        format!("  /{name}: {{get: {{operationId: {name}, tags: [{tag}], {security}responses: {{'204': {{description: Done.}}}}}}}}\n")
    });
    let schemes = "components: {securitySchemes: {key: {type: http, scheme: basic}}}";
    format!(
        "openapi: 3.1.0\ninfo: {{title: Zoo, version: '1'}}\n{schemes}\npaths:\n{}",
        String::from_iter(paths)
    )
}

fn package(operations: &[&str], files: &[(&str, &str)]) -> Folder {
    let manifest = "[package]\nname = \"zoo\"\n[package.metadata.specus]\ndocument = \"api.yaml\"\n";
    Folder::with(&[&[("Cargo.toml", manifest), ("api.yaml", &document(operations))], files].concat())
}

#[test]
fn a_grown_crate_equals_one_that_starts_from_the_grown_document() {
    let grown = document(&["pets.feed", "pets.walk", "apes.climb", "vault.open", "zebras.run"]);
    let folder = Folder::with(&[("small.yaml", &document(&["pets.feed"])), ("grown.yaml", &grown)]);
    folder.run("new old/zoo --spec small.yaml").succeeds();
    folder.run("new new/zoo --spec grown.yaml").succeeds();
    std::fs::write(folder.path("old/zoo/openapi.yaml"), &grown).unwrap();
    let stubs = |line: &str| Run::of(folder.command(line).current_dir(folder.path("old/zoo/src")));

    stubs("stubs --check").fails_with("the code lacks `walk` in");
    assert_eq!(folder.list("old/zoo/src/controllers"), ["mod.rs", "pets.rs"]);
    stubs("stubs").succeeds().says("Added 5 methods");
    for file in
        ["lib", "security", "controllers/mod", "controllers/pets", "controllers/apes", "controllers/vault"]
    {
        assert_eq!(
            folder.read(&format!("old/zoo/src/{file}.rs")),
            folder.read(&format!("new/zoo/src/{file}.rs"))
        );
    }
    stubs("stubs --check").succeeds().says("Unchanged");
}

#[test]
fn only_text_is_inserted_and_it_needs_no_new_import() {
    let before = r####"/* impl PetsController for Nobody { /* nested */ } */
mod inner {
    use anyhow::Result;
    use crate::api::pets::{self, PetsController as Pets};
    use specus::Request;

    impl<'a, T: for<'b> Fn(&'b str)> Pets for Zoo<'a, T> {
        async fn feed(&self) { let _ = ('}', '\'', "\"}", r#"" } fn walk"#); fn walk() {} }
        // fn walk }
"####;
    let after = "    }\n}\n";
    let added = "
        async fn walk(&self, _request: &mut Request, _input: pets::Walk) -> specus::Result<pets::WalkResponse> {
            Err(specus::Error::not_implemented())
        }
";
    for ending in ["\n", "\r\n"] {
        let folder = package(
            &["pets.feed", "pets.walk"],
            &[("src/main.rs", &[before, after].concat().replace('\n', ending))],
        );
        folder.run("stubs").succeeds();
        let text = folder.read("src/main.rs");
        let new = text
            .strip_prefix(&before.replace('\n', ending))
            .unwrap()
            .strip_suffix(&after.replace('\n', ending))
            .unwrap();
        let squeezed = |text: &str| String::from_iter(text.split_whitespace()).replace(",)", ")");
        assert_eq!(squeezed(new), squeezed(added));
        assert!(new.starts_with(&format!("{ending}        async fn walk(")), "{new:?}");
        assert_eq!(new.matches('\n').count(), new.matches(ending).count());
    }
}

#[test]
fn methods_and_controllers_that_are_gone_are_listed_and_kept() {
    let code = "use crate::api::{apes::ApesController, pets::*};\n\
                impl PetsController for App {\n async fn feed() {}\n async fn wash() {}\n}\n\
                impl ApesController for App {}\nimpl specus::ResourceController for App {}\n";
    let folder = package(&["pets.feed"], &[("src/lib.rs", code)]);
    let expected = "src/lib.rs:4: the operation of `wash` is gone\nsrc/lib.rs:6: the document has no `ApesController` any more\n";
    assert_eq!(folder.run("stubs").succeeds().says("2 to remove").stdout.replace('\\', "/"), expected);
    assert_eq!(folder.read("src/lib.rs"), code);
    folder.run("stubs --check").fails_with("`wash` is gone");
}

#[test]
fn a_new_controller_is_for_the_type_that_implements_the_others() {
    let main = "mod keepers;\nmod wire { specus::include_api!(); }\n";
    let keepers = "pub struct Keeper;\nimpl super::wire::pets::PetsController for Keeper {}\n";
    let folder = package(&["pets.feed", "apes.climb"], &[("src/main.rs", main), ("src/keepers.rs", keepers)]);
    folder.run("stubs").succeeds();
    assert!(folder.read("src/keepers.rs").contains("_input: super::wire::pets::Feed,"));
    assert!(
        folder
            .read("src/controllers/apes.rs")
            .contains("use crate::keepers::Keeper;\nuse crate::wire::apes::*;")
    );
    assert_eq!(folder.read("src/controllers/mod.rs"), "mod apes;\n");
    assert_eq!(folder.read("src/main.rs"), format!("mod controllers;\n{main}"));
}

#[test]
fn nothing_is_written_where_the_code_leaves_doubt() {
    let pets = "impl PetsController for App {}\n";
    for (files, complaint) in [
        (&[("src/lib.rs", pets), ("src/half.rs", "\nfn open() {\n")][..], "half.rs:2: a brace"),
        (&[("src/lib.rs", pets)], "--for crate::App"),
        (
            &[("src/lib.rs", pets), ("src/controllers/apes.rs", "struct App;")],
            "does not implement `ApesController`",
        ),
    ] {
        let folder = package(&["pets.feed", "apes.climb"], files);
        folder.run("stubs").fails_with(complaint);
        files.iter().for_each(|(path, text)| assert_eq!(folder.read(path), *text));
    }
}
