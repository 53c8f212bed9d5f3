//! The mock server.

mod dynamic;
#[cfg(feature = "proxy")]
mod proxy;
mod responses;
mod shelter;
mod state;
mod values;

use serde_json::{Value, json};
use specus::generated::Api;
use specus::{Bindings, Model, Request, ResourceController, Responses, Result, TestClient};

static API: Api = Api::new(
    r#"{"openapi": "3.1.0", "info": {"title": "Pets", "version": "1"}, "paths": {"/pet": {"get": null}}}"#,
    CONTROLLERS,
    &[],
);

static CONTROLLERS: &[&specus::generated::ControllerDeclaration] = &[&pets::CONTROLLER];

#[derive(Model)]
struct Pet {
    name: String,
    tags: Vec<String>,
}

#[expect(dead_code, reason = "only the mock serves it")]
mod pets {
    use super::*;

    #[specus::controller(api = API)]
    pub(super) trait PetsController: ResourceController {
        #[operation(GET "/pet", id = "getPet")]
        async fn get_pet(&self, request: &mut Request, input: GetPet) -> Result<GetPetResponse>;
    }

    #[derive(Bindings)]
    pub(super) struct GetPet {
        #[bind(query, maximum = 9)]
        age: Option<i32>,
    }

    #[derive(Responses)]
    pub(super) enum GetPetResponse {
        #[response(content = ["application/json", "application/xml", "application/x-www-form-urlencoded"])]
        Ok(Pet),
        #[response(content = ["application/jsonl", "application/json-seq"])]
        Accepted(specus::Items<Pet>),
        #[response(content = "text/event-stream")]
        PartialContent(specus::Events<Pet>),
    }
}

/// The mock of `GET /pet` under another document, whose head spells the responses out.
fn mock(version: &str, responses: Value, schemas: Value) -> TestClient {
    let paths = json!({"/pet": {"get": {"responses": responses}}});
    let head = json!({"openapi": version, "paths": paths, "components": {"schemas": schemas}});
    TestClient::new(Box::leak(Box::new(Api::new(head.to_string().leak(), CONTROLLERS, &[]))).mock())
}

fn as_json(media: Value) -> Value {
    json!({"content": {"application/json": media}})
}
