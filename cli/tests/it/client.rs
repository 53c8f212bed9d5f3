//! `--client`: its names, its paging, and a new crate with one. `specus-tests` runs the code.

use crate::support::{Folder, HEAD, Run, SMALL};

fn generate(rest: &str, flags: &str) -> (Run, String) {
    let folder = Folder::with(&[("api.yaml", &format!("{HEAD}{rest}"))]);
    (folder.run(&format!("gen api.yaml --out api.rs --client {flags}")).succeeds(), folder.read("api.rs"))
}

#[test]
fn the_clients_own_names_give_way_to_nothing_that_is_named_without_it() {
    let (_, code) = generate(
        "paths:
  /a: {get: {tags: [new], operationId: newClient, security: [{timeout: []}]}}
components: {securitySchemes: {timeout: {type: http, scheme: bearer}}}",
        "",
    );
    for text in
        ["pub struct NewClient;", "pub fn new_api(&self) -> new::NewClientCalls", "fn with_timeout_scheme("]
    {
        assert!(code.contains(text), "{text} is not in {code}");
    }
}

fn paged(extension: &str) -> (Run, String) {
    let document = format!(
        "paths:
  /a:
    get:
      {extension}
      parameters: [{{name: after, in: query, schema: {{type: string}}}}]
      responses:
        '200':
          description: A page
          headers: {{Link: {{schema: {{type: string}}}}}}
          content:
            application/json:
              schema:
                type: object
                properties: {{total: {{type: integer}}, ids: {{type: array, items: {{type: string}}}}}}"
    );
    generate(&document, "")
}

#[test]
fn paging_is_read_in_each_dialect() {
    let by_cursor = r#""paging":{"items":"/ids","next":"/ids/-1","cursor":"after"}"#;
    let cases = [
        ("", r#""paging":{"items":"/ids"}"#),
        ("x-specus-pagination: {items: /ids, next: /ids/-1, cursor: after}", by_cursor),
        (
            "x-speakeasy-pagination: {type: cursor, inputs: [{name: after, in: parameters, type: cursor}], \
             outputs: {results: $.ids, nextCursor: '$.ids[(@length-1)]'}}",
            by_cursor,
        ),
        (
            "x-fern-pagination: {cursor: $request.after, next_cursor: '$response.ids[-1]', results: $response.ids}",
            by_cursor,
        ),
        (
            "x-ms-pageable: {itemName: ids, nextLinkName: odata.nextLink}",
            r#"{"items":"/ids","next":"/odata.nextLink"}"#,
        ),
    ];
    for (extension, declared) in cases {
        let (_, code) = paged(extension);
        assert!(code.contains(declared) && code.contains("type Item = String;"), "{extension}: {code}");
    }
}

#[test]
fn paging_that_names_what_the_operation_lacks_is_reported() {
    let cases = [
        ("{items: /total}", "the response has no list at `/total`"),
        ("{items: /all}", "the response has nothing at `/all`"),
        ("{items: /ids, page: page}", "`page` is not in the request's query, headers or JSON body"),
        ("{items: /ids, cursor: after}", "nothing says where the response has the next cursor"),
        ("{itmes: /ids}", "`itmes`: unknown key"),
    ];
    for (stated, message) in cases {
        let (run, code) = paged(&format!("x-specus-pagination: {stated}"));
        run.says(message);
        assert!(!code.contains("Paged"), "{stated}");
    }
}

#[test]
fn only_what_a_client_without_a_server_reads_keeps_unknown_values() {
    let document = "paths:
  /a:
    get:
      parameters: [{name: order, in: query, schema: {type: string, enum: [up, down]}}]
      responses:
        '200': {description: It, content: {application/json: {schema: {type: string, enum: [a, unknown]}}}}";
    assert_eq!(generate(document, "").1.matches("#[model(unknown)]").count(), 0);
    let (_, code) = generate(document, "--no-server");
    assert!(
        code.matches("#[model(unknown)]").count() == 1 && code.contains("UnknownValue(String)"),
        "{code}"
    );
}

#[test]
fn new_makes_a_library_that_can_be_published() {
    let folder =
        Folder::with(&[("api.yaml", SMALL), ("clone/cli/Cargo.toml", ""), ("clone/runtime/Cargo.toml", "")]);
    folder.run("new shop-client --spec api.yaml --client --no-server --runtime clone").succeeds();
    let manifest = folder.read("shop-client/Cargo.toml");
    for text in [
        r#"{ package = "specus-client", version = "#,
        r#"description = "A client for Test""#,
        "client = true",
    ] {
        assert!(manifest.contains(text), "{text} is not in {manifest}");
    }
    assert_eq!(folder.list("shop-client/src"), ["generated", "lib.rs"]);
    for file in ["src/lib.rs", "README.md"] {
        assert!(
            folder.read(&format!("shop-client/{file}")).contains("let client = shop_client::Client::new(")
        );
    }

    folder.run("new shop --spec api.yaml --client --runtime clone").succeeds();
    assert_eq!(folder.list("shop/src"), ["api", "controllers", "lib.rs", "main.rs"]);
    assert!(folder.read("shop/src/lib.rs").contains("pub use api::Client;"));
}
