//! Generated operations in the router.

use std::sync::Arc;

use specus::generated::Api;
use specus::{
    Bindings, Cors, Request, ResourceController, Response, Result, Router, Routes, TestClient, TestResponse,
};

use super::answer;
use crate::chains::{Journal, Says};
use crate::logs::Logs;

const HEAD: &str = r#"{"openapi": "3.1.0", "info": {"title": "Routes", "version": "1"}, "paths": {}}"#;
static API: Api = Api::new(HEAD, &[], &[]);
static RIVAL: Api = Api::new(HEAD, &[], &[]);

#[derive(Debug, Bindings)]
pub struct Traced {
    #[bind(header, rename = "X-Trace")]
    pub trace: Option<String>,
}

#[derive(Debug, specus::Responses)]
pub enum Named {
    #[response(content = "text/plain")]
    Ok(String),
}

struct Service;

impl ResourceController for Service {}

/// A controller whose operations answer with their name and the path's variables.
macro_rules! controller {
    ($module:ident in $api:ident: $($name:ident $method:ident $path:tt $id:tt,)*) => {
        mod $module {
            use super::*;

            #[specus::controller(api = $api)]
            pub trait Operations: ResourceController {$(
                #[operation($method $path, id = $id)]
                async fn $name(&self, request: &mut Request, input: Traced) -> Result<Named>;
            )*}

            impl Operations for Service {$(
                async fn $name(&self, request: &mut Request, input: Traced) -> Result<Named> {
                    let variables = request.path_variables().map(|(name, value)| format!(" {name}={value}"));
                    Ok(Named::Ok(std::iter::once($id.to_owned()).chain(variables).chain(input.trace).collect()))
                }
            )*}

            pub fn routes() -> Routes {
                shared_routes(Arc::new(Service))
            }
        }
    };
}

controller! { pets in API:
    list_pets GET "/pets" "listPets",
    get_pet GET "/pets/{id}" "getPet",
}

controller! { admin in API:
    remove_pet DELETE "/pets/{petId}" "removePet",
}

controller! { rival in RIVAL:
    find_pets GET "/pets" "findPets",
}

controller! { odd in API:
    colon GET "/a/:b" "colon",
    star GET "/a/*" "star",
    brackets GET "/a/[b]" "brackets",
    parentheses GET "/Items({key})" "parentheses",
    empty GET "/a//b" "empty",
    unclosed GET "/a/{b" "unclosed",
    nameless GET "/a/{}" "nameless",
    twice GET "/twice/{id}/{id}" "twice",
    adjacent GET "/adjacent/{x}{y}" "adjacent",
    spaced GET "/two words/100%" "spaced",
    bare GET "bare" "bare",
    query GET "/query?beta=true" "query",
    expansion GET "/expansion{?page,size}" "expansion",
    root GET "/#Root" "root",
    same_shape GET "/Items({other})" "same shape",
}

fn shop() -> Router {
    let mut router = Router::new();
    router.mount(pets::routes());
    router.mount(admin::routes());
    router
}

async fn preflight(router: Router, method: &str, header: &str) -> TestResponse {
    let request = TestClient::new(router).options("/pets/7").header("Origin", "https://app.example");
    request
        .header("Access-Control-Request-Method", method)
        .header("Access-Control-Request-Headers", header)
        .await
}

#[tokio::test]
async fn controllers_share_a_shape_method_by_method_each_with_its_own_names() {
    let client = TestClient::new(shop());
    assert_eq!(client.get("/pets").await.text(), "listPets");
    assert_eq!(client.get("/pets/7").await.text(), "getPet id=7");
    assert_eq!(client.delete("/pets/7").await.text(), "removePet petId=7");
}

#[tokio::test]
async fn allow_covers_every_controller_on_the_path() {
    let response = TestClient::new(shop()).put("/pets/7").await;
    assert_eq!((response.status().as_u16(), response.header("allow")), (405, Some("GET, HEAD, DELETE")));
}

#[tokio::test]
async fn a_preflight_allows_the_declared_methods_and_bound_headers_of_every_controller() {
    let mut router = shop();
    router.cors(Cors::any_origin());
    let allowed = preflight(router.clone(), "DELETE", "x-trace").await;
    assert_eq!(allowed.header("access-control-allow-methods"), Some("GET, HEAD, DELETE"));
    assert_eq!(preflight(router.clone(), "PUT", "x-trace").await.status(), 403);
    assert_eq!(preflight(router, "DELETE", "x-other").await.status(), 403);
}

#[tokio::test]
async fn a_preflight_is_under_the_policy_of_the_operation_that_it_asks_for() {
    let mut router = shop();
    router
        .cors(Cors::any_origin())
        .before_operation("removePet")
        .cors(Cors::origins(["https://admin.example"]));
    assert_eq!(preflight(router.clone(), "GET", "").await.status(), 204);
    assert_eq!(preflight(router, "DELETE", "").await.status(), 403);
}

#[tokio::test]
async fn in_a_documents_path_only_a_braced_name_is_special_and_nothing_is_an_error() {
    let mut router = Router::new();
    router.mount(odd::routes());
    let client = TestClient::new(router);
    for (path, expected) in [
        ("/a/:b", "colon"),
        ("/a/*", "star"),
        ("/a/%5Bb%5D", "brackets"),
        ("/a/b", "404"),
        ("/a", "404"),
        ("/Items('x')", "parentheses key='x'"),
        ("/a//b", "empty"),
        ("/a/%7Bb", "unclosed"),
        ("/a/%7B%7D", "nameless"),
        ("/twice/1/2", "twice id=1 id=2"),
        ("/adjacent/123", "adjacent x=12 y=3"),
        ("/two%20words/100%25", "spaced"),
        ("/bare", "bare"),
        ("/query?beta=true", "query"),
        ("/expansion?page=2", "expansion"),
        ("/", "root"),
    ] {
        assert_eq!(answer(&client, path).await, expected, "for {path}");
    }
}

#[tokio::test]
async fn middleware_stands_before_a_controller_or_one_operation() {
    let (journal, mut router) = (Journal::default(), Router::new());
    router.mount(pets::routes()).link(journal.step("controller"));
    router.mount(admin::routes());
    router.before_operation("getPet").link(journal.step("operation"));
    router.before_operation("remove_pet").link_fn(async |_| Ok(Response::forbidden()));
    let client = TestClient::new(router);
    assert_eq!(client.get("/pets").await.status(), 200);
    assert_eq!(client.head("/pets/7").await.status(), 200);
    assert_eq!(client.delete("/pets/7").await.status(), 403);
    assert_eq!(journal.events(), ["controller", "controller", "operation"]);
}

#[tokio::test]
async fn the_span_names_the_operation_under_its_base_path() {
    let (logs, mut router) = (Logs::capture(), shop());
    router.base_path("/v1");
    TestClient::new(router).get("/v1/pets/7").await;
    let line = logs.line("responded");
    assert!(
        line.contains(r#"http.route="/v1/pets/{id}""#) && line.contains(r#"operation.id="getPet""#),
        "{line}"
    );
}

#[test]
fn claiming_an_operations_requests_a_second_time_is_a_startup_error() {
    let mistakes: [(fn(&mut Router), _); 4] = [
        (|router| _ = router.mount(admin::routes()), "is mounted twice"),
        (|router| _ = router.mount(rival::routes()), "of another API"),
        (|router| _ = router.route("/pets/:name").link(Says("")), "matches the same paths"),
        (|router| _ = router.before_operation("feedPet"), "there is no operation `feedPet`"),
    ];
    for (mistake, cause) in mistakes {
        let mut router = shop();
        mistake(&mut router);
        let error = router.check().unwrap_err();
        assert!(matches!(error.messages(), [only] if only.contains(cause)), "{error}");
    }
}
