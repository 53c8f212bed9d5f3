//! The names and types that a document gives.

use serde_json::{Value, json};

use crate::support::{Folder, HEAD};

fn generate(document: &Value, options: &str) -> String {
    let folder = Folder::with(&[("api.json", &document.to_string())]);
    folder.run(&format!("gen api.json --out api.rs {options}")).succeeds();
    folder.read("api.rs")
}

fn document(paths: Value, schemas: Value) -> Value {
    json!({"openapi": "3.0.3", "info": {"title": "T", "version": "1"}, "paths": paths, "components": {"schemas": schemas}})
}

fn models(schemas: Value) -> String {
    generate(&document(json!({}), schemas), "")
}

fn named(name: impl std::fmt::Display) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

#[track_caller]
fn assert_has(code: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(code.contains(piece), "no `{piece}` in:\n{code}");
    }
}

#[test]
fn equal_inline_schemas_share_a_type_whatever_their_descriptions() {
    let state = |text| json!({"type": "string", "enum": ["on", "off"], "description": text});
    let code = models(json!({"Lamp": {"properties": {"front": state("Front"), "rear": state("Rear")}}}));
    assert_has(&code, &["pub front: Option<LampFront>", "/// Rear\n        pub rear: Option<LampFront>"]);
}

#[test]
fn a_component_keeps_its_name_against_an_inline_schema() {
    let code =
        models(json!({"Pet": {"properties": {"tag": {"enum": ["a"]}}}, "PetTag": {"type": "integer"}}));
    assert_has(&code, &["pub struct PetTag(pub i64)", "pub tag: Option<PetTagValue>"]);
}

#[test]
fn a_parent_with_a_discriminator_is_an_enum_of_its_children() {
    let code = models(json!({
        "Pet": {"properties": {"kind": {"type": "string"}}, "discriminator": {"propertyName": "kind"}},
        "Cat": {"allOf": [named("Pet")]},
    }));
    assert_has(
        &code,
        &["#[model(tag = \"Cat\")]\n        Cat(Cat),", "#[model(fallback)]\n        Base(PetBase),"],
    );
}

#[test]
fn a_type_of_the_users_stands_for_its_schema() {
    let schemas = json!({"Money": {"type": "string"}, "Bill": {"properties": {"sum": named("Money")}}});
    let code = generate(&document(json!({}), schemas), "--type Money=my::Money --derive my::Audit");
    assert_has(&code, &["pub type Money = my::Money;", "pub sum: Option<Money>", "Model, my::Audit)]"]);
}

#[test]
fn controllers_follow_tags_or_resources_unless_one_is_stated() {
    let paths = json!({
        "/pets": {"get": {"tags": ["animals"]}},
        "/pets/{id}": {"get": {}},
        "/pets/{id}/toys": {"get": {"tags": ["animals"]}, "post": {"x-controller": "Shop"}},
    });
    let traits = |options| {
        let code = generate(&document(paths.clone(), json!({})), options);
        Vec::from_iter(
            code.split("pub trait ").skip(1).map(|rest| rest.split(':').next().unwrap().to_owned()),
        )
    };
    assert_eq!(traits(""), ["AnimalsController", "PetsController", "ShopController"]);
    assert_eq!(traits("--group-by resource"), ["PetsController", "PetsToysController", "ShopController"]);
}

#[test]
fn a_common_tag_keeps_its_name() {
    assert_has(&generate(&document(json!({"/notes": {"get": {}}}), json!({})), ""), &["pub mod notes {"]);
}

#[test]
fn nested_choices_and_diamonds_do_not_multiply() {
    let mut schemas =
        json!({"A40": {"type": "object"}, "B40": {"type": "object"}, "D40": {"type": "object"}});
    for level in 0..40 {
        let next = |name| named(format!("{name}{}", level + 1));
        for name in ["A", "B"] {
            let own = json!({format!("{name}{level}"): {"type": "string"}});
            schemas[format!("{name}{level}")] = json!({"properties": own, "oneOf": [next("A"), next("B")]});
        }
        schemas[format!("D{level}")] = json!({"allOf": [next("D"), next("D")], "required": ["d"]});
    }
    assert!(models(schemas).matches("pub struct").count() < 3000);
}

#[test]
fn a_long_chain_of_references_is_no_deeper_than_a_short_one() {
    let link = |index: usize| {
        (format!("S{index}"), json!({"properties": {"next": named(format!("S{}", (index + 1) % 3000))}}))
    };
    assert_has(&models((0..3000).map(link).collect()), &["pub next: Option<Box<S0>>"]);
}

#[test]
fn what_most_operations_share_is_said_once() {
    let operation = |id| json!({"get": {"operationId": id, "tags": ["pets"], "responses": {}}});
    let mut paths =
        json!({"/a": operation("listPets"), "/b": operation("getPet"), "/c": operation("pets.health")});
    paths["/c"]["get"]["security"] = json!([]);
    let mut document = document(paths, json!({}));
    document["security"] = json!([{"key": []}]);
    document["components"]["securitySchemes"] = json!({"key": {"type": "http", "scheme": "bearer"}});
    let expected = [
        r#"tag = "pets", ids = "camelCase", security = [{"key": []}])]"#,
        r#"#[operation(GET "/a", notes"#,
        r#"#[operation(GET "/c", id = "pets.health", security = [],"#,
    ];
    assert_has(&generate(&document, ""), &expected);
}

#[test]
fn a_model_that_no_value_satisfies_draws_a_warning_which_fails_only_a_strict_edition_2() {
    let schemas = "components:
  schemas:
    Base: {type: object, required: [a], properties: {a: {type: string}}, additionalProperties: false}
    Child: {allOf: [{$ref: '#/components/schemas/Base'}, {required: [b], properties: {b: {type: string}}}]}
    Loop: {type: object, required: [next], properties: {next: {$ref: '#/components/schemas/Loop'}}}
    Twice: {oneOf: [{$ref: '#/components/schemas/Base'}, {$ref: '#/components/schemas/Base'}]}
    Tree: {type: object, required: [all], properties: {all: {type: array, items: {$ref: '#/components/schemas/Tree'}}}}
    Nothing: false";
    let folder = Folder::with(&[("api.yaml", &format!("{HEAD}{schemas}"))]);
    let run = folder.run("gen api.yaml --out api.rs --strict").succeeds().says("(3 warnings)");
    run.says("it requires `b`, which can have none").says("it requires `next`").says("api.yaml:8:");
    folder.run("gen api.yaml --out api.rs --strict --edition 2").fails_with("no value can satisfy");
}

#[test]
fn only_a_plain_path_is_taken_from_x_rust_type() {
    let schemas = "components: {schemas: {A: {type: string, x-rust-type: 'crate::A<u8>'}, \
                   B: {type: string, x-rust-type: 'include!(\"secret\")'}}}";
    let folder = Folder::with(&[("api.yaml", &format!("{HEAD}{schemas}"))]);
    folder.run("gen api.yaml --out api.rs --edition 2").succeeds().says("takes the path of a type");
    let code = folder.read("api.rs");
    assert!(
        code.contains("pub type A = crate::A<u8>;") && code.contains("pub struct B(pub String);"),
        "{code}"
    );
    folder.run("gen api.yaml --out api.rs --strict").succeeds().says("is ignored before edition 2");
}
