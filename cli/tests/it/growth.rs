//! Documents that are large or deep in one way. `benches/generate/run shapes` times them.

use serde_json::{Map, Value, json};
use specus_cli::Generator;

use crate::support::{Folder, Run};

fn named(index: usize) -> Value {
    json!({"$ref": format!("#/components/schemas/M{index}")})
}

fn record(name: impl Into<String>, schema: Value) -> Value {
    json!({"type": "object", "properties": {name.into(): schema}})
}

fn text() -> Value {
    json!({"type": "string"})
}

/// A document whose one operation takes the first of the schemas, which are named `M0`, `M1` and so on.
fn document(schemas: impl IntoIterator<Item = Value>) -> Value {
    let schemas: Map<_, _> = schemas.into_iter().enumerate().map(|(at, it)| (format!("M{at}"), it)).collect();
    let body = json!({"content": {"application/json": {"schema": named(0)}}});
    let paths =
        json!({"/it": {"post": {"requestBody": body, "responses": {"204": {"description": "Done"}}}}});
    json!({"openapi": "3.1.0", "info": {"title": "T", "version": "1"}, "paths": paths, "components": {"schemas": schemas}})
}

fn chain(count: usize, link: impl Fn(usize, Value) -> Value) -> Value {
    document((0..count).map(|at| link(at, named(at + 1))).chain([record("end", text())]))
}

fn lists(count: usize) -> Value {
    chain(count, |_, next| record("next", json!({"type": "array", "items": next})))
}

fn heirs(count: usize, parent: Value) -> Value {
    let heir = |at| json!({"allOf": [named(0), record(format!("q{at}"), text())]});
    document([parent].into_iter().chain((0..count).map(heir)))
}

fn folder(document: &Value) -> Folder {
    Folder::with(&[("api.json", &document.to_string())])
}

fn code(document: &Value) -> String {
    let folder = folder(document);
    folder.run("gen api.json --out api.rs").succeeds();
    folder.read("api.rs")
}

fn diff(old: &Value, new: &Value) -> Run {
    Folder::with(&[("old.json", &old.to_string()), ("new.json", &new.to_string())])
        .run("diff old.json new.json --code ignore")
}

const LINE: &str = "#![recursion_limit = \"256\"]";

#[test]
fn deep_models_get_a_notice_that_does_not_fail_a_strict_run() {
    let web = |count: usize| document((0..count).map(|at| record("next", named((at + 1) % count))));
    let star = document(
        [json!({"oneOf": Vec::from_iter((1..200).map(named))})]
            .into_iter()
            .chain((1..200).map(|at| record(format!("p{at}"), named(0)))),
    );
    for (document, is_deep) in
        [(lists(26), true), (lists(20), false), (web(40), true), (web(25), false), (star, false)]
    {
        let run = folder(&document).run("gen api.json --out api.rs --strict").succeeds();
        assert_eq!(run.stderr.contains(LINE), is_deep, "{}", run.stderr);
    }
}

#[test]
fn the_notice_ends_once_the_crate_has_a_limit_that_is_enough() {
    let folder = folder(&lists(26));
    folder.write("Cargo.toml", "[lib]\npath = 'code/root.rs'");
    let generator = Generator::new(folder.path("api.json")).out(folder.path("src/api.rs")).strict(true);
    for (root, notices) in [(format!("// {LINE}"), 1), (LINE.replace("256", "130"), 1), (LINE.to_owned(), 0)]
    {
        folder.write("code/root.rs", format!("{root}\nmod api;"));
        let generated = generator.run().unwrap();
        assert_eq!((generated.notices.len(), generated.warnings.len()), (notices, 0), "{root}");
    }
}

#[test]
fn a_new_crate_gets_the_limit_if_it_needs_one() {
    for (count, is_deep) in [(26, true), (20, false)] {
        let folder = folder(&lists(count));
        folder.run("new shop --spec api.json").succeeds();
        assert_eq!(folder.read("shop/src/lib.rs").contains(LINE), is_deep);
    }
}

#[test]
fn a_huge_enum_does_not_derive_debug() {
    let of =
        |count| code(&document([json!({"enum": Vec::from_iter((0..count).map(|at| format!("v{at}")))})]));
    assert!(of(1000).contains("#[derive(Debug, Clone, Copy,"));
    let huge = of(1001);
    assert!(huge.contains("#[derive(Clone, Copy,") && huge.contains("#[model(large,"));
}

#[test]
fn the_code_for_a_web_of_conditions_grows_as_the_web_does() {
    let size = |count: usize| {
        let model = |at| json!({"type": "object", "if": record("kind", text()), "then": record("next", named((at + 1) % count))});
        code(&document((0..count).map(model))).len()
    };
    let (small, large) = (size(30), size(300));
    assert!(large < 11 * small, "{small} bytes for 30 models, and {large} for 300");
}

#[test]
fn a_long_row_of_aliases_ends_in_its_schema() {
    let code = code(&chain(10_000, |_, next| next));
    assert!(code.contains("pub type M0 = M10000;") && code.contains("pub type M9990 = M10000;"));
}

#[test]
fn an_alias_deep_in_a_row_still_has_its_say() {
    let link = |at, next: Value| match at {
        0 => record("id", next),
        50 => json!({"$ref": next["$ref"], "readOnly": true}),
        _ => next,
    };
    assert!(code(&chain(100, link)).contains("#[model(read_only)]\n        pub id: Option<M100>"));
}

#[test]
fn a_long_description_is_not_copied_into_every_heir() {
    let description = format!("The start.\n\n{}The end.", "Some words. ".repeat(2000));
    let mut document = heirs(100, record("id", json!({"type": "string", "description": description})));
    // The parent comes last, and still has all of its description.
    let schemas = document["components"]["schemas"].as_object_mut().unwrap();
    let parent = schemas.remove("M0").unwrap();
    schemas.insert("Z".into(), parent);
    let code = code(&serde_json::from_str(&document.to_string().replace("/M0\"", "/Z\"")).unwrap());
    assert_eq!(code.matches("The end.").count(), 4);
    assert_eq!(code.matches("/// The start. …\n").count(), 97);
    assert!(code.split("pub struct Z").nth(1).unwrap().contains("The end."));
}

#[test]
fn inheritance_that_multiplies_beyond_the_limit_is_refused() {
    let deep = |count| chain(count, |at, next| json!({"allOf": [next, record(format!("p{at}"), text())]}));
    folder(&deep(100)).run("check api.json").succeeds();
    let pattern = record("id", json!({"type": "string", "xml": {"name": "a".repeat(1_000_000)}}));
    for document in [deep(3000), heirs(300, pattern)] {
        let folder = folder(&document);
        folder.run("gen api.json --out api.rs").fails_with("expands beyond the limit").says("api.json:1:");
        assert_eq!(folder.list(""), ["api.json"]);
    }
}

#[test]
fn a_huge_choice_is_compared_member_by_member() {
    let choice = |members: Vec<Value>| document([json!({"oneOf": members})]);
    let constant = |at| json!({"const": format!("v{at}"), "title": format!("T{at}")});
    let old = choice((0..10_000).map(constant).collect());
    assert_eq!(diff(&old, &old).succeeds().stdout, diff(&lists(1), &lists(1)).stdout);

    let run = diff(&old, &choice((0..10_000).rev().filter(|at| *at != 77).map(constant).collect()));
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains("no longer allows T77 ["), "{}", run.stdout);
    assert_eq!(run.stdout.matches("[member-").count(), 1);

    let retitled =
        choice((0..10_000).map(|at| json!({"const": format!("v{at}"), "title": format!("U{at}")})).collect());
    assert_eq!(diff(&old, &retitled).succeeds().stdout.matches("`title` changed").count(), 10_000);
}

#[test]
fn a_comparison_that_cannot_be_finished_fails() {
    let choice = |letter: char| {
        let member = |at| json!({"type": "string", "pattern": format!("{letter}{at}")});
        document([json!({"oneOf": Vec::from_iter((0..3000).map(member))})])
    };
    diff(&choice('a'), &choice('b')).fails_with("too many ways to be compared");
}

#[test]
fn the_way_to_a_deep_change_is_abridged() {
    let (old, mut new) = (lists(2000), lists(2000));
    new["components"]["schemas"]["M2000"] = record("end", json!({"type": "integer"}));
    let run = diff(&old, &new);
    assert!(
        run.stdout.contains("…") && run.stdout.contains("next[].end") && run.stdout.len() < 1500,
        "{run:?}"
    );
}

#[test]
fn changes_that_many_operations_share_are_each_listed_at_least_once() {
    let with = |kind: &str| {
        let properties: Map<_, _> = (0..1000).map(|at| (format!("p{at}"), json!({"type": kind}))).collect();
        let mut document = document([json!({"type": "object", "properties": properties})]);
        let item = document["paths"]["/it"].clone();
        document["paths"] = (0..1000).map(|at| (format!("/{at}"), item.clone())).collect();
        document
    };
    let mut new = with("integer");
    new["paths"]["/999"]["post"]["requestBody"]["content"]["application/json"]["schema"] = text();
    let run = diff(&with("string"), &new);
    assert!(run.stdout.contains("affect more places than are listed"));
    assert!(run.stdout.contains("the type changed from object to string"));
}
