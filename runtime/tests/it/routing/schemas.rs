//! Templates that only the schemas of their variables tell apart.

use specus::generated::Api;
use specus::{Bindings, Model, Request, ResourceController, Result, Router, TestClient, Uuid};

use super::generated::Named;

static API: Api =
    Api::new(r#"{"openapi": "3.1.0", "info": {"title": "Routes", "version": "1"}, "paths": {}}"#, &[], &[]);

#[derive(Debug, Model)]
pub enum Size {
    #[model(rename = "small")]
    Small,
    #[model(rename = "7")]
    Seven,
}

struct Service;

impl ResourceController for Service {}

/// A controller whose operations have one variable each, and answer with their name and its value.
macro_rules! operations {
    ($($name:ident $method:ident $path:tt $input:ident { #[$($bind:tt)*] $field:ident: $type:ty })*) => {
        $(
            #[derive(Debug, Bindings)]
            pub struct $input {
                #[$($bind)*]
                pub $field: $type,
            }
        )*

        #[specus::controller(api = API)]
        pub trait Operations: ResourceController {$(
            #[operation($method $path)]
            async fn $name(&self, request: &mut Request, input: $input) -> Result<Named>;
        )*}

        impl Operations for Service {$(
            async fn $name(&self, _: &mut Request, input: $input) -> Result<Named> {
                Ok(Named::Ok(format!("{} {:?}", stringify!($name), input.$field)))
            }
        )*}
    };
}

operations! {
    by_text GET "/things/{text}" ByText { #[bind(path, max_length = 10)] text: String }
    by_code GET "/things/{code}" ByCode { #[bind(path, pattern = "^[A-Z0-9]+$")] code: String }
    by_id GET "/things/{id}" ById { #[bind(path, minimum = 1)] id: i64 }
    by_size GET "/things/{size}" BySize { #[bind(path)] size: Size }
    team GET "/teams/{id}" Team { #[bind(path)] id: Uuid }
    stock GET "/{depot}/stock" Stock { #[bind(path, pattern = "^[a-z]+$")] depot: String }
    restock POST "/{depot}/stock" Restock { #[bind(path, pattern = "^[a-z]+$")] depot: String }
    items GET "/{id}/items" Items { #[bind(path)] id: Uuid }
}

async fn answer(router: &Router, method: &str, target: &str) -> String {
    let response = TestClient::new(router.clone()).request(method, target).await;
    if response.status() == 200 { response.text().to_owned() } else { response.status().as_str().to_owned() }
}

fn router() -> Router {
    let mut router = Router::new();
    router.mount(shared_routes(std::sync::Arc::new(Service)));
    router
}

#[tokio::test]
async fn narrowest_template_that_fits_takes_a_path_of_its_shape() {
    let router = router();
    for (value, expected) in [
        ("7", "by_size Seven"),
        ("42", "by_id 42"),
        ("0", r#"by_code "0""#),
        ("blue", r#"by_text "blue""#),
        ("much-too-long", "404"),
    ] {
        assert_eq!(answer(&router, "GET", &format!("/things/{value}")).await, expected);
    }
}

#[tokio::test]
async fn variable_that_fails_its_schema_leaves_the_path_to_a_crossing_template() {
    let (router, id) = (router(), Uuid::nil());
    assert_eq!(answer(&router, "GET", &format!("/teams/{id}")).await, format!("team {id}"));
    assert_eq!(answer(&router, "GET", "/teams/stock").await, r#"stock "teams""#);
    assert_eq!(answer(&router, "POST", "/teams/stock").await, r#"restock "teams""#);
    assert_eq!(answer(&router, "DELETE", "/teams/stock").await, "405");
    assert_eq!(answer(&router, "GET", "/teams/items").await, "404");
    // The first template takes this one, so its lack of the method counts.
    assert_eq!(answer(&router, "POST", "/things/stock").await, "405");
}

#[tokio::test]
async fn handwritten_route_takes_nothing_that_an_operation_refuses() {
    let mut router = router();
    router.route("/*").link_fn(|_| std::future::ready(Ok(specus::Response::ok("fallback".to_owned()))));
    assert_eq!(answer(&router, "GET", "/teams/items").await, "404");
}
