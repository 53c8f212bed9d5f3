use std::fmt;
use std::num::ParseIntError;

use serde_json::json;
use specus::{
    Controller, Error, Fault, HandlerError, Location, Outcome, Rejection, Request, Response, Result, Router,
    StatusCode, TestClient,
};

use super::{Says, breaks_off, client};
use crate::logs::Logs;

#[derive(Debug)]
struct SoldOut;

impl fmt::Display for SoldOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("sold out")
    }
}

impl std::error::Error for SoldOut {}

impl HandlerError for SoldOut {
    fn response(&self) -> Response {
        Response::text("come back tomorrow").with_status(StatusCode::CONFLICT)
    }
}

#[derive(Debug)]
struct CannotOrder(SoldOut);

impl fmt::Display for CannotOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cannot order")
    }
}

impl std::error::Error for CannotOrder {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0)
    }
}

async fn order(request: Request) -> Result<Response> {
    match request.uri().query().unwrap_or_default() {
        "plain" => Err(SoldOut)?,
        "wrapped" => Err(CannotOrder(SoldOut))?,
        "converted" => Err(Response::from(SoldOut))?,
        "panic" => panic!("the till is on fire"),
        count => Ok(Response::ok(count.parse::<u32>()?)),
    }
}

#[tokio::test]
async fn a_response_returned_as_an_error_is_sent_from_any_depth() {
    fn inner() -> Result<u8> {
        Err(Response::gone().with_header("X-Why", "razed"))?
    }
    fn outer() -> Result<u8> {
        Ok(inner()? + 1)
    }
    let client = client(|chain| {
        chain.link_fn(async |request| outer().map(|_| request)).link(Says("never"));
    });
    let response = client.get("/").await;
    assert_eq!((response.status().as_u16(), response.header("x-why")), (410, Some("razed")));
}

#[tokio::test]
async fn a_registered_error_is_answered_with_its_response_also_as_a_source() {
    let mut router = Router::new();
    router.register_error(SoldOut::response).register_error(|_: &ParseIntError| Response::bad_request());
    router.route("/").link_fn(order);
    let client = TestClient::new(router);
    for target in ["/?plain", "/?wrapped"] {
        let response = client.get(target).await;
        assert_eq!((response.status().as_u16(), response.text()), (409, "come back tomorrow"));
    }
    assert_eq!(client.get("/?many").await.status(), 400);
}

#[tokio::test]
async fn a_handler_error_converts_into_its_response_without_registering() {
    assert_eq!(client(|chain| _ = chain.link_fn(order)).get("/?converted").await.status(), 409);
}

#[tokio::test]
async fn another_error_is_logged_with_its_causes_and_reveals_nothing() {
    let logs = Logs::capture();
    let response = client(|chain| _ = chain.link_fn(order)).get("/?wrapped").await;
    assert_eq!(response.header("content-type"), Some("application/problem+json"));
    assert_eq!(response.value(), json!({"title": "Internal Server Error", "status": 500}));
    assert!(logs.line("cannot order: sold out").contains("ERROR"));
}

#[tokio::test]
async fn the_debug_switch_shows_the_cause() {
    let mut router = Router::new();
    router.debug_errors(true).route("/").link_fn(order);
    assert_eq!(TestClient::new(router).get("/?wrapped").await.value()["detail"], "cannot order: sold out");
}

#[tokio::test]
async fn a_panic_costs_one_request() {
    let logs = Logs::capture();
    let client = client(|chain| _ = chain.link_fn(order));
    assert_eq!(client.get("/?panic").await.status(), 500);
    logs.line("panicked: the till is on fire");
    assert_eq!(client.get("/?3").await.text(), "3");
}

struct Apologises;

impl Controller for Apologises {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        match request.uri().query() {
            Some("response") => Err(Response::gone().into()),
            Some(_) => panic!("on purpose"),
            None => Err(SoldOut.into()),
        }
    }

    async fn handle_error(&self, request: &Request, error: Error) -> Response {
        assert_ne!(request.uri().query(), Some("twice"));
        Response::text(format!("sorry: {error} ({})", error.is_panic()))
    }
}

#[tokio::test]
async fn errors_and_panics_go_to_the_controllers_error_hook_and_responses_do_not() {
    let client = client(|chain| _ = chain.link(Apologises));
    assert_eq!(client.get("/").await.text(), "sorry: sold out (false)");
    assert_eq!(client.get("/?panic").await.text(), "sorry: panicked: on purpose (true)");
    assert_eq!(client.get("/?response").await.status(), 410);
}

#[tokio::test]
async fn a_panic_in_the_error_hook_gives_500() {
    assert_eq!(client(|chain| _ = chain.link(Apologises)).get("/?twice").await.status(), 500);
}

#[tokio::test]
async fn a_stream_that_fails_midway_is_logged_and_cut_off() {
    let logs = Logs::capture();
    let response = client(|chain| _ = chain.link_fn(breaks_off)).get("/").await;
    assert_eq!((response.status().as_u16(), response.is_complete()), (200, false));
    assert!(logs.line("a response was cut off").contains("the spring ran dry"));
}

async fn invalid(request: Request) -> Result<Response> {
    let limit = Fault::parameter(Location::Query, "limit", "must be at most 100");
    let count = request.uri().query().unwrap_or("1").parse()?;
    let owner = std::iter::repeat_n(Fault::body("/owner/name", "is required"), count);
    Err(Rejection::invalid(std::iter::once(limit).chain(owner)))?
}

#[tokio::test]
async fn a_refusal_is_a_problem_that_names_its_faults() {
    let response = client(|chain| _ = chain.link_fn(invalid)).get("/").await;
    assert_eq!(response.header("content-type"), Some("application/problem+json"));
    let errors = json!([
        {"in": "query", "name": "limit", "detail": "must be at most 100"},
        {"in": "body", "pointer": "/owner/name", "detail": "is required"},
    ]);
    let problem =
        json!({"title": "Bad Request", "status": 400, "detail": "2 values are invalid", "errors": errors});
    assert_eq!(response.value(), problem);
}

#[tokio::test]
async fn a_refusal_names_at_most_twenty_faults() {
    let problem = client(|chain| _ = chain.link_fn(invalid)).get("/?50").await.value();
    assert_eq!(problem["errors"].as_array().unwrap().len(), 20);
}

#[tokio::test]
async fn the_format_of_all_refusals_is_replaced_in_one_place() {
    let mut router = Router::new();
    router.format_rejections(|rejection, _| {
        let text = format!("{:?} {}", rejection.status(), rejection.faults().len());
        Response::text(text).with_status(match rejection.status() {
            StatusCode::BAD_REQUEST => StatusCode::UNPROCESSABLE_ENTITY,
            _ => rejection.status(),
        })
    });
    router.route("/invalid").link_fn(invalid);
    router.route("/order").link_fn(order);
    router
        .route("/locked")
        .link_fn(async |_| Ok(Response::unauthorized().with_header("WWW-Authenticate", "Key")));
    let client = TestClient::new(router);
    for (target, status, text) in [
        ("/invalid", 422, "400 2"),
        ("/unknown", 404, "404 0"),
        ("/order?panic", 500, "500 0"),
        ("/locked", 401, "401 0"),
    ] {
        let response = client.get(target).await;
        assert_eq!((response.status().as_u16(), response.text()), (status, text));
    }
    assert_eq!(client.get("/locked").await.header("www-authenticate"), Some("Key"));
}

#[tokio::test]
async fn a_format_that_panics_falls_back_to_the_problem() {
    let mut router = Router::new();
    router.format_rejections(|_, _| panic!("on purpose"));
    assert_eq!(TestClient::new(router).get("/").await.value()["status"], 404);
}
