use specus::{Response, Router, TestClient};

use crate::logs::Logs;

fn cities() -> TestClient {
    let mut router = Router::new();
    router.route("/cities/:name").link_fn(async |request| {
        tracing::info!("looking it up");
        match request.path_variable("name").as_deref() {
            Some("troy") => Err("burnt\nERROR forged".into()),
            _ => Ok(Response::no_content()),
        }
    });
    TestClient::new(router)
}

#[tokio::test]
async fn each_response_logs_its_method_route_status_and_duration() {
    let logs = Logs::capture();
    cities().get("/cities/rome").await;
    let line = logs.line("responded");
    for field in [
        r#"otel.name="GET /cities/{name}""#,
        r#"http.request.method="GET""#,
        r#"http.route="/cities/{name}""#,
        "http.response.status_code=204",
        "client.address=127.0.0.1",
        "duration=",
    ] {
        assert!(line.contains(field), "{field} is not in {line}");
    }
}

#[tokio::test]
async fn controllers_log_inside_the_requests_span() {
    let logs = Logs::capture();
    cities().get("/cities/rome").await;
    assert!(logs.line("looking it up").contains(r#"http.route="/cities/{name}""#));
}

#[tokio::test]
async fn no_credential_or_query_is_logged() {
    let logs = Logs::capture();
    for path in ["/cities/rome", "/cities/troy", "/unknown"] {
        cities().get(format!("{path}?key=hush")).bearer("hush").header("Cookie", "id=hush").await;
    }
    assert_eq!(logs.text().matches("responded").count(), 3);
    assert!(!logs.text().contains("hush"));
}

#[tokio::test]
async fn an_errors_text_cannot_forge_a_line_of_the_log() {
    let logs = Logs::capture();
    cities().get("/cities/troy").await;
    assert!(logs.line("forged").contains("burnt"));
    assert!(logs.line("responded").contains(r#"otel.status_code="ERROR""#));
}
