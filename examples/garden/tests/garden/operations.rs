//! The router, in the test's own process.

use garden::api::Client;
use garden::api::beds::{DigBed, GetBed, GetBedResponse, SowBed, SowBedResponse};
use garden::api::models::{Named, Plant};
use garden::api::owners::{SignUp, SignUpResponse};
use specus::client::Retries;
use specus::{Response, Router, TestClient};
use specus_store::Context;

async fn garden() -> Router {
    let mut router = garden::router(Context::connect(":memory:").await.unwrap()).await.unwrap();
    router.check_responses_strictly(true);
    router
}

fn stranger(router: &Router) -> Client {
    let client = Client::over(router.clone()).with_base_url("http://localhost/v1").unwrap();
    client.with_strict_responses(true).with_retries(Retries::NONE)
}

pub fn named(name: &str) -> Named {
    Named { name: name.to_owned() }
}

/// A new owner, and the id of their first bed.
async fn owner(router: &Router, name: &str) -> (Client, i64) {
    let token =
        stranger(router).owners().sign_up(SignUp::new(named(name))).await.unwrap().success().unwrap().token;
    let client = stranger(router).with_token(token);
    let bed = client.beds().dig_bed(DigBed::new(named("South"))).await.unwrap().success().unwrap();
    (client, bed.id)
}

fn leeks(rows: &[i64]) -> Vec<Plant> {
    rows.iter().map(|&row| Plant { row, kind: "leek".to_owned() }).collect()
}

#[tokio::test]
async fn a_bed_is_its_owners_alone() {
    let router = garden().await;
    let ((ann, id), (bob, _)) = (owner(&router, "Ann").await, owner(&router, "Bob").await);
    assert_eq!(ann.beds().get_bed(GetBed { id }).await.unwrap().success().unwrap().name, "South");

    let GetBedResponse::NotFound(problem) =
        bob.beds().get_bed(GetBed { id }).header("X-Request-Id", "r1").await.unwrap()
    else {
        panic!("Bob sees Ann's bed")
    };
    assert_eq!(
        (problem.detail.as_deref(), problem.request_id.as_deref()),
        (Some("you have no bed 1"), Some("r1"))
    );
    let forged = stranger(&router).with_token("forged").beds().get_bed(GetBed { id }).await.unwrap_err();
    assert_eq!(forged.status().map(|status| status.as_u16()), Some(401));
}

#[tokio::test]
async fn sowing_that_fails_halfway_leaves_nothing_behind() {
    let (ann, id) = owner(&garden().await, "Ann").await;
    ann.beds().sow_bed(SowBed { id, body: leeks(&[3]) }).await.unwrap().success().unwrap();

    let SowBedResponse::Conflict(problem) =
        ann.beds().sow_bed(SowBed { id, body: leeks(&[1, 2, 3]) }).await.unwrap()
    else {
        panic!("row 3 was sown twice")
    };
    assert_eq!(problem.detail.as_deref(), Some("something grows in row 3 already"));
    assert_eq!(ann.beds().get_bed(GetBed { id }).await.unwrap().success().unwrap().plants, leeks(&[3]));
}

#[tokio::test]
async fn each_owner_has_an_allowance_that_operations_spend_by_their_cost() {
    let router = garden().await;
    let ((ann, id), (bob, bobs)) = (owner(&router, "Ann").await, owner(&router, "Bob").await);
    // Of 60, the bed took 1, and each sowing takes 5.
    for row in 1..=11 {
        ann.beds().sow_bed(SowBed { id, body: leeks(&[row]) }).await.unwrap().success().unwrap();
    }
    let refusal = ann.beds().sow_bed(SowBed { id, body: leeks(&[12]) }).await.unwrap();
    assert!(matches!(refusal, SowBedResponse::TooManyRequests { retry_after: 1..=60, .. }), "{refusal:?}");
    assert_eq!(ann.beds().get_bed(GetBed { id }).await.unwrap().success().unwrap().plants.len(), 11);
    bob.beds().sow_bed(SowBed { id: bobs, body: leeks(&[1]) }).await.unwrap().success().unwrap();
}

#[tokio::test]
async fn strangers_are_told_apart_by_their_address_behind_the_proxy() {
    let mut router = garden().await;
    router.before().link_fn(async |mut request| {
        request.attach(std::net::SocketAddr::from(([127, 0, 0, 1], 1)));
        Ok(request)
    });
    let mut limited = Vec::new();
    for (name, address) in
        [("a", "192.0.2.1"), ("b", "192.0.2.1"), ("c", "192.0.2.1"), ("d", "192.0.2.1"), ("e", "192.0.2.2")]
    {
        let call =
            stranger(&router).owners().sign_up(SignUp::new(named(name))).header("X-Forwarded-For", address);
        let response = call.response().await.unwrap();
        assert_eq!(response.headers()["cache-control"], "no-store");
        limited.push(matches!(response.body(), SignUpResponse::TooManyRequests { .. }));
    }
    assert_eq!(limited, [false, false, false, true, false]);
}

#[tokio::test]
async fn metrics_and_health_stand_outside_the_base_path() {
    let router = garden().await;
    owner(&router, "Ann").await;
    let operator = TestClient::new(router);
    assert_eq!(operator.get("/health/ready").await.status(), 200);
    let dug = r#"http_route="/v1/beds",operation_id="digBed",http_response_status_code="201"} 1"#;
    assert!(operator.get("/metrics").await.text().contains(dug));
}

#[tokio::test]
async fn a_call_from_within_another_service_continues_its_trace() {
    let mut garden = garden().await;
    garden.before().link_fn(async |_| {
        let trace = specus::TraceContext::current().ok_or("no trace")?;
        Ok(Response::not_found().with_header("X-Trace", format!("{:032x}", trace.trace_id())))
    });
    let mut shop = Router::new();
    shop.trace_context(true).route("/").link_fn(move |_| {
        let call = stranger(&garden).owners().sign_up(SignUp::new(named("Ann")));
        async { Ok(Response::text(call.raw().await?.headers()["x-trace"].to_str()?)) }
    });
    let trace = "5b8efff798038103d269b633813fc60d";
    let response =
        TestClient::new(shop).get("/").header("traceparent", format!("00-{trace}-eee19b7ec3c1b175-01")).await;
    assert_eq!(response.text(), trace);
}
