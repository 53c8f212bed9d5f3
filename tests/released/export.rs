//! Each module exports the document that it came from.

use specus::OpenApi;
use specus_common::Json;

use crate::generated::{entities, models, operations, tour};

#[track_caller]
fn assert_exports(name: &str, exports: [OpenApi; 3]) {
    let text = std::fs::read_to_string(format!("released/documents/{name}.yaml")).unwrap();
    let source: Json = serde_yaml::from_str(&text).unwrap();
    for export in exports {
        let export = Json::parse(&export.to_json()).unwrap();
        assert!(export == source, "{name}\n export: {export}\n source: {source}");
    }
}

#[test]
fn the_export_equals_the_source_from_the_module_the_mock_and_the_router() {
    assert_exports("tour", [tour::openapi(), tour::mock().openapi(), crate::tour::router().openapi()]);
    assert_exports(
        "models",
        [models::openapi(), models::mock().openapi(), crate::models::router().openapi()],
    );
    let router = crate::operations::router();
    assert_exports("operations", [operations::openapi(), operations::mock().openapi(), router.openapi()]);
    let router = entities::router(());
    assert_exports("entities", [entities::openapi(), entities::mock().openapi(), router.openapi()]);
}
