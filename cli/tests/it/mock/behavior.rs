//! The flags for a delay, a state and a proxy.

use std::time::{Duration, Instant};

use super::Served;
use crate::support::Folder;

const PETS: &str = "openapi: 3.0.3
info: {title: Pets, version: '1'}
servers: [{url: /v1}]
paths:
  /pets:
    post:
      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
      responses: {'201': {$ref: '#/components/responses/Pet'}}
  /pets/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
    get: {responses: {'200': {$ref: '#/components/responses/Pet'}}}
    patch:
      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
      responses: {'200': {$ref: '#/components/responses/Pet'}}
components:
  responses:
    Pet: {description: It, content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}}}}
  schemas:
    Pet:
      type: object
      required: [id]
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string}
        legs: {type: integer, default: 4, maximum: 8}
        stay: {type: string, enum: [new, fed, walked, gone], readOnly: true}
";

#[test]
fn state_is_seeded_from_a_file_and_shared_by_base_paths() {
    let folder = Folder::with(&[("pets.yaml", PETS), ("seed.yaml", "/pets: [{id: 1, name: Rex, legs: 3}]")]);
    let served = Served::start(&folder, "pets.yaml --seed seed.yaml");
    assert_eq!(served.send("POST /v1/pets", &[], r#"{"name": "Tom"}"#).0, 201);
    assert_eq!(served.get("/pets/2"), (200, r#"{"id":2,"name":"Tom","legs":4,"stay":"new"}"#.into()));
    // A patch does not bring back the default of what it leaves out.
    assert_eq!(
        served.send("PATCH /pets/1", &[], r#"{"name": "Max"}"#).1,
        r#"{"id":1,"name":"Max","legs":3,"stay":"new"}"#
    );
    assert_eq!(served.get("/pets/3").0, 404);
}

#[test]
fn seed_names_the_document_where_there_are_several() {
    let folder = Folder::with(&[("a.yaml", PETS), ("b.yaml", PETS), ("seed.yaml", "/b/pets: [{name: Rex}]")]);
    let served = Served::start(&folder, "a.yaml b.yaml --seed seed.yaml");
    assert_eq!((served.get("/a/pets/1").0, served.get("/b/pets/1").0), (404, 200));
    folder.write("seed.yaml", "/pets: []");
    folder.run("mock a.yaml b.yaml --seed seed.yaml").fails_with("begin the path with one of: /a, /b");
    folder.write("seed.yaml", "/b/pets:\n  - name: Rex\n    legs: 9\n");
    let run = folder.run("mock a.yaml b.yaml --seed seed.yaml");
    run.fails_with("`/pets[0].legs` must be at most 8").says("seed.yaml:3:11");
}

#[test]
fn delay_holds_answers_back() {
    let folder = Folder::with(&[("pets.yaml", PETS)]);
    let (served, start) = (Served::start(&folder, "pets.yaml --delay 0.2s"), Instant::now());
    assert_eq!(served.get("/pets/1").0, 200);
    assert!(start.elapsed() >= Duration::from_millis(200));
}

#[test]
fn flags_that_cannot_be_followed_are_refused() {
    let folder = Folder::with(&[("pets.yaml", PETS)]);
    for (flags, message) in [
        ("--delay soon", "expected a time"),
        ("--proxy localhost", "must begin with `http://`"),
        ("--refuse", "--proxy <URL>"),
        ("--proxy http://127.0.0.1 --stateful", "cannot be used with"),
    ] {
        let output = folder.command(&format!("mock pets.yaml {flags}")).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{output:?}");
    }
}

#[test]
fn proxy_takes_no_offence_where_a_server_lacks_an_undeclared_head() {
    let lax = PETS.replace("get: {", "delete: {");
    let folder = Folder::with(&[("pets.yaml", PETS), ("lax.yaml", &lax)]);
    let server = Served::start(&folder, "lax.yaml --quiet");
    let proxy = Served::start(&folder, &format!("pets.yaml --refuse --proxy http://{}", server.address));
    assert_eq!((proxy.send("HEAD /pets/1", &[], "").0, proxy.get("/pets/1").0), (405, 502));
}

#[cfg(unix)]
#[test]
fn proxy_reports_and_its_exit_status_tells() {
    let lax = PETS.replace("maximum: 8", "maximum: 99");
    let seed = "/pets: [{id: 1}, {id: 2, legs: 50}]";
    let folder = Folder::with(&[("pets.yaml", PETS), ("lax.yaml", &lax), ("seed.yaml", seed)]);
    let server = Served::start(&folder, "lax.yaml --seed seed.yaml --quiet");
    let through = |flags: &str, target: &str| {
        let mut proxy =
            Served::start(&folder, &format!("pets.yaml -q --proxy http://{}/v1 {flags}", server.address));
        let status = proxy.get(target).0;
        let kill =
            std::process::Command::new("sh").args(["-c", &format!("kill {}", proxy.child.id())]).status();
        assert!(kill.unwrap().success());
        let printed = Vec::from_iter(proxy.stdout.by_ref().map(Result::unwrap)).join("\n");
        (status, proxy.child.wait().unwrap().code().unwrap(), printed)
    };

    let (status, exit, printed) = through("", "/v1/pets/1");
    assert_eq!((status, exit), (200, 0));
    assert!(
        printed.ends_with("Called 1 of 3 operations. Never called:\n  POST /pets\n  PATCH /pets/{id}"),
        "{printed}"
    );
    let finding =
        r#"GET /pets/2: the 200 response breaks the document: the body at "/legs" must be at most 8"#;
    for (flags, expected) in [("", 200), ("--refuse", 502)] {
        let (status, exit, printed) = through(flags, "/pets/2");
        assert_eq!((status, exit, printed.lines().next()), (expected, 1, Some(finding)));
    }
}
