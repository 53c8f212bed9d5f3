//! A function around the rest of a chain.

use std::time::Duration;

use specus::{Cors, Next, Request, Response, Result, Router, StatusCode, TestClient};
use tower_http::timeout::TimeoutLayer;

use super::till::till;

async fn echo_status(request: Request, next: Next) -> Result<Response> {
    let mut response = next.run(request).await;
    let status = response.status().as_u16();
    response.headers_mut().append("X-Seen", status.into());
    Ok(response)
}

async fn modify(mut request: Request) -> Result<Request> {
    request.add_response_modifier(|response| {
        response.headers_mut().append("X-Modified", 1.into());
        Ok(())
    });
    Ok(request)
}

#[tokio::test]
async fn function_sees_successes_refusals_errors_and_panics_as_responses() {
    let (mut router, _) = till();
    router.before().around(echo_status);
    let client = TestClient::new(router);
    for (path, token, status) in [
        ("figs", "ann", "200"),
        ("figs", "forged", "401"),
        ("garum", "ann", "409"),
        ("panic", "ann", "500"),
        ("a/b", "ann", "404"),
    ] {
        let response = client.post(format!("/sales/{path}")).bearer(token).await;
        assert_eq!((response.status().as_str(), response.header("X-Seen")), (status, Some(status)));
    }
}

#[tokio::test]
async fn body_is_still_a_value() {
    let mut router = Router::new();
    let add = async |more: i64, request, next: Next| {
        let mut response = next.run(request).await;
        response.body_mut().model_mut::<Vec<i64>>().ok_or("no list")?.push(more);
        Ok(response)
    };
    router.route("/").around_with(2, add).link_fn(async |_| Ok(Response::ok(vec![1_i64])));
    assert_eq!(TestClient::new(router).get("/").await.text(), "[1,2]");
}

#[tokio::test]
async fn hook_and_modifiers_run_once_however_functions_and_layers_nest() {
    for has_layer in [false, true] {
        let (mut router, _) = till();
        router.before().link_fn(modify).around(echo_status);
        if has_layer {
            router.after_security().layer(TimeoutLayer::with_status_code(StatusCode::GONE, Duration::MAX));
        }
        router.after_security().around(echo_status).link_fn(modify);
        let response = TestClient::new(router).post("/sales/figs").bearer("ann").await;
        let count = |name| response.headers().get_all(name).iter().count();
        assert_eq!(response.text(), "ann sold figs");
        assert_eq!((count("X-Till"), count("X-Modified"), count("X-Seen")), (1, 2, 2));
    }
}

#[tokio::test(start_paused = true)]
async fn functions_own_answer_gets_cors_headers_and_modifiers() {
    let (mut router, _) = till();
    router.cors(Cors::any_origin()).before().link_fn(modify).around(async |request, next| {
        let answered = tokio::time::timeout(Duration::from_secs(1), next.run(request)).await;
        Ok(answered.map_err(|_| Response::gone())?)
    });
    let response = TestClient::new(router)
        .post("/sales/forever")
        .bearer("ann")
        .header("Origin", "https://a.example")
        .await;
    assert_eq!(response.status(), 410);
    assert_eq!(
        (response.header("Access-Control-Allow-Origin"), response.header("X-Modified")),
        (Some("*"), Some("1"))
    );
}

#[tokio::test]
async fn response_that_cannot_be_sent_is_a_500_by_then() {
    let mut router = Router::new();
    router.route("/").around(echo_status).link_fn(async |_| Ok(Response::created("line\nbreak")));
    assert_eq!(TestClient::new(router).get("/").await.header("X-Seen"), Some("500"));
}
