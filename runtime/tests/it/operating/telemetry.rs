//! Request ids, trace context and metrics.

use std::time::Duration;

use specus::{HeaderMap, Response, Router, TestClient, TraceContext, Uuid};

use super::till::till;
use crate::logs::Logs;

const TRACE: &str = "0af7651916cd43dd8448eb211c80319d";

#[tokio::test]
async fn request_id_is_in_the_answer_the_refusal_and_the_log() {
    let (logs, (mut router, _)) = (Logs::capture(), till());
    router.request_ids(true).after_security().around(async |request, next| Ok(next.run(request).await));
    let response =
        TestClient::new(router).post("/sales/panic").bearer("ann").header("X-Request-Id", "lb-17").await;
    assert_eq!(response.header("X-Request-Id"), Some("lb-17"));
    assert_eq!(response.value()["requestId"], "lb-17");
    assert!(logs.line("responded").contains(r#"request.id="lb-17""#));
}

#[tokio::test]
async fn missing_or_unsound_id_is_replaced_by_a_new_uuid() {
    let (mut router, _) = till();
    assert_eq!(TestClient::new(router.clone()).get("/hours").await.header("X-Request-Id"), None);
    router.request_ids(true);
    let (client, mut ids) = (TestClient::new(router), std::collections::HashSet::new());
    for sent in ["", "a b", "\"}", &"x".repeat(129)] {
        let response = client.get("/hours").header("X-Request-Id", sent).await;
        let id: Uuid = response.header("X-Request-Id").unwrap().parse().unwrap();
        assert!(id.get_version_num() == 4 && ids.insert(id));
    }
}

/// The headers that a call from inside a request would have.
async fn passed_on(headers: &[(&str, &str)]) -> (Vec<String>, Option<String>) {
    let mut router = Router::new();
    router.trace_context(true).route("/").link_fn(async |_| {
        tokio::task::yield_now().await;
        let mut response = Response::no_content();
        TraceContext::current().ok_or("no trace")?.write(response.headers_mut());
        Ok(response)
    });
    let request = TestClient::new(router).get("/");
    let response = headers.iter().fold(request, |request, (name, value)| request.header(name, value)).await;
    assert_eq!(TraceContext::current(), None);
    let fields = response.header("traceparent").unwrap().split('-').map(str::to_owned).collect();
    (fields, response.header("tracestate").map(str::to_owned))
}

#[tokio::test]
async fn trace_is_continued_with_a_new_span() {
    let logs = Logs::capture();
    for (version, more) in [("00", ""), ("07", "-later")] {
        let parent = format!("{version}-{TRACE}-00f067aa0ba902b8-80{more}");
        let (fields, state) =
            passed_on(&[("traceparent", &parent), ("tracestate", "a=1"), ("tracestate", "b=2")]).await;
        assert_eq!([&*fields[0], &fields[1], &fields[3]], ["00", TRACE, "00"]);
        assert_ne!(fields[2], "00f067aa0ba902b8");
        assert_eq!(state.as_deref(), Some("a=1,b=2"));
        logs.line(&format!("trace_id={TRACE} span_id={}", fields[2]));
    }
}

#[tokio::test]
async fn malformed_parent_starts_a_new_trace_without_its_state() {
    let zeros = "0".repeat(32);
    for parent in [
        format!("ff-{TRACE}-00f067aa0ba902b8-01"),
        format!("00-{TRACE}-00f067aa0ba902b8-01-more"),
        format!("00-{TRACE}-00F067AA0BA902B8-01"),
        format!("00-{TRACE}-+0f067aa0ba902b8-01"),
        format!("00-{TRACE}-0000000000000000-01"),
        format!("00-{zeros}-00f067aa0ba902b8-01"),
        format!("00-{TRACE}"),
    ] {
        let (fields, state) = passed_on(&[("traceparent", &parent), ("tracestate", "a=1")]).await;
        assert!(fields[1] != TRACE && fields[1] != zeros && state.is_none(), "{parent}");
    }
}

#[tokio::test]
async fn spawned_task_has_the_context_that_it_is_given() {
    let mut router = Router::new();
    router.trace_context(true).route("/").link_fn(async |_| {
        let context = TraceContext::current().ok_or("no trace")?;
        assert_eq!(tokio::spawn(async { TraceContext::current() }).await?, None);
        let inside = tokio::spawn(context.scope(async { TraceContext::current() })).await?;
        let mut headers = HeaderMap::new();
        inside.ok_or("no trace")?.write(&mut headers);
        Ok(Response::text(headers["traceparent"].to_str()?))
    });
    let response = TestClient::new(router)
        .get("/")
        .header("traceparent", format!("00-{TRACE}-00f067aa0ba902b8-01"))
        .await;
    assert!(response.text().contains(TRACE));
}

#[tokio::test]
async fn metrics_count_by_operation_and_status_and_clients_cannot_add_series() {
    let (mut router, _) = till();
    router.extend_metrics(|| "drawer_coins 7".to_owned()).mount_metrics("/metrics");
    let client = TestClient::new(router);
    for item in ["figs", "dates", "panic"] {
        client.post(format!("/sales/{item}")).bearer("ann").await;
        client.request(item.to_uppercase(), format!("/{item}")).await;
    }
    let left = client.post("/sales/forever").bearer("ann").into_future();
    tokio::time::timeout(Duration::from_millis(6), left).await.unwrap_err();

    let text = client.get("/metrics").await.text().to_owned();
    let sale =
        r#"http_request_method="POST",url_scheme="http",http_route="/sales/{item}",operation_id="ringUp""#;
    let duration = "http_server_request_duration_seconds";
    for line in [
        format!(r#"{duration}_count{{{sale},http_response_status_code="200"}} 2"#),
        format!(r#"{duration}_count{{{sale},http_response_status_code="500",error_type="500"}} 1"#),
        format!(r#"{duration}_bucket{{{sale},error_type="abandoned",le="0.005"}} 0"#),
        format!(r#"{duration}_bucket{{{sale},error_type="abandoned",le="+Inf"}} 1"#),
        format!(
            r#"{duration}_count{{http_request_method="_OTHER",url_scheme="http",http_response_status_code="404"}} 3"#
        ),
        r#"http_server_active_requests{http_request_method="POST",url_scheme="http"} 0"#.to_owned(),
        r#"http_server_active_requests{http_request_method="GET",url_scheme="http"} 1"#.to_owned(),
        "drawer_coins 7".to_owned(),
    ] {
        assert!(text.lines().any(|known| known == line), "{line} is not in\n{text}");
    }
    assert_eq!(text.matches("_count{").count(), 4);
}

#[tokio::test]
async fn metrics_route_can_be_guarded_and_its_labels_stay_text() {
    let mut router = Router::new();
    router.route(r#"/a"b\c"#).link_fn(async |_| Ok(Response::no_content()));
    router.mount_metrics("/metrics").link_fn(async |request| match request.header("Authorization") {
        Some(_) => Ok(request),
        None => Err(Response::unauthorized().into()),
    });
    let client = TestClient::new(router);
    assert_eq!(client.get("/a%22b%5Cc").await.status(), 204);
    assert_eq!(client.get("/metrics").await.status(), 401);
    assert!(client.get("/metrics").bearer("scraper").await.text().contains(r#"http_route="/a\"b\\c""#));
}
