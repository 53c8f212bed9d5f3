//! `--overlay` changes a document without editing it.

use serde_json::json;

use crate::support::{Folder, HEAD, Run, SMALL, keys, yaml};

fn overlay(actions: &str) -> String {
    format!("overlay: 1.1.0\ninfo: {{title: Fixes, version: '1'}}\nactions:\n{actions}\n")
}

fn apply(document: &str, actions: &str) -> Run {
    let folder = Folder::with(&[("api.yaml", document), ("fix.yaml", &overlay(actions))]);
    folder.run("check api.yaml --overlay fix.yaml --print")
}

#[test]
fn an_update_merges_objects_extends_lists_and_replaces_plain_values() {
    let actions = "
- {target: $, update: {x-a: {list: [3], inner: {new: 1}}}}
- {target: \"$['x-a'].list\", update: 4}
- {target: \"$['x-a'].inner.old\", update: changed}";
    let document = apply(&format!("{HEAD}x-a: {{list: [1, 2], inner: {{old: 1}}}}"), actions).document();
    assert_eq!(document["x-a"], yaml("{list: [1, 2, 3, 4], inner: {old: changed, new: 1}}"));
}

#[test]
fn a_filter_selects_what_is_removed() {
    let actions = "
- {target: \"$.paths[?@.get.operationId == 'listToys']\", remove: true}
- {target: \"$['x-a'][?@ > 1]\", remove: true}";
    let document = apply(&format!("{SMALL}x-a: [2, 1, 3, 4, 0, 5, 6, 7, 8, 9, 1, 2]"), actions).document();
    assert_eq!(keys(&document["paths"]), ["/pets"]);
    assert_eq!(document["x-a"], json!([1, 0, 1]));
}

#[test]
fn each_action_sees_the_one_before_so_a_copy_can_rename() {
    let actions = "
- {target: $.paths, update: {/animals: {}}}
- {target: \"$.paths['/animals']\", copy: \"$.paths['/pets']\"}
- {target: \"$.paths['/pets']\", remove: true}";
    let document = apply(SMALL, actions).document();
    assert_eq!(keys(&document["paths"]), ["/animals", "/toys"]);
    assert_eq!(document["paths"]["/animals"], yaml(SMALL)["paths"]["/pets"]);
}

#[test]
fn overlays_apply_in_the_order_given() {
    let title = |text: &str| overlay(&format!("- {{target: $.info, update: {{title: {text}}}}}"));
    let folder = Folder::with(&[("api.yaml", SMALL), ("a.yaml", &title("A")), ("b.yaml", &title("B"))]);
    assert_eq!(folder.load("api.yaml --overlay b.yaml --overlay a.yaml")["info"]["title"], "A");
}

#[test]
fn an_overlay_can_mend_a_dangling_reference() {
    let document = format!("{HEAD}components: {{schemas: {{A: {{$ref: '#/components/schemas/B'}}}}}}");
    let mended = apply(&document, "- {target: $.components.schemas, update: {B: {type: string}}}").document();
    assert_eq!(keys(&mended["components"]["schemas"]), ["A", "B"]);
}

#[test]
fn a_target_may_lie_in_another_file() {
    let document = Folder::with(&[
        ("api.yaml", &format!("{HEAD}components: {{schemas: {{Id: {{$ref: id.yaml}}}}}}")),
        ("id.yaml", "{type: integer, maximum: 5}"),
        ("fix.yaml", &overlay("- {target: $.components.schemas.Id.maximum, update: 9}")),
    ])
    .load("api.yaml --overlay fix.yaml");
    assert_eq!(document["components"]["schemas"]["Id"], yaml("{type: integer, maximum: 9}"));
}

#[test]
fn faults_are_shown_in_the_overlay() {
    apply(SMALL, "- {target: $.pets, remove: true}").succeeds().says("selects nothing").says("fix.yaml:4:12");
    apply(SMALL, "- {target: $.paths./pets, remove: true}")
        .fails_with("invalid JSONPath")
        .says("fix.yaml:4:12");
    apply(SMALL, "- {target: $.info, update: [1]}").fails_with("a list cannot be merged into `#/info`");
    apply(SMALL, "- {target: $.info, copy: $.paths.*}").fails_with("must select one value, and selects 2");
    apply(SMALL, "- target: $\n  update: {components: {schemas: {A: {$ref: '#/no'}}}}")
        .fails_with("fix.yaml:5:45");
}

#[test]
fn a_document_is_not_taken_for_an_overlay() {
    let folder = Folder::with(&[("api.yaml", SMALL)]);
    folder.run("check api.yaml --overlay api.yaml").fails_with("not an Overlay 1.0 or 1.1 document");
}
