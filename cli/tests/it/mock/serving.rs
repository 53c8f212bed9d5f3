//! What it prints, and under which paths it answers.

use super::{Served, saying};
use crate::support::Folder;

const PETS: &str = "openapi: 3.1.0
info: {title: Pets, version: '1'}
servers:
  - {url: 'https://pets.example/{version}', variables: {version: {default: v1}}}
  - {url: /sandbox/v1/}
paths:
  /pets:
    post:
      operationId: addPet
      parameters: [{name: limit, in: query, schema: {type: integer, maximum: 9}}]
      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
      responses: {'201': {description: New, content: {application/json: {example: {name: Rex}}}}}
  /toys:
    get: {operationId: listToys, responses: {'204': {description: None}}}
components:
  schemas:
    Pet:
      x-rust-type: crate::Pet
      type: object
      additionalProperties: false
      properties:
        owner: {type: string, format: email}
        friend: {$ref: '#/components/schemas/Pet'}
";

#[test]
fn it_announces_its_routes_and_logs_each_request_with_its_reasons() {
    let mut served = Served::start(&Folder::with(&[("pets.yaml", PETS)]), "pets.yaml");
    assert_eq!(
        served.announcement.replace(&served.address, "HERE"),
        "Pets: 2 operations\n  POST    /pets\n  GET     /toys\nPaths also answer under /sandbox/v1, /v1\n\
         Documentation at http://HERE/docs\n\nListening on http://HERE\n"
    );
    assert!(served.address.starts_with("127.0.0.1:"));

    assert_eq!(served.send("POST /pets?key=secret", &[], "{}"), (201, r#"{"name":"Rex"}"#.to_owned()));
    assert_eq!(served.logged(), "201 POST /pets");
    assert_eq!(served.send("POST /pets?limit=10", &[], r#"{"a\n\u001b[2J": 1}"#).0, 400);
    assert_eq!(
        served.logged(),
        r"400 POST /pets: query `limit` must be at most 9; body `/a\n\u{1b}[2J` is not a known property"
    );
    assert_eq!(served.get("/cats").0, 404);
    assert_eq!(served.logged(), "404 GET /cats: no path matches");
}

#[test]
fn paths_answer_bare_and_under_each_servers_path() {
    let served = Served::start(&Folder::with(&[("pets.yaml", PETS)]), "pets.yaml --quiet");
    assert_eq!(served.announcement.lines().count(), 1);
    for (target, status) in
        [("/toys", 204), ("/v1/toys", 204), ("/sandbox/v1/toys", 204), ("/v1/pets", 405), ("/v1toys", 404)]
    {
        assert_eq!(served.get(target).0, status, "{target}");
    }
}

#[test]
fn it_is_in_edition_two_and_takes_the_options_that_shape_an_api() {
    let overlay = "overlay: 1.0.0\ninfo: {title: T, version: '1'}\nactions:\n\
                   - {target: '$.components.schemas.Pet', update: {minProperties: 1}}";
    let folder = Folder::with(&[("pets.yaml", PETS), ("more.yaml", overlay)]);
    let statuses = |options: &str| {
        let served = Served::start(&folder, &format!("pets.yaml {options}"));
        let post = |body| served.send("POST /pets", &[], body).0;
        [post(r#"{"owner": "nobody"}"#), post("{}"), served.get("/toys").0]
    };
    assert_eq!(statuses(""), [400, 201, 204]);
    assert_eq!(statuses("--edition 1 --only addPet --overlay more.yaml"), [201, 400, 404]);
}

#[test]
fn the_deepest_body_that_is_allowed_is_taken_and_a_deeper_one_is_refused() {
    let served = Served::start(&Folder::with(&[("pets.yaml", PETS)]), "pets.yaml");
    let nested = |depth: usize| format!("{}{{}}{}", r#"{"friend":"#.repeat(depth), "}".repeat(depth));
    let (status, echo) = served.send("POST /pets", &["Prefer: echo"], &nested(120));
    assert!(status == 200 && echo.contains(&nested(120)), "{echo}");
    assert_eq!(served.send("POST /pets", &[], &nested(5000)).0, 400);
}

#[test]
fn documents_share_a_port_and_each_has_a_path_of_its_own() {
    let (one, two) = (saying("one"), saying("two"));
    let folder = Folder::with(&[("a/api.yaml", &one), ("b/api.yaml", &two), ("pets.yaml", PETS)]);
    let served = Served::start(&folder, "a/api.yaml b/api.yaml pets.yaml");
    assert!(
        served.announcement.contains("/word (without a base path, one answers)"),
        "{}",
        served.announcement
    );
    for (target, word) in [("/word", "one"), ("/api/word", "one"), ("/api-2/word", "two")] {
        assert_eq!(served.get(target), (200, word.to_owned()));
    }
    assert_eq!([served.get("/toys").0, served.get("/pets").0, served.get("/none").0], [204, 405, 404]);
    assert!(served.get("/api-2/docs/openapi.json").1.contains(r#""title": "two""#));
}

#[test]
fn the_page_shows_the_document_and_gives_way_to_its_paths() {
    let folder =
        Folder::with(&[("pets.yaml", PETS), ("docs.yaml", &saying("ours").replace("/word", "/docs"))]);
    let served = Served::start(&folder, "pets.yaml");
    assert!(served.get("/docs").1.contains("swagger-ui"));
    let shown: serde_json::Value = served.get("/docs/openapi.json").1.parse().unwrap();
    assert_eq!(shown, folder.load("pets.yaml"));

    let served = Served::start(&folder, "docs.yaml");
    assert_eq!(served.get("/docs").1, "ours");
    assert!(served.announcement.contains("/__docs") && served.get("/__docs").1.contains("swagger-ui"));
}

#[test]
fn a_broken_document_a_taken_port_and_a_wrong_address_are_errors() {
    let folder = Folder::with(&[("good.yaml", &saying("good")), ("bad.yaml", "openapi: [")]);
    folder.run("mock good.yaml bad.yaml --address :0").fails_with("bad.yaml:");
    let served = Served::start(&folder, "good.yaml");
    folder.run(&format!("mock good.yaml --address {}", served.address)).fails_with("cannot listen on");
    assert_eq!(folder.run("mock good.yaml --address localhost").status, 2);
}
