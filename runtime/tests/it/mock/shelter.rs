//! An API with collections. Its document is spelled out, so its declarations take any body.
#![expect(dead_code, reason = "only the mock serves it")]

use serde_json::Value;
use specus::generated::Api;
use specus::mock::Mock;
use specus::{Bindings, Request, ResourceController, Responses, Result};

static API: Api = Api::new(include_str!("shelter.json"), &[&CONTROLLER], &[]);

pub(super) fn shelter() -> Mock {
    Mock::new(&API)
}

#[specus::controller(api = API)]
trait ShelterController: ResourceController {
    #[operation(GET "/pets")]
    async fn list(&self, request: &mut Request, input: Nothing) -> Result<Any>;
    #[operation(POST "/pets")]
    async fn create(&self, request: &mut Request, input: New) -> Result<Any>;
    #[operation(GET "/pets/{petId}")]
    async fn read(&self, request: &mut Request, input: OfPet) -> Result<Any>;
    #[operation(PUT "/pets/{petId}")]
    async fn replace(&self, request: &mut Request, input: ForPet) -> Result<Any>;
    #[operation(PATCH "/pets/{petId}")]
    async fn change(&self, request: &mut Request, input: ForPet) -> Result<Any>;
    #[operation(DELETE "/pets/{petId}")]
    async fn delete(&self, request: &mut Request, input: OfPet) -> Result<Any>;
    #[operation(GET "/pets/{petId}/visits")]
    async fn visits(&self, request: &mut Request, input: OfPet) -> Result<Any>;
    #[operation(POST "/pets/{petId}/visits")]
    async fn add_visit(&self, request: &mut Request, input: ForPet) -> Result<Any>;
    #[operation(GET "/pets/{petId}/visits/{code}")]
    async fn visit(&self, request: &mut Request, input: OfVisit) -> Result<Any>;
}

#[derive(Bindings)]
struct Nothing {}

#[derive(Bindings)]
struct New {
    #[bind(body)]
    body: Value,
}

#[derive(Bindings)]
struct OfPet {
    #[bind(path, rename = "petId")]
    pet_id: i64,
}

#[derive(Bindings)]
struct ForPet {
    #[bind(path, rename = "petId")]
    pet_id: i64,
    #[bind(body)]
    body: Value,
}

#[derive(Bindings)]
struct OfVisit {
    #[bind(path, rename = "petId")]
    pet_id: i64,
    #[bind(path)]
    code: String,
}

#[derive(Responses)]
enum Any {
    Ok(Value),
}
