use std::time::Duration;

use http_body_util::BodyExt;
use specus::http::{self, HeaderName, HeaderValue};
use specus::{Cors, Request, Response, Result, Router, StatusCode, TestClient};
use tower_http::limit::RequestBodyLimitLayer;
use tower_http::set_header::{SetRequestHeaderLayer, SetResponseHeaderLayer};
use tower_http::timeout::TimeoutLayer;
use tower_layer::Layer;
use tower_service::Service;

use super::responses::Marks;
use super::{Says, client};

const ERA: HeaderName = HeaderName::from_static("x-era");
const IMPERIAL: HeaderValue = HeaderValue::from_static("imperial");

async fn echo(mut request: Request) -> Result<Response> {
    let body = request.body_mut().bytes().await?;
    let (name, era) = (request.path_variable("name"), request.header(ERA));
    Ok(Response::text(format!("{name:?} {era:?} {body:?}")))
}

fn cities() -> Router {
    let mut router = Router::new();
    router.route("/cities/:name").link_fn(echo);
    router
}

async fn send<S, B>(service: &mut S, path: &str, body: &'static str) -> (http::response::Parts, String)
where
    S: Service<http::Request<axum::body::Body>, Response = http::Response<B>, Error: std::fmt::Debug>,
    B: http_body::Body<Error: std::fmt::Debug>,
{
    std::future::poll_fn(|context| service.poll_ready(context)).await.unwrap();
    let request = http::Request::post(path).body(body.into()).unwrap();
    let (parts, body) = service.call(request).await.unwrap().into_parts();
    (parts, String::from_utf8(body.collect().await.unwrap().to_bytes().into()).unwrap())
}

#[tokio::test]
async fn a_layer_in_a_chain_wraps_the_rest_of_it() {
    let mut router = Router::new();
    router
        .route("/cities/:name")
        .link(Marks("before"))
        .layer(SetRequestHeaderLayer::overriding(ERA, IMPERIAL))
        .layer(SetResponseHeaderLayer::overriding(ERA, IMPERIAL))
        .link(Marks("behind"))
        .link_fn(echo);
    let response = TestClient::new(router).post("/cities/rome").body("aqua").await;
    assert_eq!(response.text(), r#"Some("rome") Some("imperial") b"aqua""#);
    assert_eq!(response.header(ERA), Some("imperial"));
    assert_eq!(response.header("x-trail"), Some("before;behind;"));
}

#[tokio::test]
async fn a_timeout_layers_own_response_gets_cors_headers_and_modifiers() {
    let timeout = TimeoutLayer::with_status_code(StatusCode::GATEWAY_TIMEOUT, Duration::from_millis(5));
    let client = client(|chain| {
        chain.cors(Cors::any_origin()).link(Marks("before")).layer(timeout);
        chain.link_fn(async |_request| std::future::pending::<Result<Response>>().await);
    });
    let response = client.get("/").header("Origin", "https://a.example").await;
    assert_eq!((response.status().as_u16(), response.header("x-trail")), (504, Some("before;")));
    assert_eq!(response.header("access-control-allow-origin"), Some("*"));
}

#[tokio::test]
async fn a_layer_may_change_the_type_of_the_bodies() {
    let client = client(|chain| _ = chain.layer(RequestBodyLimitLayer::new(4)).link(Says("end")));
    assert_eq!(client.post("/").body("aqua").await.text(), "end");
    assert_eq!(client.post("/").body("aquae").await.status(), 413);
}

#[tokio::test]
async fn a_layer_before_the_router_wraps_refusals_too() {
    let mut router = cities();
    router.before().layer(SetResponseHeaderLayer::overriding(ERA, IMPERIAL));
    let client = TestClient::new(router);
    for (path, status) in [("/cities/rome", 200), ("/unknown", 404)] {
        let response = client.get(path).await;
        assert_eq!((response.status().as_u16(), response.header(ERA)), (status, Some("imperial")));
    }
}

#[tokio::test]
async fn tower_http_layers_go_around_the_router() {
    let timeout = TimeoutLayer::with_status_code(StatusCode::GATEWAY_TIMEOUT, Duration::from_secs(600));
    let layers = (timeout, SetResponseHeaderLayer::overriding(ERA, IMPERIAL), RequestBodyLimitLayer::new(9));
    let (parts, text) = send(&mut layers.layer(cities()), "/cities/rome", "aqua").await;
    assert_eq!((&parts.headers[ERA], text.as_str()), (&IMPERIAL, r#"Some("rome") None b"aqua""#));
}

#[tokio::test]
async fn a_router_nests_in_an_axum_application() {
    let mut app: axum::Router =
        axum::Router::new().route("/", axum::routing::post(async || "axum")).nest_service("/api", cities());
    assert_eq!(send(&mut app, "/", "").await.1, "axum");
    assert_eq!(send(&mut app, "/api/cities/rome", "aqua").await.1, r#"Some("rome") None b"aqua""#);
    let (parts, _) = send(&mut app, "/api/unknown", "").await;
    assert_eq!(parts.status, 404);
    assert_eq!(parts.headers["content-type"], "application/problem+json");
}

#[tokio::test]
async fn a_service_with_startup_errors_answers_500() {
    let mut router = cities();
    router.route("/[").link(Says("never"));
    assert_eq!(send(&mut router, "/cities/rome", "").await.0.status, 500);
}
