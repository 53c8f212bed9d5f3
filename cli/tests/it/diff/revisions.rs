//! `REVISION:FILE`.

use std::process::Command;

use crate::support::{Folder, HEAD, Run, specus};

fn git(folder: &Folder, arguments: &str) {
    let mut git = Command::new("git");
    git.current_dir(folder.path("")).envs([("GIT_CONFIG_GLOBAL", "/dev/null"), ("GIT_CONFIG_NOSYSTEM", "1")]);
    git.args(["-c", "user.name=Test", "-c", "user.email=test@example.com"]).args(arguments.split(' '));
    Run::of(&mut git).succeeds();
}

fn api(schema: &str) -> String {
    format!(
        "{HEAD}paths:\n  /pets:\n    post:\n      requestBody: {{content: {{application/json: {{schema: {{$ref: {schema}}}}}}}}}\n"
    )
}

/// A repository whose document refers to another file, where a name has at most 9 characters.
fn repository() -> Folder {
    let folder = Folder::with(&[
        ("api/openapi.yaml", &api("name.yaml")),
        ("api/name.yaml", "{type: string, maxLength: 9}"),
    ]);
    ["init -q -b main", "add .", "commit -q -m First"]
        .into_iter()
        .for_each(|arguments| git(&folder, arguments));
    folder
}

#[track_caller]
fn assert_tightened(run: &Run) {
    assert!(run.status == 1 && run.stdout.contains("`maxLength` changed from 9 to 3"), "{run:?}");
}

#[test]
fn files_that_a_revision_refers_to_are_read_from_it_too() {
    let folder = repository();
    assert_eq!(folder.run("diff main:api/openapi.yaml api/openapi.yaml").succeeds().stdout, "No changes.\n");
    folder.write("api/name.yaml", "{type: string, maxLength: 3}");
    assert_tightened(&folder.run("diff main:api/openapi.yaml api/openapi.yaml"));
    for old in ["main:api/openapi.yaml", "HEAD:./openapi.yaml", "main:openapi.yaml"] {
        assert_tightened(&Run::of(specus(&folder.path("api")).args(["diff", old, "openapi.yaml"])));
    }

    git(&folder, "mv api/name.yaml api/label.yaml");
    folder.write("api/openapi.yaml", api("label.yaml"));
    git(&folder, "commit -q -a -m Second");
    assert_tightened(&folder.run("diff main~1:api/openapi.yaml main:api/openapi.yaml"));
}

#[test]
fn overlay_counts_from_the_revision_that_has_it() {
    let overlay = |longest: u32| {
        let action = format!("{{target: $.components.schemas.*, update: {{maxLength: {longest}}}}}");
        format!("{{overlay: 1.0.0, info: {{title: A, version: '1'}}, actions: [{action}]}}")
    };
    let (folder, call) = (repository(), "diff main:api/openapi.yaml api/openapi.yaml --overlay ours.yaml");
    folder.write("ours.yaml", overlay(3));
    assert_eq!(
        folder.run(call).succeeds().stdout,
        "No changes.\n",
        "git does not know it, so it is for both"
    );
    git(&folder, "add ours.yaml");
    assert_tightened(&folder.run(call));

    folder.write("ours.yaml", overlay(9));
    git(&folder, "commit -q -a -m Second");
    folder.write("ours.yaml", overlay(3));
    assert_tightened(&folder.run(call));
    let settings = "document = 'api/openapi.yaml'\noverlays = ['ours.yaml']";
    folder.write("Cargo.toml", format!("[package]\nname = 'shop'\n[package.metadata.specus]\n{settings}"));
    assert_tightened(&folder.run("diff main:api/openapi.yaml api/openapi.yaml"));
}

#[test]
fn what_cannot_be_read_is_named() {
    let folder = repository();
    folder.run("diff nain:api/openapi.yaml api/openapi.yaml").fails_with("has no revision `nain`");
    folder
        .run("diff main:api.yaml api/openapi.yaml")
        .fails_with("the revision `main` has no file `api.yaml`");
    folder
        .run("diff -- --output=x:api/openapi.yaml api/openapi.yaml")
        .fails_with("has no revision `--output=x`");
    folder.write("api/name.yaml", "type: [");
    git(&folder, "commit -q -a -m Second");
    folder.write("api/name.yaml", "type: string");
    folder.run("diff main:api/openapi.yaml api/openapi.yaml").fails_with("main:api/name.yaml:1");
}

#[cfg(unix)]
#[test]
fn file_whose_name_has_a_colon_is_still_that_file() {
    let folder = Folder::with(&[("v1:api.yaml", &format!("{HEAD}paths: {{}}"))]);
    assert_eq!(folder.run("diff v1:api.yaml v1:api.yaml").succeeds().stdout, "No changes.\n");
}
