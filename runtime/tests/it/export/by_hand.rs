use serde_json::{Value, json};
use specus::{Maybe, Model, OpenApiVersion, Result, Router};

use super::{authorizer, document, errors, keys};

/// A settlement.
#[derive(Model)]
struct City {
    #[model(exclusive_minimum = 0)]
    people: i64,
    motto: Maybe<String>,
}

struct Cities;

#[specus::resource]
impl Cities {
    /// Lists the cities.
    ///
    /// The largest come first.
    #[get]
    async fn list(&self, #[query] limit: Option<i32>) -> Result<Vec<City>> {
        Ok((0..limit.unwrap_or(0))
            .map(|people| City { people: people.into(), motto: Maybe::Absent })
            .collect())
    }

    #[put(name)]
    async fn replace(&self, #[body] city: City) -> Result<City> {
        Ok(city)
    }

    #[operation(PURGE)]
    async fn purge(&self) -> Result<()> {
        Ok(())
    }
}

#[derive(Model)]
struct Problem {
    severity: i32,
}

struct RoadWorks;

#[specus::resource]
impl RoadWorks {
    #[get]
    async fn list(&self) -> Result<Vec<Problem>> {
        Ok(Vec::new())
    }
}

struct Named;

#[specus::resource]
impl Named {
    #[get]
    #[document(id = "named")]
    async fn list(&self) -> Result<()> {
        Ok(())
    }
}

fn cities() -> Router {
    let mut router = Router::new();
    router.route("/cities/[:name([a-z]+)]").link(Cities);
    router
}

#[test]
fn each_form_of_a_route_is_a_path_with_its_operations() {
    let document = document(&cities());
    assert_eq!(keys(&document["paths"]), ["/cities", "/cities/{name}"]);
    let cities = json!({"type": "array", "items": {"$ref": "#/components/schemas/City"}});
    let list = &document["paths"]["/cities"]["get"];
    assert_eq!(list["operationId"], "list");
    assert_eq!(
        (&list["summary"], &list["description"]),
        (&json!("Lists the cities."), &json!("The largest come first."))
    );
    assert_eq!(list["tags"], json!(["Cities"]));
    assert_eq!(
        list["parameters"],
        json!([{"name": "limit", "in": "query", "schema": {"type": "integer", "format": "int32"}}])
    );
    assert_eq!(list["responses"]["200"]["content"]["application/json"]["schema"], cities);
    assert_eq!(document["components"]["schemas"]["City"]["description"], "A settlement.");
}

#[test]
fn unbound_path_variable_is_a_parameter_with_its_regex() {
    let schema = json!({"type": "string", "pattern": "^(?:[a-z]+)$"});
    assert_eq!(
        document(&cities())["paths"]["/cities/{name}"]["put"]["parameters"],
        json!([{"name": "name", "in": "path", "required": true, "schema": schema}])
    );
}

#[test]
fn remaining_path_is_a_variable() {
    let mut router = Router::new();
    router.route("/works/[*]").link(RoadWorks);
    let document = document(&router);
    assert_eq!(keys(&document["paths"]), ["/works", "/works/{path}"]);
    assert_eq!(document["paths"]["/works/{path}"]["get"]["parameters"][0]["name"], "path");
}

#[test]
fn schemas_and_methods_are_spelled_for_the_chosen_version() {
    let export = |version: Option<OpenApiVersion>| {
        let mut router = cities();
        version.map(|version| router.document_mut().openapi(version));
        document(&router)
    };
    let properties = |document: &Value| document["components"]["schemas"]["City"]["properties"].clone();
    let (old, usual, new) =
        (export(Some(OpenApiVersion::V3_0)), export(None), export(Some(OpenApiVersion::V3_2)));
    assert_eq!([&old["openapi"], &usual["openapi"], &new["openapi"]], ["3.0.3", "3.1.0", "3.2.0"]);
    assert_eq!(properties(&old)["motto"], json!({"type": "string", "nullable": true}));
    assert_eq!(properties(&old)["people"]["exclusiveMinimum"], true);
    assert_eq!(properties(&usual)["motto"], json!({"type": ["string", "null"]}));
    assert_eq!(properties(&usual)["people"]["exclusiveMinimum"], 0);
    assert_eq!(keys(&usual["paths"]["/cities"]["x-oai-additionalOperations"]), ["PURGE"]);
    assert_eq!(keys(&new["paths"]["/cities"]["additionalOperations"]), ["PURGE"]);
}

#[test]
fn ids_are_made_unique_by_the_tag_and_then_by_a_number() {
    let mut router = cities();
    router.route("/roads").link(RoadWorks);
    router.route("/streets").link(RoadWorks);
    let document = document(&router);
    let ids = ["/cities", "/roads", "/streets"].map(|path| &document["paths"][path]["get"]["operationId"]);
    assert_eq!(ids, ["cities_list", "road_works_list", "road_works_list2"]);
}

#[test]
fn id_that_is_given_twice_is_a_startup_error() {
    let mut router = Router::new();
    router.route("/a").link(Named);
    router.route("/b").link(Named);
    assert_eq!(errors(&router), ["GET /a and GET /b have the same operation id, `named`"]);
}

#[test]
fn authorizer_adds_its_scheme_requirement_and_refusals() {
    let mut router = Router::new();
    router.route("/works").link(authorizer().scopes(["roads"])).link(RoadWorks);
    let document = document(&router);
    let list = &document["paths"]["/works"]["get"];
    assert_eq!(list["security"], json!([{"bearerAuth": ["roads"]}]));
    assert_eq!(keys(&list["responses"]), ["200", "401", "403"]);
    assert_eq!(
        document["components"]["securitySchemes"],
        json!({"bearerAuth": {"type": "http", "scheme": "bearer"}})
    );
}

#[test]
fn model_keeps_its_name_against_the_schema_of_refusals() {
    let mut router = cities();
    router.route("/works").link(RoadWorks);
    let document = document(&router);
    assert_eq!(keys(&document["components"]["schemas"]["Problem"]["properties"]), ["severity"]);
    let refusal =
        &document["paths"]["/cities"]["get"]["responses"]["400"]["content"]["application/problem+json"];
    assert_eq!(refusal["schema"]["$ref"], "#/components/schemas/Problem2");
}

#[test]
fn title_version_and_base_path_head_the_document() {
    let mut router = Router::new();
    router
        .base_path("v1")
        .document_mut()
        .title("Atlas")
        .version("1.2")
        .info("license", json!({"name": "MIT"}));
    let expected = json!({
        "openapi": "3.1.0",
        "info": {"title": "Atlas", "version": "1.2", "license": {"name": "MIT"}},
        "servers": [{"url": "/v1"}],
        "paths": {},
    });
    assert_eq!(document(&router), expected);
}
