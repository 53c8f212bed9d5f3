use serde_json::{Value, json};
use specus::TestClient;

use super::{API, as_json, mock};

fn answering(responses: Value) -> TestClient {
    mock("3.1.0", responses, json!({}))
}

fn with_examples() -> TestClient {
    answering(json!({
        "201": as_json(json!({"examples": {"a cat": {"value": "cat"}, "dog": {"value": "dog"}}})),
        "404": as_json(json!({"examples": {"gone": {"value": "gone"}}})),
        "5XX": as_json(json!({"example": "broken"})),
    }))
}

#[tokio::test]
async fn refuses_as_a_real_server_does_and_echoes_what_was_bound() {
    let client = TestClient::new(API.mock());
    assert_eq!(client.get("/pet?age=10").await.value()["errors"][0]["name"], "age");
    let echo = client.get("/pet?age=9&other=1").header("Prefer", "echo").await;
    assert_eq!(echo.value(), json!({"operation": "getPet", "query": {"age": 9}}));
}

#[tokio::test]
async fn answers_with_the_first_success() {
    let status = async |responses| answering(responses).get("/pet").await.status();
    assert_eq!(status(json!({"101": {}, "302": {}, "204": {}, "default": {}})).await, 204);
    assert_eq!(status(json!({"2XX": {}, "404": {}})).await, 200);
    assert_eq!(status(json!({"302": {}, "default": {}})).await, 302);
    assert_eq!(status(json!({"404": {}, "default": {}})).await, 200);
    assert_eq!(status(json!({"410": {}})).await, 410);
}

#[tokio::test]
async fn preferences_choose_the_status_and_the_example() {
    for (prefer, status, body, applied) in [
        ("respond-async", 201, "cat", None),
        ("code=404", 404, "gone", Some("code=404")),
        ("Code = \"503\"", 503, "broken", Some("code=503")),
        ("example=dog", 201, "dog", Some("example=dog")),
        ("example=gone", 404, "gone", Some("example=gone")),
        ("code=201; example=\"a cat\"", 201, "cat", Some("code=201, example=\"a cat\"")),
    ] {
        let response = with_examples().get("/pet").header("Prefer", prefer).await;
        assert_eq!((response.status().as_u16(), response.value()), (status, json!(body)), "{prefer}");
        assert_eq!(response.header("Preference-Applied"), applied);
    }
}

#[tokio::test]
async fn preference_that_cannot_be_followed_is_refused_with_the_choices() {
    for (prefer, choices) in
        [("code=409", "201, 404, 5XX"), ("code=x", "201, 404, 5XX"), ("code=404, example=dog", "gone")]
    {
        let response = with_examples().get("/pet").header("Prefer", prefer).await;
        assert_eq!(response.status(), 400);
        assert!(response.value()["errors"][0]["detail"].as_str().unwrap().ends_with(choices), "{response:?}");
    }
}

#[tokio::test]
async fn example_that_breaks_its_schema_is_passed_over() {
    let examples = json!({"a": {"value": {"age": "old"}}, "b": {"value": "{\"age\": 7}"}});
    let schema = json!({"type": "object", "properties": {"age": {"type": "integer"}}});
    let client = answering(json!({"200": as_json(json!({"schema": schema, "examples": examples}))}));
    assert_eq!(client.get("/pet").await.value(), json!({"age": 7}));
}

#[tokio::test]
async fn declared_headers_are_sent() {
    let headers = json!({
        "X-Left": {"schema": {"type": "integer", "minimum": 5}},
        "X-Tags": {"example": ["a", "b"]},
        "Content-Length": {"example": 99},
    });
    let response = answering(json!({"200": {"headers": headers}})).get("/pet").await;
    assert_eq!((response.header("X-Left"), response.header("X-Tags")), (Some("5"), Some("a,b")));
    assert_ne!(response.header("Content-Length"), Some("99"));
}

#[tokio::test]
async fn body_is_in_the_media_type_that_is_asked_for() {
    let client = TestClient::new(API.mock());
    let pet = r#"{"name":"string","tags":["string"]}"#;
    for (code, media_type, body) in [
        (200, "application/json", pet.to_owned()),
        (200, "application/x-www-form-urlencoded", "name=string&tags=string".to_owned()),
        #[cfg(feature = "xml")]
        (200, "application/xml", "<Pet><name>string</name><tags>string</tags></Pet>".to_owned()),
        (202, "application/jsonl", format!("{pet}\n")),
        (202, "application/json-seq", format!("\u{1e}{pet}\n")),
        (206, "text/event-stream", format!("data: {pet}\n\n")),
    ] {
        let response =
            client.get("/pet").header("Accept", media_type).header("Prefer", format!("code={code}")).await;
        assert!(response.header("Content-Type").unwrap().starts_with(media_type), "{response:?}");
        assert!(response.text().ends_with(&body), "{response:?}");
    }
}

#[tokio::test]
async fn range_of_media_types_is_answered_in_one_of_them() {
    for (range, schema, media_type) in [
        ("*/*", json!({"type": "object"}), "application/json"),
        ("*/*", json!({"type": "string", "format": "binary"}), "application/octet-stream"),
        ("text/*", json!({"type": "string"}), "text/plain"),
        ("image/*", json!({}), "image/png"),
    ] {
        let response = answering(json!({"200": {"content": {range: {"schema": schema}}}})).get("/pet").await;
        assert!(response.header("Content-Type").unwrap().starts_with(media_type), "{response:?}");
    }
}

#[tokio::test]
async fn any_origin_may_call() {
    let client = TestClient::new(API.mock()).with_header("Origin", "https://example.com");
    let preflight = client.options("/pet").header("Access-Control-Request-Method", "GET");
    let preflight = preflight.header("Access-Control-Request-Headers", "prefer").await;
    assert!(preflight.status().is_success() && preflight.header("Access-Control-Allow-Origin").is_some());
}

#[tokio::test(start_paused = true)]
async fn delay_holds_back_answers_and_refusals() {
    let delay = std::time::Duration::from_secs(3);
    let client = specus::TestClient::new(specus::mock::Mock::new(&super::API).delay(delay).router());
    for (target, status) in [("/pet", 200), ("/pet?age=10", 400)] {
        let start = tokio::time::Instant::now();
        assert_eq!(client.get(target).await.status(), status);
        assert_eq!(start.elapsed(), delay);
    }
}
