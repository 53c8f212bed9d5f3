//! Generated operations in a router.

use specus::serde_json::json;
use specus::{Cors, Request, Response, TestClient};

use super::shop::shop;
use crate::operations::faults;

fn client() -> TestClient {
    TestClient::new(shop().0)
}

#[tokio::test]
async fn operation_gets_typed_input_and_gives_a_typed_response() {
    assert_eq!(client().get("/pets/7").await.value(), json!({"name": "None Argos x1"}));
    let response = client().get("/pets/7?copies=2").header("x-title", "Sir").await;
    assert_eq!(response.value(), json!({"name": "Some(\"Sir\") Argos x2"}));
    let response = client().get("/pets/8").await;
    assert_eq!((response.status().as_u16(), response.text()), (410, "ran off"));
}

#[tokio::test]
async fn write_only_property_is_bound_but_never_answered() {
    let response = client().put("/pets/3").json(&json!({"name": "Rex", "chip": "c"})).await;
    assert_eq!(response.value(), json!({"name": "3 Rex"}));
}

#[tokio::test]
async fn refusal_is_a_problem_that_names_the_parameter() {
    let expected = json!({"title": "Bad Request", "status": 400, "detail": "1 value is invalid",
        "errors": [{"in": "query", "name": "copies", "detail": "must be at most 9"}]});
    assert_eq!(client().get("/pets/7?copies=10").await.value(), expected);
    assert_eq!(faults(&client().put("/pets/3").json(&json!({"name": ""})).await), ["body /name"]);
}

#[tokio::test]
async fn path_value_that_fails_its_schema_is_not_found_whatever_else_is_wrong() {
    assert_eq!(client().get("/pets/0?copies=10").await.status(), 404);
    assert_eq!(client().put("/pets/x").body("untyped").await.status(), 404);
}

#[tokio::test]
async fn body_of_an_undeclared_type_is_unsupported() {
    assert_eq!(client().put("/pets/3").header("Content-Type", "text/plain").body("Rex").await.status(), 415);
    assert_eq!(client().get("/pets/7").json(&1).await.status(), 415);
}

#[tokio::test]
async fn query_and_additional_methods_are_served() {
    let search = client().request("QUERY", "/pets").header("Content-Type", "text/plain").body("dogs");
    assert_eq!(search.await.text(), "search dogs");
    assert_eq!(client().request("M-SEARCH", "/pets").await.text(), "discover");
    assert_eq!(client().get("/pets").await.header("Allow"), Some("QUERY, M-SEARCH, POST"));
}

#[tokio::test]
async fn operations_on_one_path_are_told_apart_by_query_constants_and_content_type() {
    assert_eq!(client().post("/pets").await.text(), "plain");
    assert_eq!(client().post("/pets?beta=false").await.text(), "plain");
    assert_eq!(client().post("/pets?a=1&beta=true").await.text(), "beta");
    assert_eq!(client().post("/pets?v=2").header("X-Target", "Feed").await.text(), "feed");
    assert_eq!(client().post("/pets?v=3").header("X-Target", "Feed").await.text(), "plain");
    assert_eq!(client().post("/pets").header("Content-Type", "text/plain").body("a").await.text(), "import");
}

#[tokio::test]
async fn controllers_on_one_value_share_its_hooks() {
    let (router, journal) = shop();
    let client = TestClient::new(router);
    assert_eq!(journal.take(), ["added"]);
    for (method, target) in [("GET", "/pets/7"), ("DELETE", "/pets/7"), ("GET", "/both")] {
        assert_eq!(client.request(method, target).header("X-Closed", "1").await.status(), 410);
        assert_eq!(client.request(method, target).await.header("X-Shop"), Some("1"));
    }
}

#[tokio::test]
async fn one_operation_can_have_its_own_body_limit_and_middleware() {
    let (mut router, _) = shop();
    router.before_operation("putPet").body_limit(4);
    router.before_operation("get_pet").link_fn(async |_: Request| Ok(Response::accepted()));
    let client = TestClient::new(router);
    assert_eq!(client.put("/pets/3").json(&json!({"name": "Rex"})).await.status(), 413);
    assert_eq!(client.get("/pets/7").await.status(), 202);
    let search = client.request("QUERY", "/pets").header("Content-Type", "text/plain");
    assert_eq!(search.body("more than four").await.status(), 200);
}

#[tokio::test]
async fn preflight_allows_the_headers_that_are_bound_or_hold_credentials() {
    let (mut router, _) = shop();
    router.cors(Cors::any_origin());
    let client = TestClient::new(router).with_header("Origin", "https://a.example");
    let client = client.with_header("Access-Control-Request-Method", "GET");
    let allows = async |path, header| {
        client.options(path).header("Access-Control-Request-Headers", header).await.status().is_success()
    };
    assert!(allows("/pets/7", "x-title").await);
    assert!(allows("/both", "x-site-key, authorization").await);
    assert!(!allows("/pets/7", "x-site-key").await);
}
