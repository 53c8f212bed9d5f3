//! `--only` keeps some operations, and just what they need.

use crate::support::{Folder, HEAD, Run, fixtures, keys, specus, yaml};

fn bakery(only: &[&str]) -> Run {
    let mut command = specus(&fixtures("documents"));
    command.args(["check", "bakery-3.1.yaml", "--print"]);
    Run::of(command.args(only.iter().flat_map(|name| ["--only", name])))
}

#[test]
fn a_tag_keeps_its_operations_and_the_components_that_they_need() {
    let document = bakery(&["ovens"]).document();
    assert_eq!(keys(&document["paths"]), ["/ovens/{id}"]);
    assert_eq!(keys(&document["webhooks"]), ["cooled"]);
    assert_eq!(document["tags"], yaml("[{name: ovens}]"));
    assert_eq!(keys(&document["components"]["schemas"]), ["Oven"]);
    assert_eq!(keys(&document["components"]["parameters"]), ["id"]);
    assert_eq!(keys(&document["components"]["responses"]), [""; 0]);
}

#[test]
fn an_operation_is_named_by_its_id_or_by_its_method_and_path() {
    let document = bakery(&["listOrders", "GET /ovens/{id}"]).document();
    assert_eq!(keys(&document["paths"]["/orders"]), ["get"]);
    assert_eq!(keys(&document["paths"]["/ovens/{id}"]), ["get", "parameters"]);
}

#[test]
fn what_a_discriminator_can_choose_is_kept() {
    let components = &bakery(&["listOrders"]).document()["components"];
    assert_eq!(keys(&components["schemas"]), ["Good", "Loaf", "Order"]);
    assert_eq!(keys(&components["securitySchemes"]), ["token"]);
}

#[test]
fn an_unknown_name_is_an_error_with_a_suggestion() {
    bakery(&["listOrder"]).fails_with("did you mean `listOrders`?");
}

#[test]
fn a_needed_part_of_a_dropped_operation_becomes_a_component() {
    let text = format!(
        "{HEAD}paths:
  /a:
    get: {{operationId: a, responses: {{'200': {{description: Shared}}}}}}
  /b:
    get: {{operationId: b, responses: {{'200': {{$ref: '#/paths/~1a/get/responses/200'}}}}}}"
    );
    let document = Folder::with(&[("api.yaml", &text)]).load("api.yaml --only b");
    let reference = document["paths"]["/b"]["get"]["responses"]["200"]["$ref"].as_str().unwrap();
    assert_eq!(keys(&document["paths"]), ["/b"]);
    assert_eq!(document.pointer(&reference[1..]), Some(&yaml("description: Shared")));
}

#[test]
fn further_methods_are_served_and_kept_under_each_of_their_spellings() {
    for field in ["additionalOperations", "x-oai-additionalOperations", "x-additionalOperations"] {
        let item = format!("{{get: {{}}, {field}: {{PURGE: {{operationId: purge}}, LOCK: {{}}}}}}");
        let folder = Folder::with(&[("api.yaml", &format!("openapi: 3.1.0\npaths: {{/a: {item}}}"))]);
        folder.run("check api.yaml --edition 2").succeeds().says("3 operations");
        let kept = folder.load("api.yaml --edition 2 --only purge");
        assert_eq!(kept["paths"]["/a"], yaml(&format!("{field}: {{PURGE: {{operationId: purge}}}}")));
    }
}

#[test]
fn edition_1_says_that_it_does_not_serve_the_registered_extension() {
    let document = "openapi: 3.1.0\npaths: {/a: {x-oai-additionalOperations: {PURGE: {}}}}";
    let run = Folder::with(&[("api.yaml", document)]).run("gen api.yaml --out api.rs --strict");
    run.succeeds().says("edition 1 does not serve").says("0 operations");
}
