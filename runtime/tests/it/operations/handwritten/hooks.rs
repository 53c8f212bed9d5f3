//! The hooks around an operation, and the order of all steps.

use std::any::Any;

use specus::serde_json::json;
use specus::{
    Authorization, Authorizer, Cors, Error, Outcome, Request, ResourceController, Response, Result, Router,
    StatusCode, TestClient, Value,
};

use crate::operations::Journal;

struct Gate(Journal);

#[specus::resource]
impl Gate {
    #[post(id)]
    #[scopes("write")]
    #[body_limit(8)]
    fn add(&self, #[path] id: u8, #[query] _n: u8, #[body] _numbers: Option<Vec<u8>>) {
        self.0.note(format!("operation {id}"));
    }

    #[put(id)]
    fn unbound(&self) {}

    #[delete(id)]
    fn fail(&self) -> Result<()> {
        Err("the hinge broke".into())
    }
}

impl ResourceController for Gate {
    fn did_add_to_channel(&self) {
        self.0.note("added");
    }

    async fn will_process_request(&self, request: &mut Request) -> Result<Outcome> {
        self.0.note("process");
        Ok(if request.header("X-Closed").is_some() { Response::gone().into() } else { Outcome::Pass })
    }

    fn will_decode_request_body(&self, request: &mut Request) -> Result<()> {
        self.0.note(format!("will decode, read: {}", request.body().buffered().is_some()));
        Ok(())
    }

    fn did_decode_request_body(&self, _: &mut Request, body: &dyn Any) -> Result<()> {
        let numbers = body.downcast_ref::<Vec<u8>>();
        self.0.note(format!("did decode {numbers:?} {:?}", body.downcast_ref().map(Value::to_string)));
        if numbers.is_some_and(|numbers| numbers == &[13]) {
            Err(Response::conflict().into())
        } else {
            Ok(())
        }
    }

    fn will_send_response(&self, _: &Request, response: &mut Response) {
        response.set_header("X-Gate", "north");
    }

    async fn handle_error(&self, _: &Request, error: Error) -> Response {
        Response::text(error.to_string()).with_status(StatusCode::BAD_GATEWAY)
    }

    fn cors(&self) -> Option<Cors> {
        Some(Cors::any_origin())
    }
}

/// The token is the one scope that is granted.
fn gate() -> (TestClient, Journal) {
    let journal = Journal::default();
    let tokens = async |token: String, _| Ok(Some(Authorization::new(()).with_scopes([token])));
    let mut router = Router::new();
    router.route("/:id").link(Authorizer::bearer(tokens)).link(Gate(journal.clone()));
    let client = TestClient::new(router).with_header("Authorization", "Bearer write");
    assert_eq!(journal.take(), ["added"]);
    (client, journal)
}

#[tokio::test]
async fn hooks_run_around_decoding_and_before_the_operation() {
    let (client, journal) = gate();
    assert_eq!(client.post("/7?n=1").json(&[1, 2]).await.status(), 204);
    assert_eq!(
        journal.take(),
        ["process", "will decode, read: false", "did decode Some([1, 2]) None", "operation 7"]
    );
}

#[tokio::test]
async fn responding_in_the_first_hook_skips_the_rest() {
    let (client, journal) = gate();
    assert_eq!(client.post("/7?n=1").header("X-Closed", "1").json(&[1]).await.status(), 410);
    assert_eq!(journal.take(), ["process"]);
}

#[tokio::test]
async fn decoding_hooks_do_not_run_without_a_body() {
    let (client, journal) = gate();
    client.post("/7?n=1").header("Content-Type", "application/json").await;
    assert_eq!(journal.take(), ["process", "operation 7"]);
}

#[tokio::test]
async fn second_decoding_hook_does_not_run_if_decoding_fails() {
    let (client, journal) = gate();
    assert_eq!(client.post("/7?n=1").json(&["x"]).await.status(), 400);
    assert_eq!(journal.take(), ["process", "will decode, read: false"]);
}

#[tokio::test]
async fn second_decoding_hook_can_refuse() {
    let (client, journal) = gate();
    assert_eq!(client.post("/7?n=1").json(&[13]).await.status(), 409);
    assert_eq!(journal.take().last().unwrap(), "did decode Some([13]) None");
}

#[tokio::test]
async fn unbound_json_reaches_the_hook_as_a_value() {
    let (client, journal) = gate();
    client.put("/7").json(&json!([true])).await;
    assert_eq!(journal.take().last().unwrap(), r#"did decode None Some("[true]")"#);
}

#[tokio::test]
async fn refusals_come_in_order_as_each_earlier_fault_is_mended() {
    let (client, journal) = gate();
    let mut statuses = Vec::new();
    for mended in 0..8 {
        let pick = |step, bad: &'static str, good| if mended > step { good } else { bad };
        let target = format!("/{}?n={}", pick(3, "x", "7"), pick(6, "x", "1"));
        let request =
            client.request(pick(1, "PATCH", "POST"), target).header(pick(0, "X-Closed", "X-Open"), "1");
        let request = request
            .bearer(pick(2, "read", "write"))
            .header("Content-Type", pick(4, "a/b", "application/json"));
        statuses.push(request.body(pick(5, "[1,2,3,4,5]", "[1]")).await.status().as_u16());
    }
    assert_eq!(statuses, [410, 405, 403, 404, 415, 413, 400, 204]);
    assert_eq!(journal.take().iter().filter(|event| event.starts_with("operation")).count(), 1);
}

#[tokio::test]
async fn body_is_not_read_until_an_operation_is_chosen_and_authorized() {
    let (client, journal) = gate();
    client.patch("/7").json(&[1]).await;
    client.post("/7?n=1").bearer("read").json(&[1]).await;
    assert_eq!(journal.take(), ["process", "process"]);
}

#[tokio::test]
async fn controller_alters_its_own_refusals_and_answers_its_own_errors() {
    let (client, _) = gate();
    assert_eq!(client.patch("/7").await.header("X-Gate"), Some("north"));
    let response = client.delete("/7").await;
    assert_eq!((response.status().as_u16(), response.text()), (502, "the hinge broke"));
}

#[tokio::test]
async fn preflight_offers_the_declared_methods_under_the_controllers_policy() {
    let (client, journal) = gate();
    let request = client.options("/7").header("Origin", "https://a.example");
    let response = request.header("Access-Control-Request-Method", "PUT").await;
    assert_eq!(response.header("Access-Control-Allow-Methods"), Some("POST, PUT, DELETE"));
    assert_eq!(journal.take(), [""; 0]);
}
