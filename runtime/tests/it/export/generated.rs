use serde_json::{Value, json};
use specus::{Router, TestClient};

use super::apis::{clinic, shop};
use super::{authorizer, document, keys};

fn source() -> Value {
    serde_json::from_str(shop::SOURCE).unwrap()
}

pub(super) fn whole_shop() -> Router {
    let mut router = Router::new();
    router.mount(shop::pets::routes());
    router.mount(shop::orders::routes());
    router
}

#[test]
fn export_equals_the_source() {
    assert_eq!(shop::API.openapi().to_value(), source());
    assert_eq!(document(&whole_shop()), source());
}

#[test]
fn text_is_in_the_order_of_the_source_whatever_that_of_mounting() {
    let mut router = Router::new();
    router.mount(shop::orders::routes());
    router.mount(shop::pets::routes());
    let bare = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(bare(&router.openapi().to_json()), bare(shop::SOURCE));
    assert!(router.openapi().to_yaml().starts_with("openapi: "));
}

#[tokio::test]
async fn bound_in_the_code_is_both_enforced_and_exported() {
    // Only the binding states it: neither the head nor the notes do.
    let maximum =
        document(&whole_shop())["paths"]["/pets"]["parameters"][0]["schema"]["maximum"].as_i64().unwrap();
    let client = TestClient::new(whole_shop()).with_header("Key", "k");
    assert_eq!(client.get(format!("/pets?limit={maximum}")).await.status(), 200);
    assert_eq!(client.get(format!("/pets?limit={}", maximum + 1)).await.status(), 400);
}

#[test]
fn unmounted_controller_is_gone_with_all_that_only_it_needs() {
    let mut router = Router::new();
    router.mount(shop::pets::routes());
    let document = document(&router);
    assert_eq!(keys(&document["paths"]), ["/pets"]);
    assert_eq!(keys(&document["components"]), ["schemas", "securitySchemes"]);
    assert_eq!(keys(&document["components"]["schemas"]), ["Pet"]);
    assert_eq!(document["tags"], json!([{"name": "pets"}]));
    assert_eq!(document["paths"]["/pets"]["get"]["responses"]["200"]["links"], json!({}));
}

#[test]
fn authorizer_shows_on_the_operations_behind_it_alone() {
    let mut router = Router::new();
    router.mount(shop::pets::routes()).link(authorizer());
    router.mount(shop::orders::routes());
    let document = document(&router);
    let list = &document["paths"]["/pets"]["get"];
    assert_eq!(list["security"], json!([{"key": [], "bearerAuth": []}]));
    assert_eq!(keys(&list["responses"]), ["200", "401", "403"]);
    assert_eq!(list.get("parameters"), None);
    assert_eq!(document["components"]["securitySchemes"]["bearerAuth"]["scheme"], "bearer");
    assert_eq!(document["paths"]["/order"], source()["paths"]["/order"]);
}

#[test]
fn base_path_is_the_first_server() {
    let mut router = whole_shop();
    router.base_path("/v2").document_mut().set("servers", json!([{"url": "https://example.com/v2"}]));
    let document = document(&router);
    assert_eq!(document["servers"], json!([{"url": "/v2"}, {"url": "https://example.com/v2"}]));
    assert_eq!(keys(&document["paths"]), ["/order", "/pets"]);
}

#[test]
fn router_of_an_api_has_its_webhooks_with_nothing_mounted() {
    let document = document(&clinic::API.router());
    assert_eq!(document["info"]["title"], "Clinic");
    assert_eq!(document["paths"], json!({}));
    assert_eq!(document["webhooks"], json!({"cured": {"$ref": "#/components/pathItems/Cured"}}));
}

#[cfg(feature = "openapiv3")]
#[test]
fn only_a_3_0_export_converts_to_openapiv3() {
    let typed = openapiv3::OpenAPI::try_from(shop::API.openapi()).unwrap();
    let ids: Vec<_> =
        typed.operations().filter_map(|(.., operation)| operation.operation_id.as_deref()).collect();
    assert_eq!(ids, ["listPets", "getOrder"]);
    let refusal = openapiv3::OpenAPI::try_from(clinic::API.openapi()).unwrap_err();
    assert_eq!(refusal.to_string(), "openapiv3 models OpenAPI 3.0, and this document is 3.1.0");
}
