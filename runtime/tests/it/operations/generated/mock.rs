//! The mock's echo, and its refusals.

use specus::TestClient;
use specus::serde_json::json;

use super::api;
use crate::operations::faults;

fn echoing() -> TestClient {
    TestClient::new(api::notes::API.mock()).with_header("Prefer", "echo")
}

#[tokio::test]
async fn echo_writes_back_typed_values_under_the_documents_names() {
    let expected = json!({"operation": "getPet", "path": {"id": 7}, "query": {"copies": 1}, "header": {"X-Title": "Sir"}});
    assert_eq!(echoing().get("/pets/7?undeclared=1").header("x-title", "Sir").await.value(), expected);
}

#[tokio::test]
async fn echo_keeps_write_only_properties_and_drops_undeclared_ones() {
    let response = echoing().put("/pets/3").json(&json!({"name": "Rex", "chip": "c", "age": 3})).await;
    let expected = json!({"operation": "putPet", "path": {"id": 3}, "body": {"name": "Rex", "chip": "c"}});
    assert_eq!(response.value(), expected);
}

#[tokio::test]
async fn mock_refuses_as_a_real_server_does() {
    assert_eq!(echoing().get("/pets/0").await.status(), 404);
    assert_eq!(faults(&echoing().get("/pets/7?copies=10").await), ["query copies"]);
    assert_eq!(echoing().put("/pets/3").body("Rex").await.status(), 415);
    assert_eq!(echoing().get("/both").bearer("any").await.status(), 401);
}

#[tokio::test]
async fn mock_accepts_any_well_formed_credential() {
    let response = echoing().get("/both").bearer("unknown").header("X-Site-Key", "unknown").await;
    assert_eq!(response.value(), json!({"operation": "both"}));
}
