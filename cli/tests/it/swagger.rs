//! Swagger 2.0 is read as the OpenAPI 3.0 that means the same.

use serde_json::Value;

use crate::support::{Folder, Run, fixtures, keys, specus, yaml};

fn library() -> Value {
    Run::of(specus(&fixtures("documents")).args(["check", "library-2.0.yaml", "--print"])).document()
}

#[test]
fn the_result_is_a_3_0_document() {
    let document: openapiv3::OpenAPI = serde_json::from_value(library()).unwrap();
    let servers: Vec<_> = document.servers.iter().map(|server| server.url.as_str()).collect();
    assert_eq!(servers, ["https://library.example.com/v1", "http://library.example.com/v1"]);
    assert_eq!(document.operations().count(), 4);
    assert_eq!(keys(&library()), ["components", "info", "openapi", "paths", "security", "servers"]);
}

#[test]
fn collection_formats_become_styles() {
    let mut parameters = library()["paths"]["/books"]["get"]["parameters"].take();
    for parameter in parameters.as_array_mut().unwrap() {
        assert_eq!(parameter.as_object_mut().unwrap().remove("schema").unwrap()["type"], "array");
    }
    let expected = r#"
        - {name: csv, in: query, style: form, explode: false}
        - {name: multi, in: query, style: form, explode: true}
        - {name: ssv, in: query, style: spaceDelimited, explode: false}
        - {name: pipes, in: query, style: pipeDelimited, explode: false}
        - {name: tsv, in: query, style: form, explode: false, x-delimiter: "\t"}
        - {name: X-Shelves, in: header, x-delimiter: "|"}"#;
    assert_eq!(parameters, yaml(expected));
}

#[test]
fn a_body_parameter_becomes_a_request_body_and_keeps_its_name() {
    let document = library();
    assert_eq!(document["paths"]["/books"]["post"]["requestBody"]["$ref"], "#/components/requestBodies/book");
    let expected = "
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/Book'}}}
        x-codegen-request-body-name: book";
    assert_eq!(document["components"]["requestBodies"]["book"], yaml(expected));
}

#[test]
fn fields_with_a_file_become_a_multipart_form() {
    let expected = "
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [image]
              properties: {image: {type: string, format: binary}, caption: {type: string, maxLength: 80}}";
    assert_eq!(library()["paths"]["/books/{id}/cover"]["put"]["requestBody"], yaml(expected));
}

#[test]
fn responses_get_content_for_what_is_produced() {
    let paths = &library()["paths"];
    let expected = "
        description: The books
        headers: {X-Total: {description: How many there are, schema: {type: integer}}}
        content:
          application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Book'}}, example: []}";
    assert_eq!(paths["/books"]["get"]["responses"]["200"], yaml(expected));
    let cover = &paths["/books/{id}/cover"]["get"]["responses"]["200"]["content"];
    assert_eq!(*cover, yaml("image/png: {schema: {type: string, format: binary}}"));
}

#[test]
fn a_deep_reference_follows_what_it_names() {
    let content = &library()["paths"]["/books"]["post"]["responses"]["201"]["content"];
    let moved = "#/paths/~1books/get/responses/200/content/application~1json/schema/items";
    assert_eq!(content["application/json"]["schema"]["$ref"], moved);
}

#[test]
fn schemas_get_nullable_and_a_discriminator_object() {
    let book = &library()["components"]["schemas"]["Book"];
    assert_eq!(book["properties"]["subtitle"], yaml("{type: string, nullable: true}"));
    let sequel = "{allOf: [{$ref: '#/components/schemas/Book'}], nullable: true}";
    assert_eq!(book["properties"]["sequel"], yaml(sequel));
    assert_eq!(
        book["discriminator"],
        yaml("{propertyName: kind, mapping: {atlas: '#/components/schemas/Atlas'}}")
    );
}

#[test]
fn security_definitions_become_schemes() {
    let expected = "
        desk: {type: http, scheme: basic}
        key: {type: apiKey, in: header, name: X-Key}
        oauth:
          type: oauth2
          flows: {clientCredentials: {tokenUrl: 'https://example.com/token', scopes: {lend: Lend books}}}";
    assert_eq!(library()["components"]["securitySchemes"], yaml(expected));
}

#[test]
fn other_files_are_lifted_too() {
    let entry = "swagger: '2.0'
info: {title: Test, version: '1'}
paths:
  /a:
    get:
      parameters: [{$ref: 'common.yaml#/limit'}]
      responses: {200: {description: Done, schema: {$ref: Note.yaml}}}";
    let document = Folder::with(&[
        ("api.yaml", entry),
        ("common.yaml", "limit: {name: limit, in: query, type: integer}"),
        ("Note.yaml", "{type: string, x-nullable: true}"),
    ])
    .load("api.yaml");
    let expected = "
        schemas: {Note: {type: string, nullable: true}}
        parameters: {limit: {name: limit, in: query, schema: {type: integer}}}";
    assert_eq!(document["components"], yaml(expected));
}
