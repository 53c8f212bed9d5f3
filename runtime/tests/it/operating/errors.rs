//! Errors that derive their responses.

use std::num::ParseIntError;

use specus::serde_json::json;
use specus::{BoxError, Error, HandlerError, Model, Response, Result, TestClient, TestResponse};

use super::till::till;
use crate::chains::client;
use crate::logs::Logs;

#[derive(Debug, Clone, Model)]
struct Debt {
    sesterces: i64,
}

#[derive(Debug, HandlerError)]
enum BathError {
    #[error(404, "there is no {{room}} {0:03}")]
    NoRoom(u32),
    #[error(429, "wait {seconds} s, {}", name.to_uppercase())]
    Crowded {
        name: &'static str,
        #[header("Retry-After")]
        seconds: u64,
    },
    #[error(402, "pay first")]
    Unpaid(#[body] Debt),
    #[error(422, "that is no number")]
    NoNumber(#[from] ParseIntError),
    #[error(502, "the aqueduct failed")]
    Dry { source: BoxError },
    #[error("the furnace failed")]
    Cold(#[source] std::io::Error),
    #[error(transparent)]
    Locked(#[from] Locked<&'static str>),
}

#[derive(Debug, HandlerError)]
#[error(423, "{0} has the key")]
struct Locked<T: std::fmt::Display + std::fmt::Debug + Send + Sync + 'static>(T);

async fn answer<E: Into<Error>>(error: impl Fn() -> E + Send + Sync + 'static) -> TestResponse {
    client(|chain| _ = chain.link_fn(move |_| std::future::ready::<Result<Response>>(Err(error().into()))))
        .get("/")
        .await
}

#[tokio::test]
async fn variant_is_answered_with_its_status_and_message_without_being_registered() {
    let problem = json!({"title": "Not Found", "status": 404, "detail": "there is no {room} 007"});
    assert_eq!(answer(|| BathError::NoRoom(7)).await.value(), problem);
    assert_eq!(answer(|| BathError::from("x".parse::<u8>().unwrap_err())).await.status(), 422);
    assert_eq!(answer(|| BathError::from(Locked("Livia"))).await.value()["detail"], "Livia has the key");
    assert_eq!(Response::from(BathError::NoRoom(7)).status(), 404);
}

#[tokio::test]
async fn fields_can_be_headers_and_the_body() {
    let crowded = answer(|| BathError::Crowded { name: "ann", seconds: 9 }).await;
    assert_eq!(
        (crowded.header("Retry-After"), &crowded.value()["detail"]),
        (Some("9"), &json!("wait 9 s, ANN"))
    );
    let unpaid = answer(|| BathError::Unpaid(Debt { sesterces: 2 })).await;
    assert_eq!((unpaid.status().as_u16(), unpaid.value()), (402, json!({"sesterces": 2})));
}

#[tokio::test]
async fn failure_of_the_servers_is_logged_with_its_causes_and_reveals_nothing() {
    let logs = Logs::capture();
    let dry = answer(|| BathError::Dry { source: "a leak".into() }).await;
    assert_eq!(dry.value(), json!({"title": "Bad Gateway", "status": 502}));
    logs.line("the aqueduct failed: a leak");

    let cold = answer(|| BathError::Cold(std::io::Error::other("no wood"))).await;
    assert_eq!(cold.value(), json!({"title": "Internal Server Error", "status": 500}));
    logs.line("the furnace failed: no wood");
}

#[tokio::test]
async fn status_survives_a_wrapper_that_hides_the_type() {
    assert_eq!(answer(|| std::sync::Arc::new(BathError::NoRoom(1))).await.status(), 404);
    assert_eq!(answer(|| std::io::Error::other(Locked(1))).await.value()["detail"], "1 has the key");
}

#[test]
fn source_of_a_variant_with_a_status_can_still_be_found() {
    let error = Error::from(BathError::from("x".parse::<u8>().unwrap_err()));
    assert!(error.downcast_ref::<ParseIntError>().is_some());
}

#[tokio::test]
async fn checks_catch_an_undeclared_status_from_an_error() {
    // The operation declares 404, and neither the derived 409, the 410 of a response, nor any refusal.
    for (checks, strictly, expected) in [
        (false, false, [404, 409, 410, 415]),
        (true, false, [404, 500, 410, 415]),
        (true, true, [404, 500, 500, 415]),
    ] {
        let (mut router, _) = till();
        router.check_responses_strictly(strictly).check_responses(checks);
        let client = TestClient::new(router).with_header("Authorization", "Bearer ann");
        let mut statuses = Vec::new();
        for (item, body) in [("unicorn", ""), ("garum", ""), ("silphium", ""), ("figs", "of no type")] {
            statuses.push(client.post(format!("/sales/{item}")).body(body).await.status());
        }
        assert_eq!(statuses, expected);
    }
}

#[tokio::test]
async fn strict_checks_name_the_status_and_leave_refusals_alone() {
    let (mut router, _) = till();
    router.check_responses_strictly(true).debug_errors(true);
    let client = TestClient::new(router).with_header("Authorization", "Bearer ann");
    let detail = "the operation declares no status 409, which its error stands for: it is sold out";
    assert_eq!(client.post("/sales/garum").await.value()["detail"], detail);
    assert_eq!(
        client.post("/sales/figs").header("Content-Type", "text/plain").body("too long").await.status(),
        400
    );
}
