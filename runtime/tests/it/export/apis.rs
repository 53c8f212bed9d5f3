//! Generated APIs, as the generator writes them.

use specus::generated::Api;
use specus::{Bindings, Model, Request, ResourceController, Responses, Result, Routes};
use std::sync::Arc;

/// Implements every controller.
pub struct Service;

impl ResourceController for Service {}

pub mod shop {
    use super::*;

    pub const SOURCE: &str = r##"{
      "openapi": "3.0.3",
      "info": {"title": "Shop", "version": "2"},
      "tags": [{"name": "pets"}, {"name": "orders"}],
      "security": [{"key": []}],
      "paths": {
        "/pets": {
          "parameters": [{"name": "limit", "in": "query", "schema": {"type": "integer", "format": "int32", "maximum": 100}}],
          "get": {
            "tags": ["pets"],
            "summary": "Lists the pets.",
            "operationId": "listPets",
            "responses": {"200": {
              "description": "OK",
              "content": {"application/json": {"schema": {"type": "array", "items": {"$ref": "#/components/schemas/Pet"}}}},
              "links": {"order": {"operationId": "getOrder"}}
            }},
            "x-cost": 3
          }
        },
        "/order": {"get": {
          "tags": ["orders"],
          "operationId": "getOrder",
          "responses": {"200": {"$ref": "#/components/responses/OneOrder"}},
          "security": []
        }}
      },
      "components": {
        "schemas": {
          "Pet": {"type": "object", "required": ["name"], "properties": {"name": {"type": "string", "nullable": true}}, "example": {"name": "Rex"}},
          "Order": {"type": "object", "required": ["pet"], "properties": {"pet": {"$ref": "#/components/schemas/Pet"}}}
        },
        "responses": {"OneOrder": {
          "description": "OK",
          "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Order"}}}
        }},
        "securitySchemes": {"key": {"type": "apiKey", "in": "header", "name": "Key"}}
      }
    }"##;

    const HEAD: &str = r##"{
      "openapi": "3.0.3",
      "info": {"title": "Shop", "version": "2"},
      "tags": [{"name": "pets"}, {"name": "orders"}],
      "security": [{"key": []}],
      "paths": {"/pets": {"parameters": [null], "get": null}, "/order": {"get": null}},
      "components": {
        "schemas": {"Pet": null, "Order": null},
        "responses": {"OneOrder": null},
        "securitySchemes": {"key": {"type": "apiKey", "in": "header", "name": "Key"}}
      }
    }"##;

    pub static API: Api =
        Api::new(HEAD, &[&pets::CONTROLLER, &orders::CONTROLLER], &[Api::model::<Pet>, Api::model::<Order>])
            .secured(&SECURITY);

    const PET: &str = r#"{"example": {"name": "Rex"}}"#;
    const LIST_PETS: &str = r#"{"parameters": {"0": {"$home": "/paths/~1pets/parameters/0"}}, "x-cost": 3,
            "responses": {"200": {"links": {"order": {"operationId": "getOrder"}}}}}"#;
    const GET_ORDER: &str = r#"{"responses": {"200": {"$home": "/components/responses/OneOrder"}}}"#;

    #[derive(Model)]
    #[model(notes = PET)]
    pub struct Pet {
        #[model(nullable)]
        pub name: Option<String>,
    }

    #[derive(Model)]
    pub struct Order {
        pub pet: Pet,
    }

    #[specus::security]
    pub trait Security: Send + Sync + 'static {
        type Identity: Send + Sync + 'static;

        #[scheme("key", header = "Key")]
        async fn key(&self, request: &Request, key: &str, scopes: &[&str]) -> Result<Self::Identity>;
    }

    impl Security for Service {
        type Identity = ();

        async fn key(&self, _: &Request, _: &str, _: &[&str]) -> Result<()> {
            Ok(())
        }
    }

    pub mod pets {
        use super::*;

        #[specus::controller(api = API, tag = "pets")]
        pub trait PetsController: ResourceController + Security {
            /// Lists the pets.
            #[operation(GET "/pets", id = "listPets", security = [{"key": []}], notes = LIST_PETS)]
            async fn list_pets(&self, request: &mut Request, input: ListPets) -> Result<ListPetsResponse>;
        }

        #[derive(Bindings)]
        pub struct ListPets {
            #[bind(query, maximum = 100)]
            pub limit: Option<i32>,
        }

        #[derive(Responses)]
        pub enum ListPetsResponse {
            Ok(Vec<Pet>),
        }

        impl PetsController for Service {
            async fn list_pets(&self, _: &mut Request, input: ListPets) -> Result<ListPetsResponse> {
                Ok(ListPetsResponse::Ok((0..input.limit.unwrap_or(0)).map(|_| Pet { name: None }).collect()))
            }
        }

        pub fn routes() -> Routes {
            shared_routes(Arc::new(Service))
        }
    }

    pub mod orders {
        use super::*;

        #[specus::controller(api = API, tag = "orders")]
        pub trait OrdersController: ResourceController {
            #[operation(GET "/order", id = "getOrder", notes = GET_ORDER)]
            async fn get_order(&self, request: &mut Request, input: GetOrder) -> Result<GetOrderResponse>;
        }

        #[derive(Bindings)]
        pub struct GetOrder;

        #[derive(Responses)]
        pub enum GetOrderResponse {
            Ok(Order),
        }

        impl OrdersController for Service {
            async fn get_order(&self, _: &mut Request, _: GetOrder) -> Result<GetOrderResponse> {
                Ok(GetOrderResponse::Ok(Order { pet: Pet { name: None } }))
            }
        }

        pub fn routes() -> Routes {
            shared_routes(Arc::new(Service))
        }
    }
}

/// An API of the one operation `GET /visits`.
macro_rules! clinic {
    ($module:ident, $id:literal, $head:literal) => {
        pub mod $module {
            use super::*;

            pub static API: Api = Api::new($head, &[&CONTROLLER], &[]);

            #[specus::controller(api = API)]
            pub trait VisitsController: ResourceController {
                #[operation(GET "/visits", id = $id)]
                async fn visits(&self, request: &mut Request, input: Visits) -> Result<VisitsResponse>;
            }

            #[derive(Bindings)]
            pub struct Visits;

            #[derive(Responses)]
            pub enum VisitsResponse {
                NoContent,
            }

            impl VisitsController for Service {
                async fn visits(&self, _: &mut Request, _: Visits) -> Result<VisitsResponse> {
                    Ok(VisitsResponse::NoContent)
                }
            }

            pub fn routes() -> Routes {
                shared_routes(Arc::new(Service))
            }
        }
    };
}

clinic!(
    clinic,
    "listVisits",
    r#"{"openapi": "3.1.0", "info": {"title": "Clinic", "version": "1"}, "paths": {"/visits": {"get": null}},
        "webhooks": {"cured": {"post": {"summary": "A pet is well again."}}},
        "components": {
            "securitySchemes": {"key": {"type": "apiKey", "in": "header", "name": "Key"}},
            "pathItems": {"Cured": {"post": {"summary": "A pet is well again."}}}
        }}"#
);

clinic!(
    rival,
    "listPets",
    r#"{"openapi": "3.0.3", "info": {"title": "Rival", "version": "1"}, "paths": {"/visits": {"get": null}},
        "components": {"schemas": {"Pet": {"type": "string"}}}}"#
);
