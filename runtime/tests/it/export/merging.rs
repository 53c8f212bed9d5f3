use serde_json::json;
use specus::{Model, OpenApiVersion, Result, Router};

use super::apis::{clinic, rival, shop};
use super::generated::whole_shop;
use super::{document, errors, keys};

struct Favourite;

#[specus::resource]
impl Favourite {
    #[get]
    async fn favourite(&self) -> Result<shop::Order> {
        Ok(shop::Order { pet: shop::Pet { name: None } })
    }
}

#[derive(Model)]
struct Pet {
    legs: u8,
}

struct Strays;

#[specus::resource]
impl Strays {
    #[get]
    async fn stray(&self) -> Result<Pet> {
        Ok(Pet { legs: 4 })
    }
}

#[test]
fn two_apis_merge_in_the_later_version() {
    let mut router = whole_shop();
    router.mount(clinic::routes());
    let document = document(&router);
    assert_eq!((&document["openapi"], &document["info"]["title"]), (&json!("3.1.0"), &json!("Shop")));
    assert_eq!(keys(&document["paths"]), ["/order", "/pets", "/visits"]);
    assert_eq!(keys(&document["webhooks"]), ["cured"]);
    assert_eq!(keys(&document["components"]["securitySchemes"]), ["key"]);
    assert_eq!(
        document["components"]["schemas"]["Pet"]["properties"]["name"],
        json!({"type": ["string", "null"]})
    );
    // It must not inherit the shop's security.
    assert_eq!(document["paths"]["/visits"]["get"]["security"], json!([]));
}

#[test]
fn clashes_of_two_apis_are_startup_errors() {
    let mut router = whole_shop();
    router.mount(rival::routes());
    let errors = errors(&router);
    assert_eq!(errors.len(), 2, "{errors:?}");
    assert_eq!(errors[0], "GET /pets and GET /visits have the same operation id, `listPets`");
    assert!(errors[1].starts_with("two different components are named `Pet` in `schemas`"), "{errors:?}");
}

#[test]
fn hand_written_controller_joins_a_generated_api() {
    let mut router = Router::new();
    router.route("/favourite").link(Favourite);
    router.mount(shop::pets::routes());
    let document = document(&router);
    assert_eq!(document["openapi"], "3.0.3");
    assert_eq!(keys(&document["paths"]), ["/favourite", "/pets"]);
    assert_eq!(document["paths"]["/favourite"]["get"]["security"], json!([]));
    assert_eq!(keys(&document["components"]["schemas"]), ["Order", "Pet"]);
}

#[test]
fn generated_models_come_without_the_rest_of_their_api() {
    let mut router = Router::new();
    router.route("/favourite").link(Favourite);
    router.document_mut().openapi(OpenApiVersion::V3_1);
    let document = document(&router);
    assert_eq!(keys(&document), ["components", "info", "openapi", "paths"]);
    assert_eq!(keys(&document["components"]), ["schemas"]);
    assert_eq!(document["components"]["schemas"]["Pet"]["example"], json!({"name": "Rex"}));
    assert_eq!(
        document["components"]["schemas"]["Pet"]["properties"]["name"],
        json!({"type": ["string", "null"]})
    );
}

#[test]
fn two_models_of_one_name_are_a_startup_error() {
    let mut beside_generated = whole_shop();
    beside_generated.route("/stray").link(Strays);
    let mut by_hand = Router::new();
    by_hand.route("/stray").link(Strays);
    by_hand.route("/favourite").link(Favourite);
    for router in [&beside_generated, &by_hand] {
        assert!(
            matches!(&errors(router)[..], [error] if error.contains("named `Pet`")),
            "{:?}",
            errors(router)
        );
    }
    let document = beside_generated.openapi().to_value();
    let stray = &document["paths"]["/stray"]["get"]["responses"]["200"]["content"]["application/json"];
    assert_eq!(stray["schema"]["$ref"], "#/components/schemas/Pet2");
}

#[test]
fn version_below_a_generated_api_is_a_startup_error() {
    let mut router = Router::new();
    router.mount(clinic::routes());
    router.document_mut().openapi(OpenApiVersion::V3_0);
    assert_eq!(
        errors(&router),
        ["the document cannot be OpenAPI 3.0.3, since a generated API in it is 3.1.0"]
    );
}
