//! A document of many files becomes one tree.

use serde_json::{Value, json};

use crate::support::{Folder, HEAD, keys, yaml};

/// A document whose one operation takes a body of this schema.
fn taking(schema: &str) -> String {
    format!(
        "{HEAD}paths:
  /a:
    post:
      operationId: add
      requestBody: {{content: {{application/json: {{schema: {schema}}}}}}}
      responses: {{'204': {{description: Done}}}}
"
    )
}

fn body(document: &Value) -> &Value {
    &document["paths"]["/a"]["post"]["requestBody"]["content"]["application/json"]["schema"]
}

#[test]
fn files_that_refer_to_each_other_become_components_named_after_them() {
    let document = Folder::with(&[
        ("api.yaml", &taking("{$ref: models/Pet.yaml}")),
        ("models/Pet.yaml", "{type: object, properties: {owner: {$ref: ../people/Owner.json}}}"),
        (
            "people/Owner.json",
            r#"{"type": "object", "properties": {"pet": {"$ref": "../models/./Pet.yaml"}}}"#,
        ),
    ])
    .load("api.yaml");
    assert_eq!(body(&document)["$ref"], "#/components/schemas/Pet");
    let expected = "
        Pet: {type: object, properties: {owner: {$ref: '#/components/schemas/Owner'}}}
        Owner: {type: object, properties: {pet: {$ref: '#/components/schemas/Pet'}}}";
    assert_eq!(document["components"]["schemas"], yaml(expected));
}

#[test]
fn a_component_that_only_refers_to_a_file_gives_it_its_name() {
    let entry = taking("{$ref: p.yaml}") + "components: {schemas: {Pet: {$ref: p.yaml}}}";
    let document = Folder::with(&[("api.yaml", &entry), ("p.yaml", "type: object")]).load("api.yaml");
    assert_eq!(body(&document)["$ref"], "#/components/schemas/Pet");
    assert_eq!(document["components"]["schemas"], yaml("Pet: {type: object}"));
}

#[test]
fn files_of_one_name_are_told_apart_by_their_folders() {
    let document = Folder::with(&[
        ("api.yaml", &taking("{oneOf: [{$ref: shop/Item.yaml}, {$ref: menu/Item.yaml}]}")),
        ("shop/Item.yaml", "type: string"),
        ("menu/Item.yaml", "type: integer"),
    ])
    .load("api.yaml");
    assert_eq!(
        document["components"]["schemas"],
        yaml("{shop_Item: {type: string}, menu_Item: {type: integer}}")
    );
}

#[test]
fn pointers_and_file_names_may_be_escaped_and_deep() {
    let document = Folder::with(&[
        ("api.yaml", &taking("{$ref: 'my%20parts.yaml#/a~1b~0c/%7Bid%7D/1/properties/code'}")),
        ("my parts.yaml", "a/b~c: {'{id}': [0, {properties: {code: {type: integer}}}]}"),
    ])
    .load("api.yaml");
    assert_eq!(document["components"]["schemas"], yaml("code: {type: integer}"));
}

#[test]
fn references_where_the_standard_lists_none_are_copied_into_place() {
    let entry = "openapi: 3.0.3
info: {title: Test, version: '1', description: {$ref: intro.md}}
paths: {$ref: paths/index.yaml}
x-team: {$ref: 'team.yaml#/lead'}";
    let document = Folder::with(&[
        ("api.yaml", entry),
        ("intro.md", "# Welcome: all\n"),
        ("team.yaml", "lead: {name: Ada}"),
        ("paths/index.yaml", "/a: {get: {$ref: get.yaml, summary: Overridden}}"),
        ("paths/get.yaml", "{summary: Plain, operationId: get, responses: {'204': {description: Done}}}"),
    ])
    .load("api.yaml");
    assert_eq!(document["info"]["description"], "# Welcome: all\n");
    assert_eq!(document["x-team"], json!({"name": "Ada"}));
    let operation = "{summary: Overridden, operationId: get, responses: {'204': {description: Done}}}";
    assert_eq!(document["paths"]["/a"]["get"], yaml(operation));
}

#[test]
fn data_with_a_ref_key_stays_data_unless_it_names_a_file() {
    let data =
        "[{$ref: '#/nothing'}, {$ref: ../Users/1}, {$ref: 'https://example.com/1'}, {$ref: a.json, b: 1}]";
    let schema = format!("{{examples: {data}, enum: {{$ref: a.json}}}}");
    let document = Folder::with(&[("api.yaml", &taking(&schema)), ("a.json", "[1, 2]")]).load("api.yaml");
    assert_eq!(*body(&document), json!({"examples": yaml(data), "enum": [1, 2]}));
}

#[test]
fn a_mapping_follows_its_schemas_into_the_bundle() {
    let union = "{oneOf: [{$ref: Cat.yaml}], discriminator: {propertyName: kind, mapping: {cat: Cat.yaml}}}";
    let cat = "{type: object, required: [kind], properties: {kind: {type: string}}}";
    let document = Folder::with(&[("api.yaml", &taking(union)), ("Cat.yaml", cat)]).load("api.yaml");
    assert_eq!(body(&document)["discriminator"]["mapping"]["cat"], "#/components/schemas/Cat");
}

#[test]
fn a_mapping_that_a_bundler_left_behind_is_no_error() {
    let union =
        "{oneOf: [{type: object}], discriminator: {propertyName: kind, mapping: {cat: models/cat.yml}}}";
    let document = Folder::with(&[("api.yaml", &taking(union))]).load("api.yaml");
    assert_eq!(*body(&document), yaml(union));
}

#[test]
fn ids_and_anchors_name_schemas_without_the_network() {
    let entry = taking("{prefixItems: [{$ref: 'https://example.com/money#cents'}, {$ref: '#code'}]}")
        + "components:
  schemas:
    Money: {$id: 'https://example.com/money', $defs: {cents: {$anchor: cents, type: integer}}}
    Code: {$anchor: code, type: string}";
    let folder = Folder::with(&[("api.yaml", &entry), ("bad.yaml", &entry.replace("#cents", "#pence"))]);
    assert_eq!(folder.load("api.yaml"), yaml(&entry));
    folder.run("check bad.yaml").fails_with("no schema has the anchor `pence`");
}

#[test]
fn self_names_the_document() {
    let entry = taking("{$ref: 'https://example.com/v1/api#/components/schemas/Id'}")
        .replace("3.1.0", "3.2.0")
        + "$self: https://example.com/v1/api\ncomponents: {schemas: {Id: {type: integer}}}";
    assert_eq!(Folder::with(&[("api.yaml", &entry)]).load("api.yaml"), yaml(&entry));
}

#[test]
fn a_url_is_read_from_the_file_or_folder_that_is_mapped_to_it() {
    let folder = Folder::with(&[
        ("api.yaml", &taking("{$ref: 'https://example.com/v1/Price.yaml'}")),
        ("vendor/Price.yaml", "{type: array, items: {$ref: units/Cents.yaml}}"),
        ("vendor/units/Cents.yaml", "type: integer"),
    ]);
    folder.run("check api.yaml").fails_with("--map https://example.com/v1/Price.yaml=FILE");
    for map in ["https://example.com/v1/=vendor", "https://example.com/v1/Price.yaml=vendor/Price.yaml"] {
        let document = folder.load(&format!("api.yaml --map {map}"));
        assert_eq!(keys(&document["components"]["schemas"]), ["Cents", "Price"], "{map}");
    }
}

#[test]
fn a_fault_in_another_file_is_shown_in_that_file() {
    let pet = "type: object\nproperties:\n  id: {$ref: '#/$defs/id'}\n";
    let folder = Folder::with(&[("api.yaml", &taking("{$ref: models/Pet.yaml}")), ("models/Pet.yaml", pet)]);
    folder.run("check api.yaml").fails_with("Pet.yaml:3:14");
}

#[test]
fn thousands_of_files_in_one_cycle_load() {
    let folder = Folder::with(&[("api.yaml", &taking("{$ref: parts/Part0.yaml}"))]);
    for index in 0..2000 {
        let next = format!("{{$ref: Part{}.yaml}}", (index + 1) % 2000);
        folder
            .write(&format!("parts/Part{index}.yaml"), format!("type: object\nproperties: {{next: {next}}}"));
    }
    assert_eq!(keys(&folder.load("api.yaml")["components"]["schemas"]).len(), 2000);
}

#[test]
fn the_bundle_is_the_same_wherever_the_files_lie() {
    let entry = taking("{$ref: ../common/Id.yaml}");
    let files = [("one/api/api.yaml", &*entry), ("one/common/Id.yaml", "type: integer")];
    let folder = Folder::with(&files);
    let before = folder.run("check one/api/api.yaml --print").succeeds().stdout;
    std::fs::rename(folder.path("one"), folder.path("two")).unwrap();
    assert_eq!(folder.run("check two/api/api.yaml --print").stdout, before);
}
