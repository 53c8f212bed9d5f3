use serde_json::json;
use specus::{Controller, Cors, Outcome, Request, Response, Result, Router, StatusCode, TestClient};

use super::{Says, client};
use crate::logs::Logs;

/// Has a modifier add its name to `X-Trail`.
pub struct Marks(pub &'static str);

impl Controller for Marks {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        let name = self.0;
        request.add_response_modifier(move |response| {
            mark(response, name);
            Ok(())
        });
        Ok(Outcome::Pass)
    }
}

fn mark(response: &mut Response, name: &str) {
    let before = response.headers().get("x-trail").map_or("", |trail| trail.to_str().unwrap());
    response.set_header("x-trail", format!("{before}{name};"));
}

#[tokio::test]
async fn modifiers_run_in_the_order_added_on_any_response() {
    let client = client(|chain| {
        chain.link(Marks("a")).link_fn(async |mut request| Marks("b").handle(&mut request).await);
        chain.link(Marks("c")).link_fn(async |request| match request.uri().query() {
            Some("refuse") => Err(Response::forbidden().into()),
            Some("fail") => Err("broken".into()),
            Some(_) => panic!("on purpose"),
            None => Ok(Response::no_content()),
        });
    });
    for (target, status) in [("/", 204), ("/?refuse", 403), ("/?fail", 500), ("/?panic", 500)] {
        let response = client.get(target).await;
        assert_eq!((response.status().as_u16(), response.header("x-trail")), (status, Some("a;b;c;")));
    }
}

#[tokio::test]
async fn a_modifier_changes_the_status_and_the_body_while_it_is_a_value() {
    let client = client(|chain| {
        chain.link_fn(async |mut request| {
            request.add_response_modifier(|response| {
                let years: &mut Vec<i32> = response.body_mut().model_mut().ok_or("not a list")?;
                years.push(476);
                response.set_status(StatusCode::ACCEPTED);
                Ok(())
            });
            Ok(Response::ok(vec![-753]))
        });
    });
    let response = client.get("/").await;
    assert_eq!((response.status().as_u16(), response.text()), (202, "[-753,476]"));
}

#[tokio::test]
async fn a_failing_modifier_skips_the_rest_and_gives_500() {
    let logs = Logs::capture();
    let client = client(|chain| {
        chain.link_fn(async |mut request| {
            request.add_response_modifier(|_| Err("no ink".into()));
            request.add_response_modifier(|_| Err("skipped".into()));
            Ok(Response::text("secret"))
        });
    });
    assert_eq!(client.get("/").await.value(), json!({"title": "Internal Server Error", "status": 500}));
    logs.line("no ink");
    assert!(!logs.text().contains("skipped"));
}

/// Signs its responses, noting whether CORS came first.
struct Signs;

impl Controller for Signs {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        match request.uri().query() {
            Some("pass") => Ok(Outcome::Pass),
            Some("refuse") => Err(Response::conflict().into()),
            Some(_) => Err("broken".into()),
            None => Ok(Response::ok(1).into()),
        }
    }

    fn will_send_response(&self, _: &Request, response: &mut Response) {
        if response.headers().contains_key("access-control-allow-origin") {
            mark(response, "cors");
        }
        mark(response, "hook");
    }
}

#[tokio::test]
async fn the_sending_hook_alters_only_the_controllers_own_responses() {
    let client = client(|chain| _ = chain.link(Signs).link(Says("later")));
    for own in ["/", "/?refuse", "/?fail"] {
        assert_eq!(client.get(own).await.header("x-trail"), Some("hook;"), "{own}");
    }
    assert_eq!(client.get("/?pass").await.header("x-trail"), None);
}

#[tokio::test]
async fn cors_headers_come_before_the_hook_and_the_hook_before_modifiers() {
    let mut router = Router::new();
    router.cors(Cors::any_origin()).route("/").link(Marks("modifier")).link(Signs);
    let response = TestClient::new(router).get("/").header("Origin", "https://a.example").await;
    assert_eq!(response.header("x-trail"), Some("cors;hook;modifier;"));
}

#[test]
fn shortcuts_have_their_statuses() {
    let responses = [
        (Response::ok(true), 200),
        (Response::created("/cities/rome"), 201),
        (Response::accepted(), 202),
        (Response::no_content(), 204),
        (Response::not_modified(), 304),
        (Response::bad_request(), 400),
        (Response::unauthorized(), 401),
        (Response::forbidden(), 403),
        (Response::not_found(), 404),
        (Response::conflict(), 409),
        (Response::gone(), 410),
        (Response::server_error(), 500),
    ];
    for (response, status) in &responses {
        assert_eq!(response.status(), *status);
    }
    assert_eq!(responses[1].0.headers()["location"], "/cities/rome");
}

#[tokio::test]
async fn accepted_types_are_offered_by_preference_and_never_refused() {
    let client = client(|chain| {
        chain.link_fn(async |request| {
            let types: Vec<_> = request.accepted_types().iter().map(|it| it.essence().to_owned()).collect();
            Ok(Response::ok(types))
        });
    });
    let response = client.get("/").header("Accept", "image/*;q=0.2, text/csv;q=0.9, text/html").await;
    assert_eq!(response.status(), 200);
    assert_eq!(response.value(), json!(["text/html", "text/csv", "image/*"]));
}

#[tokio::test]
async fn head_has_the_headers_of_get_and_no_body() {
    let response = client(|chain| _ = chain.link(Says("aqua"))).head("/").await;
    assert_eq!((response.header("content-length"), response.text()), (Some("4"), ""));
}

#[tokio::test]
async fn a_header_with_a_line_break_is_never_sent() {
    let client = client(|chain| _ = chain.link_fn(async |_| Ok(Response::created("/a\r\nSet-Cookie: b"))));
    let response = client.get("/").await;
    assert_eq!((response.status().as_u16(), response.header("set-cookie")), (500, None));
}
