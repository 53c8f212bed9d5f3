//! The document comes back whole.

use std::path::Path;

use specus::Router;
use specus_cli::Generator;
use specus_common::Json;
use specus_tests::DOCUMENTS;

use crate::{read, tour};

fn all() -> impl Iterator<Item = (&'static str, Router)> {
    DOCUMENTS
        .iter()
        .map(|document| (document.path, (document.mock)()))
        // Swagger 2.0 comes back as OpenAPI 3.0.
        .filter(|(path, _)| read(path).get("swagger").is_none())
        .chain([("../specs/tour.yaml", tour::mock())])
}

fn code(document: &Path) -> String {
    let folder = tempfile::tempdir().unwrap();
    Generator::new(document).out(folder.path().join("api.rs")).run().unwrap();
    std::fs::read_to_string(folder.path().join("api.rs")).unwrap()
}

#[test]
fn the_export_equals_the_source() {
    for (path, router) in all() {
        let (export, source) = (Json::parse(&router.openapi().to_json()).unwrap(), read(path));
        assert!(export == source, "{path}\n export: {export}\n source: {source}");
    }
}

#[test]
fn the_export_as_yaml_gives_the_same_code_as_the_source() {
    let folder = tempfile::tempdir().unwrap();
    let export = folder.path().join("export.yaml");
    for (path, router) in all() {
        std::fs::write(&export, router.openapi().to_yaml()).unwrap();
        assert_eq!(code(&export), code(Path::new(path)), "{path}");
    }
}

#[test]
fn paths_schemas_and_properties_keep_their_order() {
    let (export, source) = (Json::parse(&tour::openapi().to_json()).unwrap(), read("../specs/tour.yaml"));
    for pointer in ["", "/paths", "/components", "/components/schemas", "/components/schemas/Gate/properties"]
    {
        let keys = |document: &Json| {
            Vec::from_iter(document.pointer(pointer).unwrap().members().map(|(key, _)| key.to_owned()))
        };
        assert_eq!(keys(&export), keys(&source));
    }
}
