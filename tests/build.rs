//! Generates a module for each document of `specs/`, and a table of them.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use specus_cli::Generator;
use specus_common::Json;

/// A document with an operation that takes each of the schemas as its body.
fn around(schemas: Json) -> Result<Json, Box<dyn Error>> {
    let mut paths: Vec<(String, Json)> = Vec::new();
    for (name, _) in schemas.members() {
        let content =
            format!(r##"{{"application/json": {{"schema": {{"$ref": "#/components/schemas/{name}"}}}}}}"##);
        let body = format!(r#""requestBody": {{"required": true, "content": {content}}}"#);
        let item = format!(
            r#"{{"post": {{"tags": ["check"], {body}, "responses": {{"204": {{"description": "Valid"}}}}}}}}"#
        );
        paths.push((format!("/{name}"), Json::parse(&item)?));
    }
    let mut document = Json::parse(r#"{"openapi": "3.1.0", "info": {"title": "Schemas", "version": "1"}}"#)?;
    document.set("paths", Json::object(paths));
    document.set("components", Json::object([("schemas", schemas)]));
    Ok(document)
}

/// A document with more of some things than the generator writes out in its usual way.
fn large() -> Result<Json, Box<dyn Error>> {
    let each =
        |count: usize, member: &dyn Fn(usize) -> String| Vec::from_iter((0..count).map(member)).join(",");
    let to = |place: &str| format!(r##"{{"$ref": "#/components/{place}"}}"##);
    let long = format!(r#""description": "The start.\n\n{}The end.""#, "Some <words>. ".repeat(2000));
    let content = |name: &str| {
        format!(r#""content": {{"application/json": {{"schema": {}}}}}"#, to(&format!("schemas/{name}")))
    };
    let (code, body, answer) = (to("parameters/code"), to("requestBodies/Body"), to("responses/Answer"));
    let paths = each(6, &|at| {
        let own = if at % 2 == 0 { String::new() } else { format!(r#""parameters": [{code}],"#) };
        let shared = if at % 2 == 0 { format!(r#""parameters": [{code}],"#) } else { String::new() };
        let responses = format!(
            r#""200": {answer}, "201": {{"description": "New", "headers": {{"Id": {}}}}}"#,
            to("headers/Id")
        );
        format!(
            r#""/{at}": {{{shared} "post": {{{own} "requestBody": {body}, "responses": {{{responses}}}}}}}"#
        )
    });
    let heirs = each(6, &|at| {
        format!(r#""Heir{at}": {{"allOf": [{}, {{"properties": {{"own": {{}}}}}}]}}"#, to("schemas/Parent"))
    });
    let aliases = each(40, &|at| format!(r#""Alias{at}": {}"#, to(&format!("schemas/Alias{}", at + 1))));
    let codes = each(1500, &|at| format!(r#""c{at}""#));
    Ok(Json::parse(&format!(
        r#"{{"openapi": "3.1.0", "info": {{"title": "Large", "version": "1"}}, "paths": {{{paths}}}, "components": {{
            "parameters": {{"code": {{"name": "code", "in": "query", "schema": {alias}, {long}}}}},
            "headers": {{"Id": {{"schema": {{"type": "string"}}, {long}}}}},
            "requestBodies": {{"Body": {{{heir}, {long}}}}},
            "responses": {{"Answer": {{{alias_content}, {long}}}}},
            "schemas": {{{heirs}, {aliases}, "Alias40": {{"type": "string", "enum": [{codes}]}},
                "Parent": {{"type": "object", "properties": {{"id": {{"type": "integer", {long}}}}}}}}}}}}}"#,
        alias = to("schemas/Alias0"),
        heir = content("Heir5"),
        alias_content = content("Alias0"),
    ))?)
}

/// A ring of models whose checks each reach all the others, so that they share their definitions.
fn web() -> Result<Json, Box<dyn Error>> {
    const COUNT: usize = 20;
    let model = |at: usize| {
        let next = format!(r##"{{"$ref": "#/components/schemas/Node{}"}}"##, (at + 1) % COUNT);
        format!(
            r#""Node{at}": {{"type": "object", "properties": {{"kind": {{"type": "string"}}}},
                "if": {{"required": ["kind"], "properties": {{"kind": {{"const": "link"}}}}}},
                "then": {{"required": ["to{at}"], "properties": {{"to{at}": {next}}}}}}}"#
        )
    };
    around(Json::parse(&format!("{{{}}}", Vec::from_iter((0..COUNT).map(model)).join(",")))?)
}

/// Generates the code of `edited.yaml`, and edits it as a person would.
fn edited(specs: &Path, out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=edits.yaml");
    let path = out.join("edited.rs");
    Generator::new(specs.join("edited.yaml")).edition(2).mock(true).out(&path).run()?;
    let (mut code, edits): (_, Vec<Json>) =
        (fs::read_to_string(&path)?, serde_yaml::from_str(&fs::read_to_string("edits.yaml")?)?);
    for edit in edits {
        let [within, old, new] = ["in", "old", "new"].map(|key| edit.text(key).unwrap_or_default());
        let start = code.find(within).and_then(|start| Some(start + code[start..].find(old)?));
        let start = start.ok_or_else(|| format!("the code has no place for the edit {edit}"))?;
        code.replace_range(start..start + old.len(), new);
    }
    Ok(fs::write(path, code)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (specs, out) = (Path::new("../specs").canonicalize()?, PathBuf::from(env::var("OUT_DIR")?));
    println!("cargo::rerun-if-changed={}", specs.display());
    let schemas = out.join("schemas.json");
    fs::write(
        &schemas,
        around(serde_yaml::from_str(&fs::read_to_string(specs.join("schemas.yaml"))?)?)?.to_pretty(),
    )?;

    fs::write(out.join("large.json"), large()?.to_pretty())?;
    fs::write(out.join("web.json"), web()?.to_pretty())?;

    let mut documents: Vec<(String, PathBuf)> = vec![
        ("schemas".to_owned(), schemas),
        ("large".to_owned(), out.join("large.json")),
        ("web".to_owned(), out.join("web.json")),
        ("unedited".to_owned(), specs.join("edited.yaml")),
        ("awkward".to_owned(), specs.join("awkward.json")),
    ];
    for folder in fs::read_dir(specs.join("cases"))?.chain(fs::read_dir(specs.join("field-cases"))?) {
        let folder = folder?;
        documents.push((
            folder.file_name().to_string_lossy().replace('-', "_"),
            folder.path().join("openapi.yaml"),
        ));
    }
    documents.sort();

    edited(&specs, &out)?;
    for (file, name) in [("tour.yaml", "tour_types"), ("awkward.json", "awkward_types")] {
        Generator::new(specs.join(file)).server(false).name(name).run()?;
    }

    let shop = Generator::new(specs.join("shop.yaml")).edition(2).client(true).strict(true);
    shop.clone().mock(true).name("shop").run()?;
    shop.clone().mock(true).without("serde").without("Clone").without("PartialEq").name("shop_lean").run()?;
    shop.server(false).name("shop_client").run()?;
    Generator::new(specs.join("awkward.json")).client(true).server(false).name("awkward_client").run()?;

    let frameworks = Generator::new(specs.join("frameworks.yaml")).edition(2).strict(true).mock(true);
    frameworks.clone().name("frameworks").run()?;
    frameworks
        .format("date-time", "chrono::DateTime<chrono::Utc>")
        .format("date", "time::Date")
        .format("decimal", "rust_decimal::Decimal")
        .format("uri", "url::Url")
        .name("frameworks_with_libraries")
        .run()?;

    Generator::new(specs.join("own-types.yaml"))
        .replace_type("Money", "crate::own_types::Money")
        .replace_type("Currency", "String")
        .strict(true)
        .mock(true)
        .name("own_types")
        .run()?;

    let (mut modules, mut table) = (String::new(), String::new());
    for (name, path) in &documents {
        // Some are sloppy on purpose, so their warnings are not passed on to Cargo.
        let edition = if path.starts_with(specs.join("field-cases")) { 2 } else { 1 };
        Generator::new(path)
            .edition(edition)
            .mock(true)
            .client(true)
            .out(out.join(format!("{name}.rs")))
            .run()?;
        writeln!(modules, "mod {name} {{ specus::include_api!({name:?}); }}")?;
        let relay = format!("|transport| {name}::relay({name}::Client::over(transport))");
        writeln!(
            table,
            "Document {{ name: {name:?}, path: {path:?}, edition: {edition}, mock: {name}::mock, relay: {relay} }},"
        )?;
    }
    fs::write(
        out.join("documents.rs"),
        format!("{modules}/// The generated documents.\npub const DOCUMENTS: &[Document] = &[{table}];"),
    )?;
    Ok(())
}
