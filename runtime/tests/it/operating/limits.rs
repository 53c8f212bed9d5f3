//! Time limits, the bound on requests in flight, and health.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use specus::{Controller, Outcome, Recyclable, Request, Response, Result, Router, TestClient};
use tokio::time::{Instant, sleep};

use super::till::till;

struct Slow;

impl Controller for Slow {
    async fn handle(&self, _: &mut Request) -> Result<Outcome> {
        sleep(Duration::from_secs(60)).await;
        Ok(Response::no_content().into())
    }
}

impl Recyclable for Slow {
    type State = ();

    fn recycled_state(&self) {}

    fn restore(&mut self, (): &()) {}
}

#[tokio::test(start_paused = true)]
async fn operation_that_runs_over_is_a_504_which_middleware_sees() {
    let (mut router, _) = till();
    router.limits_mut().operation_timeout = Some(Duration::from_secs(10));
    router.before_operation("ringUp").timeout(Duration::from_secs(2));
    router.route("/shared").link(Slow);
    router.route("/fresh").link_with(|| Slow);
    router.route("/patient").timeout(None).link(Slow);
    router
        .after_security()
        .around(async |request, next| Ok(next.run(request).await.with_header("X-Seen", 1)));
    let client = TestClient::new(router);
    for (path, status, seconds) in
        [("/sales/forever", 504, 2), ("/shared", 504, 10), ("/fresh", 504, 10), ("/patient", 204, 60)]
    {
        let start = Instant::now();
        let response = client.post(path).bearer("ann").await;
        assert_eq!((response.status().as_u16(), start.elapsed().as_secs()), (status, seconds), "{path}");
        assert_eq!(response.header("X-Seen"), Some("1"));
    }
}

#[tokio::test(start_paused = true)]
async fn request_beyond_the_bound_is_a_503_until_a_place_is_free() {
    let (mut router, _) = till();
    router.limits_mut().requests = Some(2);
    router.before().around(async |request, next| Ok(next.run(request).await));
    router.mount_health("/health");
    let client = TestClient::new(router);
    let held = [(); 2].map(|()| tokio::spawn(client.post("/sales/forever").bearer("ann").into_future()));
    sleep(Duration::from_secs(1)).await;

    let refusal = client.get("/hours").await;
    assert_eq!((refusal.status().as_u16(), refusal.header("Retry-After")), (503, Some("1")));
    assert_eq!(client.get("/health/live").await.status(), 200);

    held[0].abort();
    sleep(Duration::from_secs(1)).await;
    for _ in 0..3 {
        assert_eq!(client.get("/hours").await.status(), 200);
    }
}

#[tokio::test]
async fn rewriting_before_the_router_still_routes_under_a_bound() {
    let (mut router, _) = till();
    router.limits_mut().requests = Some(1);
    router.before().link_fn(async |mut request| {
        request.parts_mut().uri = "/hours".parse()?;
        Ok(request)
    });
    assert_eq!(TestClient::new(router).get("/when").await.text(), "always");
}

#[tokio::test]
async fn readiness_names_the_failing_check_but_not_its_cause() {
    let (mut router, is_up) = (Router::new(), Arc::new(AtomicBool::new(true)));
    router.mount_health("/health").ready_when("database", is_up.clone(), async |is_up| {
        if is_up.load(Ordering::SeqCst) { Ok(()) } else { Err("the password is wrong".into()) }
    });
    assert_eq!(router.openapi().to_value()["paths"], specus::serde_json::json!({}));
    let client = TestClient::new(router);
    assert_eq!(client.get("/health/ready").await.status(), 200);

    is_up.store(false, Ordering::SeqCst);
    let unready = client.get("/health/ready").await;
    assert_eq!(
        (unready.status().as_u16(), unready.value()["detail"].as_str()),
        (503, Some("the check `database` fails"))
    );
    assert_eq!(client.get("/health/live").await.status(), 200);
    assert_eq!(client.post("/health/live").await.status(), 405);
}
