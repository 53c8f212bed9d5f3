use std::time::Duration;

use specus::{
    Controller, Cors, Method, Outcome, Request, Response, Result, Router, TestClient, TestRequest,
    TestResponse,
};

use crate::chains::{Journal, Says, client};

const APP: &str = "https://app.example";
const OTHER: &str = "https://other.example";

fn under(policy: Cors) -> TestClient {
    let mut router = Router::new();
    router.cors(policy).route("/").link(Says("ran"));
    TestClient::new(router)
}

fn preflight(client: &TestClient, path: &str, origin: &str, method: &str) -> TestRequest {
    client.options(path).header("Origin", origin).header("Access-Control-Request-Method", method)
}

fn granted(response: &TestResponse) -> Option<&str> {
    response.header("access-control-allow-origin")
}

/// Has a policy of its own, for the other origin.
struct Own;

impl Controller for Own {
    async fn handle(&self, _: &mut Request) -> Result<Outcome> {
        Ok(Outcome::Pass)
    }

    fn cors(&self) -> Option<Cors> {
        Some(Cors::origins([OTHER]))
    }
}

#[tokio::test]
async fn without_a_policy_nothing_is_granted() {
    let client = client(|chain| _ = chain.link(Says("ran")));
    assert_eq!(granted(&client.get("/").header("Origin", APP).await), None);
    assert_eq!(granted(&preflight(&client, "/", APP, "PUT").await), None);
}

#[tokio::test]
async fn the_last_controllers_policy_governs_in_place_of_the_routers() {
    let mut router = Router::new();
    router.cors(Cors::origins([APP]));
    router.route("/last").link_fn(async |_| Ok(Response::unauthorized())).link(Own);
    router.route("/first").link(Own).link(Says("ran"));
    let client = TestClient::new(router);

    let refusal = client.get("/last").header("Origin", OTHER).await;
    assert_eq!((refusal.status().as_u16(), granted(&refusal)), (401, Some(OTHER)));
    assert_eq!(granted(&client.get("/last").header("Origin", APP).await), None);
    assert_eq!(granted(&client.get("/first").header("Origin", APP).await), Some(APP));
    assert_eq!(granted(&client.get("/first").header("Origin", OTHER).await), None);
}

#[tokio::test]
async fn failures_and_unknown_paths_carry_cors_headers() {
    let mut router = Router::new();
    router.cors(Cors::origins([APP])).route("/:how").link_fn(async |mut request| {
        assert_eq!(request.path_variable("how").unwrap(), "modifier");
        request.add_response_modifier(|_| Err("broken".into()));
        Ok(Response::no_content())
    });
    let client = TestClient::new(router).with_header("Origin", APP);
    for (path, status) in [("/panic", 500), ("/modifier", 500), ("/", 404)] {
        let response = client.get(path).await;
        assert_eq!((response.status().as_u16(), granted(&response)), (status, Some(APP)));
    }
}

#[tokio::test]
async fn an_allowed_origin_is_named_with_credentials_and_exposed_headers() {
    let policy =
        Cors::origins(["HTTPS://App.example:443/"]).credentials().expose_headers(["Location", "ETag"]);
    let response = under(policy).get("/").header("Origin", APP).await;
    assert_eq!(granted(&response), Some(APP));
    assert_eq!(response.header("access-control-allow-credentials"), Some("true"));
    assert_eq!(response.header("access-control-expose-headers"), Some("location, etag"));
}

#[tokio::test]
async fn a_refused_origins_request_still_runs_without_a_grant() {
    for origin in [OTHER, "https://app.example.other.example", "http://app.example", "null"] {
        let response = under(Cors::origins([APP])).get("/").header("Origin", origin).await;
        assert_eq!((response.text(), granted(&response)), ("ran", None));
    }
}

#[tokio::test]
async fn every_response_under_a_policy_varies_by_origin() {
    let client = under(Cors::origins([APP]));
    for request in
        [client.get("/"), client.get("/").header("Origin", OTHER), preflight(&client, "/", OTHER, "PUT")]
    {
        assert_eq!(request.await.header("vary"), Some("Origin"));
    }
}

#[tokio::test]
async fn a_preflight_is_answered_without_running_a_controller() {
    let journal = Journal::default();
    let mut router = Router::new();
    router.cors(Cors::origins([APP]).max_age(Duration::from_secs(600))).before().link(journal.step("front"));
    router.route("/").link(journal.step("route")).link(Says("ran"));
    let request = preflight(&TestClient::new(router), "/", APP, "PUT");
    let response = request.header("Access-Control-Request-Headers", "Authorization, content-type").await;
    assert_eq!((response.status().as_u16(), granted(&response)), (204, Some(APP)));
    assert_eq!(response.header("access-control-allow-methods"), Some("PUT"));
    assert_eq!(response.header("access-control-allow-headers"), Some("authorization, content-type"));
    assert_eq!(response.header("access-control-max-age"), Some("600"));
    assert!(journal.events().is_empty());
}

#[tokio::test]
async fn a_preflight_for_an_unknown_path_is_not_found() {
    assert_eq!(preflight(&under(Cors::any_origin()), "/unknown", APP, "PUT").await.status(), 404);
}

#[tokio::test]
async fn a_preflight_with_a_refused_origin_method_or_header_is_forbidden() {
    let client = under(Cors::origins([APP]).methods([Method::PUT]).request_headers(["X-Era"]));
    for (origin, method, header, status) in [
        (APP, "PUT", "x-era", 204),
        (OTHER, "PUT", "x-era", 403),
        (APP, "DELETE", "x-era", 403),
        (APP, "PUT", "x-era, authorization", 403),
    ] {
        let response =
            preflight(&client, "/", origin, method).header("Access-Control-Request-Headers", header).await;
        assert_eq!((response.status().as_u16(), granted(&response).is_some()), (status, status == 204));
    }
}

#[tokio::test]
async fn an_unusual_header_is_allowed_only_on_request() {
    for (policy, status) in [(Cors::any_origin(), 403), (Cors::any_origin().any_request_header(), 204)] {
        let request =
            preflight(&under(policy), "/", APP, "GET").header("Access-Control-Request-Headers", "x-era");
        assert_eq!(request.await.status(), status);
    }
}

#[tokio::test]
async fn an_ordinary_options_request_reaches_the_controller() {
    assert_eq!(under(Cors::any_origin()).options("/").header("Origin", APP).await.text(), "ran");
}

#[test]
fn credentials_from_any_origin_and_malformed_origins_are_startup_errors() {
    for (policy, cause) in [
        (Cors::any_origin().credentials(), "credentials from any origin"),
        (Cors::origins(["*"]), "use `Cors::any_origin`"),
        (Cors::origins(["https://app.example/path"]), "is not a scheme"),
        (Cors::origins([APP]).expose_headers(["no spaces"]), "not a header's name"),
    ] {
        let mut router = Router::new();
        router.cors(policy).route("/[a]").link(Says("never"));
        let error = router.check().unwrap_err();
        assert!(matches!(error.messages(), [only] if only.contains(cause)), "{error}");
    }
}
