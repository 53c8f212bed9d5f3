use specus::TestClient;
use specus::serde_json::json;

use crate::{Tokens, router};

fn editor() -> TestClient {
    TestClient::new(router(Tokens { editor: Some("secret".into()) }))
        .with_header("Authorization", "Bearer secret")
}

#[tokio::test]
async fn attractions_are_kept_by_city_and_language() {
    let client = editor();
    let added = client.post("/cities").json(&json!({"name": "Roma"})).await;
    assert_eq!(added.header("Location"), Some("/cities/Roma"));
    let latin = client.clone().with_header("X-Language", "la");
    latin.post("/cities/Roma/attractions").json(&json!({"title": "Aqua Claudia"})).await;

    let expected = json!({"id": 1, "language": "la", "title": "Aqua Claudia"});
    assert_eq!(latin.get("/cities/Roma/attractions/1").await.value(), expected);
    assert_eq!(client.get("/cities/Roma/attractions").await.value(), json!([]));
    assert_eq!(client.get("/cities/Ostia/attractions").await.status(), 404);
}

#[tokio::test]
async fn guest_may_not_write_and_the_refusal_has_cors_and_timing() {
    let response =
        editor().delete("/cities/Roma").bearer("guest").header("Origin", "http://localhost:3000").await;
    assert_eq!(response.status(), 403);
    assert_eq!(response.header("Access-Control-Allow-Origin"), Some("http://localhost:3000"));
    assert!(response.header("Server-Timing").is_some_and(|timing| timing.starts_with("app;dur=")));
}

#[test]
fn document_has_a_path_for_each_form_of_each_route() {
    let document = router(Tokens { editor: None }).openapi().to_value();
    let paths = Vec::from_iter(document["paths"].as_object().unwrap().keys());
    assert_eq!(
        paths,
        ["/cities", "/cities/{city}", "/cities/{city}/attractions", "/cities/{city}/attractions/{id}"]
    );
}
