//! The golden file is what the generator writes, and it runs.

use specus::serde_json::json;
use specus::{Caller, Items, Maybe, Request, ResourceController, Response, Result, Router, TestClient};
use specus_cli::Generator;

use crate::tour::models::{Event, Gate, Opened, gate};
use crate::tour::{self, events, gates, webhooks};

/// To update it: `cargo run -p specus-cli -- gen specs/tour.yaml --edition 2 --mock --out tests/golden/tour.rs`.
#[test]
fn the_golden_file_is_current() {
    let generator =
        Generator::new("../specs/tour.yaml").edition(2).mock(true).strict(true).out("golden/tour.rs");
    generator.check(true).run().unwrap_or_else(|error| panic!("{error}"));
}

struct Works;

impl ResourceController for Works {}

impl tour::Security for Works {
    type Identity = String;

    async fn oauth(&self, _: &Request, token: &str, scopes: &[&str]) -> Result<String> {
        if scopes == [token] { Ok(token.to_owned()) } else { Err(Response::forbidden().into()) }
    }

    async fn key(&self, _: &Request, key: &str, _: &[&str]) -> Result<String> {
        Ok(key.to_owned())
    }
}

impl gates::GatesController for Works {
    async fn list_gates(
        &self,
        _: &mut Request,
        caller: Caller<String>,
        input: gates::ListGates,
    ) -> Result<gates::ListGatesResponse> {
        let line = format!("{},{},{},{:?}", *caller, input.page_size, input.sort_by, input.ids);
        Ok(gates::ListGatesResponse::Ok {
            body: gates::ListGatesOkContent::Csv(line),
            x_next: Some("7".into()),
        })
    }

    async fn add_gate(
        &self,
        _: &mut Request,
        _: Caller<String>,
        input: gates::AddGate,
    ) -> Result<gates::AddGateResponse> {
        assert_eq!((input.body.id, &input.body.built_on), (None, &Maybe::Null));
        let upstream =
            Some(Box::new(Gate { id: Some(1), ..Gate::new("Source".parse().unwrap(), gate::Type::Flap) }));
        Ok(gates::AddGateResponse::Created(Gate { id: Some(2), upstream, ..input.body }))
    }

    async fn put_photo(
        &self,
        _: &mut Request,
        _: Caller<String>,
        _: gates::PutPhoto,
    ) -> Result<gates::PutPhotoResponse> {
        Ok(gates::PutPhotoResponse::Status499)
    }

    async fn purge_gates_by_id_photo(
        &self,
        _: &mut Request,
        _: Caller<String>,
        _: gates::PurgeGatesByIdPhoto,
    ) -> Result<gates::PurgeGatesByIdPhotoResponse> {
        Ok(gates::PurgeGatesByIdPhotoResponse::NoContent)
    }
}

impl events::EventsController for Works {
    async fn watch_events(
        &self,
        _: &mut Request,
        _: Option<Caller<String>>,
        _: events::WatchEvents,
    ) -> Result<events::WatchEventsResponse> {
        let opened = Event::Opened(Opened::new("2030-01-02T03:04:05+01:00".parse()?));
        Ok(events::WatchEventsResponse::Ok(events::WatchEventsOkContent::Jsonl(Items::iter([opened]))))
    }
}

impl webhooks::WebhooksController for Works {
    async fn post_flood(
        &self,
        _: &mut Request,
        _: webhooks::PostFlood,
    ) -> Result<webhooks::PostFloodResponse> {
        Ok(webhooks::PostFloodResponse::Ok)
    }
}

fn client() -> TestClient {
    TestClient::new(tour::router(Works))
}

#[tokio::test]
async fn parameters_arrive_typed_and_with_their_defaults() {
    let response = client().get("/gates?ids=1,2&sortBy=-name").header("X-Key", "ada").await;
    assert_eq!(response.text(), "ada,20,-name,Some([1, 2])");
    assert_eq!(response.header("x-next"), Some("7"));
}

#[tokio::test]
async fn one_way_properties_go_only_their_way() {
    let gate = json!({"id": 9, "name": "Porta", "type": "2-way", "builtOn": null, "code": "1234"});
    let response = client().post("/gates").bearer("write").json(&gate).await;
    let upstream = json!({"id": 1, "name": "Source", "type": "flap"});
    assert_eq!(
        response.value(),
        json!({"id": 2, "name": "Porta", "type": "2-way", "builtOn": null, "upstream": upstream})
    );
}

#[tokio::test]
async fn an_operation_gets_its_own_scopes() {
    assert_eq!(client().post("/gates").bearer("read").await.status(), 403);
    assert_eq!(client().request("PURGE", "/gates/1/photo").bearer("read").await.status(), 204);
}

#[tokio::test]
async fn a_stream_sends_a_line_for_each_item() {
    assert_eq!(
        client().get("/events").await.text(),
        "{\"kind\":\"opened\",\"at\":\"2030-01-02T03:04:05+01:00\"}\n"
    );
}

#[tokio::test]
async fn a_webhook_is_served_only_by_whoever_mounts_it() {
    let point = json!({"lat": 41.9, "lon": 12.5});
    assert_eq!(client().post("/flood").json(&point).await.status(), 404);
    let mut router = Router::new();
    router.mount(webhooks::routes(Works));
    assert_eq!(TestClient::new(router).post("/flood").json(&point).await.status(), 200);
}
