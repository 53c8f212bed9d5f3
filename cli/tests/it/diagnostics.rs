//! Each document in `tests/bad` has its diagnostics beside it. `INSTA_UPDATE=always` writes them anew.

use crate::support::{Folder, HEAD, Run, fixtures, specus};

#[test]
fn bad_documents_get_their_diagnostics_and_write_nothing() {
    let (folder, out) = (fixtures("bad"), Folder::with(&[]));
    let paths = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let documents: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|kind| kind == "yaml" || kind == "json")).collect();
    assert!(!documents.is_empty());
    for path in documents {
        let (name, file) = (path.file_stem().unwrap().to_str().unwrap(), path.file_name().unwrap());
        let mut command = specus(&folder);
        command.arg("gen").arg(file).arg("--out").arg(out.path("api.rs"));
        // A sloppy document only fails under `--strict`.
        command.args(name.starts_with("sloppy-").then_some("--strict"));
        let run = Run::of(&mut command).fails_with("error");
        let mut settings = insta::Settings::new();
        settings.set_snapshot_path(&folder);
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(name, run.stderr));
        assert_eq!(out.list(""), [""; 0], "{name}");
    }
}

#[test]
fn a_missing_file_and_a_folder_are_named() {
    let folder = Folder::with(&[("specs/readme.txt", "")]);
    folder.run("check api.yaml").fails_with("cannot read `api.yaml`: there is no such file");
    folder.run("check specs").fails_with("cannot read `specs`");
}

#[test]
fn a_warning_fails_only_a_strict_run() {
    let folder = Folder::with(&[("api.yaml", &format!("{HEAD}x-a: 1\nx-a: 2\n"))]);
    folder.run("check api.yaml").succeeds().says("warning: the key `x-a` is repeated").says("(1 warning)");
    folder.run("check api.yaml --strict").fails_with("error: the key `x-a` is repeated");
}

#[test]
fn many_warnings_of_one_kind_are_summed_up() {
    let repeats: String = (0..40).map(|index| format!("x-{index}: 1\nx-{index}: 2\n")).collect();
    let run = Folder::with(&[("api.yaml", &format!("{HEAD}{repeats}"))]).run("check api.yaml").succeeds();
    assert_eq!(run.stderr.matches("warning:").count(), 1);
    run.says("and 39 more places").says("(40 warnings)");
}

#[test]
fn the_excerpt_of_a_minified_file_is_short_and_has_the_true_column() {
    let start = format!(
        r#"{{"openapi":"3.1.0","x-pad":"{}","components":{{"schemas":{{"A":{{"$ref":"#,
        "é".repeat(9000)
    );
    let run =
        Folder::with(&[("api.json", &format!(r##"{start}"#/nothing"}}}}}}}}"##))]).run("check api.json");
    assert!(run.stderr.len() < 1000, "{}", run.stderr);
    run.fails_with(&format!("api.json:1:{}", start.chars().count() + 1));
}

#[test]
fn text_of_the_document_cannot_steer_the_terminal() {
    let document = format!("{HEAD}components: {{schemas: {{A: {{$ref: \"#/\\e[2J\"}}}}}}\n");
    let folder = Folder::with(&[("api.yaml", &document)]);
    let run =
        Run::of(folder.command("check api.yaml").env("CLICOLOR_FORCE", "1")).fails_with("names nothing");
    assert!(!run.stderr.contains("\u{1b}[2J"));
}
