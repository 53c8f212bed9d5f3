//! After `edits.yaml` has edited generated code, the export says what the server then accepts.

use specus::serde_json::json;
use specus::{TestClient, Value};

mod api {
    specus::include_api!("edited");
}

fn export() -> Value {
    api::mock().openapi().to_value()
}

/// Holds both the server and the export to these verdicts on one property of the body.
async fn assert_verdicts(property: &str, accepted: &[Value], refused: &[Value]) {
    let schema = json!({"$ref": "#/components/schemas/All", "components": export()["components"]});
    let (exported, client) = (jsonschema::draft202012::new(&schema).unwrap(), TestClient::new(api::mock()));
    let verdicts =
        accepted.iter().map(|value| (value, true)).chain(refused.iter().map(|value| (value, false)));
    for (value, verdict) in verdicts {
        let body = json!({property: value});
        let served = client.post("/models").json(&body).await.status() == 204;
        assert_eq!((served, exported.is_valid(&body)), (verdict, verdict), "{body} by {schema}");
    }
}

fn schema(name: &str) -> Value {
    export()["components"]["schemas"][name].clone()
}

#[tokio::test]
async fn a_field_that_is_added_to_a_merged_struct_joins_its_own_member() {
    let refused =
        [json!({"id": "a"}), json!({"id": "a", "name": 1}), json!({"id": "a", "name": "", "count": 7})];
    assert_verdicts("added", &[json!({"id": "a", "name": "", "count": 6})], &refused).await;
    let properties =
        json!({"count": {"type": "integer", "maximum": 6, "examples": [3]}, "name": {"type": "string"}});
    let members =
        json!([{"$ref": "#/components/schemas/Base"}, {"properties": properties, "required": ["name"]}]);
    assert_eq!(schema("Added"), json!({"allOf": members}));
}

#[tokio::test]
async fn a_field_that_is_renamed_or_made_optional_is_no_longer_required() {
    let accepted = [json!({"id": "a", "after": 1}), json!({"id": "a", "after": 1, "before": "x"})];
    assert_verdicts("renamed", &accepted, &[json!({"id": "a", "before": 1, "needed": true})]).await;
}

#[tokio::test]
async fn a_struct_whose_inherited_field_is_edited_no_longer_refers_to_its_parent() {
    assert_verdicts("loosened", &[json!({"id": "abcd"})], &[json!({"id": "abcde"}), json!({})]).await;
    assert_eq!(schema("Loosened")["properties"]["rank"], json!({"type": "integer", "examples": [1]}));
}

#[tokio::test]
async fn an_edit_to_a_parent_is_not_claimed_for_its_heirs() {
    assert_verdicts("orphan", &[json!({"code": "abc"})], &[json!({"code": "abcd"})]).await;
    assert_eq!(schema("Parent")["properties"]["code"]["maxLength"], 1);
}

#[tokio::test]
async fn a_field_with_another_type_keeps_only_the_notes_that_still_hold() {
    let accepted =
        [json!({"number": "2"}), json!({"dropped": true}), json!({"word": "abcde", "fixed": "two"})];
    let refused =
        [json!({"number": 2}), json!({"dropped": 1}), json!({"word": "abcdef"}), json!({"fixed": "x"})];
    assert_verdicts("plain", &accepted, &refused).await;
    let properties = &schema("Plain")["properties"];
    assert_eq!(properties["wide"], json!({"type": "integer", "format": "int32", "examples": [1]}));
    assert_eq!((&properties["number"], properties.get("dropped")), (&json!({"type": "string"}), None));
    assert_eq!(
        properties["word"]["anyOf"][0],
        json!({"type": "string", "maxLength": 5, "examples": ["abc"]})
    );
}

#[tokio::test]
async fn an_added_constant_shows_and_takes_no_other_name() {
    assert_verdicts("level", &[json!("low"), json!("extreme")], &[json!("middling")]).await;
    assert_eq!(schema("Colour"), json!({"type": "string", "enum": ["amber", "red", "green"]}));
}

#[tokio::test]
async fn an_inserted_variant_takes_no_notes_from_its_neighbours() {
    assert_verdicts("choice", &[json!(true), json!("text"), json!(1)], &[json!([])]).await;
    let members = json!([
        {"type": "boolean"},
        {"type": "string", "maxLength": 6, "examples": ["text"]},
        {"type": "integer", "examples": [1]},
    ]);
    assert_eq!(schema("Choice")["oneOf"], members);
}

#[tokio::test]
async fn a_shared_property_that_is_edited_in_one_variant_shows_there_alone() {
    let [left, right] = ["left", "right"].map(|side| json!({"tag": "12345678", side: true}));
    assert_verdicts("merged", &[left], &[right]).await;
}

#[test]
fn a_subtype_with_a_further_field_stays_in_its_hierarchy() {
    assert_eq!(schema("Animal").get("oneOf"), None);
    assert_eq!(schema("Cat")["allOf"][0]["$ref"], "#/components/schemas/Animal");
    assert_eq!(schema("Cat")["allOf"][1]["required"], json!(["purrs"]));
}

#[tokio::test]
async fn a_scheme_is_exported_where_the_server_looks_for_it() {
    let schemes = json!({
        "key": {"type": "apiKey", "in": "header", "name": "New-Key", "description": "From the desk."},
        "token": {"type": "apiKey", "in": "cookie", "name": "session"},
    });
    assert_eq!(export()["components"]["securitySchemes"], schemes);
    let client = TestClient::new(api::mock());
    assert_eq!(client.get("/search?page=1").header("New-Key", "k").await.status(), 204);
    assert_eq!(client.get("/search?page=1").header("Old-Key", "k").await.status(), 401);
    assert_eq!(client.get("/shelves?room=a").header("Cookie", "session=s").await.status(), 204);
}

#[tokio::test]
async fn each_parameter_keeps_its_own_notes() {
    let (search, text) = (&export()["paths"]["/search"]["get"], json!({"type": "string"}));
    let parameters = json!([
        {"name": "first", "in": "query", "schema": {"type": "boolean"}},
        {"name": "Accept", "in": "header", "schema": text},
        {"name": "term", "in": "query", "example": "tea", "schema": text},
        {"name": "page", "in": "query", "example": 7, "required": true, "schema": {"type": "integer"}},
        {"name": "size", "in": "query", "schema": {"type": "integer", "maximum": 20}},
        {"name": "new", "in": "query", "schema": text},
    ]);
    assert_eq!((&search["parameters"], &search["summary"]), (&parameters, &json!("Looks for things")));
    let client = TestClient::new(api::mock()).with_header("New-Key", "k");
    for (query, status) in [("page=1&size=20", 204), ("size=20", 400), ("page=1&size=50", 400)] {
        assert_eq!(client.get(format!("/search?{query}")).await.status(), status, "{query}");
    }
}

#[tokio::test]
async fn a_parameter_that_one_operation_drops_leaves_the_path_item() {
    let item = &export()["paths"]["/shelves"];
    let names = |holder: &Value| {
        Vec::from_iter(holder["parameters"].as_array().unwrap().iter().map(|it| it["name"].clone()))
    };
    assert_eq!(item["parameters"], json!([{"$ref": "#/components/parameters/Floor"}]));
    assert_eq!(
        (names(&item["get"]), names(&item["delete"])),
        (vec![json!("room")], vec![json!("hall"), json!("floor")])
    );
    assert_eq!(item["delete"]["parameters"][1]["schema"]["maximum"], 4);
    assert_eq!(TestClient::new(api::mock()).delete("/shelves?hall=a&floor=4").await.status(), 204);
}
