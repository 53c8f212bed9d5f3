use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;
use specus::document::{Components, Operations, Paths};
use specus::{Controller, Method, Model, Outcome, Request, Response, Result, Router, StatusCode, TestClient};

use super::apis::shop;
use super::generated::whole_shop;
use super::{document, keys};

#[derive(Model)]
struct Health {
    up: bool,
}

/// An endpoint that is no resource controller, and so describes itself.
struct Probe;

impl Controller for Probe {
    async fn handle(&self, _: &mut Request) -> Result<Outcome> {
        Ok(Response::ok(Health { up: true }).into())
    }

    fn document_operations(&self, operations: &mut Operations<'_>) {
        let content = json!({"application/json": {"schema": operations.components().schema::<Health>()}});
        operations
            .add(Method::GET)
            .add_response(StatusCode::OK, json!({"description": "Up", "content": content}));
    }

    fn document_components(&self, components: &mut Components) {
        components.add("examples", "Up", json!({"value": {"up": true}}));
    }
}

/// Middleware that documents a header, and counts how often it is asked to.
#[derive(Default)]
struct Traced(Arc<AtomicUsize>);

impl Controller for Traced {
    async fn handle(&self, _: &mut Request) -> Result<Outcome> {
        Ok(Outcome::Pass)
    }

    fn document_operations(&self, operations: &mut Operations<'_>) {
        self.0.fetch_add(1, Ordering::Relaxed);
        for operation in operations.iter_mut() {
            operation.add_parameter(json!({"name": "Trace", "in": "header", "schema": {"type": "string"}}));
        }
    }
}

struct Hidden;

impl Controller for Hidden {
    async fn handle(&self, _: &mut Request) -> Result<Outcome> {
        Ok(Outcome::Pass)
    }

    fn document_paths(&self, paths: &mut Paths<'_>) {
        paths.retain(|path| path != "/order");
    }
}

#[test]
fn middleware_adds_to_what_the_next_controller_says() {
    let mut router = whole_shop();
    router.before().link(Traced::default());
    router.route("/health").link(Probe);
    let document = document(&router);
    let trace = json!([{"name": "Trace", "in": "header", "schema": {"type": "string"}}]);
    for path in ["/health", "/pets", "/order"] {
        assert_eq!(document["paths"][path]["get"]["parameters"], trace, "{path}");
    }
    assert_eq!(
        document["paths"]["/order"]["get"]["responses"]["200"],
        json!({"$ref": "#/components/responses/OneOrder"})
    );
    assert_eq!(keys(&document["components"]["schemas"]), ["Health", "Order", "Pet"]);
    assert_eq!(keys(&document["components"]["examples"]), ["Up"]);
}

#[tokio::test]
async fn hidden_path_is_still_served() {
    let mut router = whole_shop();
    router.before().link(Hidden);
    assert_eq!(keys(&document(&router)["paths"]), ["/pets"]);
    assert_eq!(TestClient::new(router).get("/order").await.status(), 200);
}

#[tokio::test]
async fn generated_operations_are_not_described_until_the_document_is_asked_for() {
    let (mut router, count) = (Router::new(), Arc::<AtomicUsize>::default());
    router.mount(shop::orders::routes()).link(Traced(count.clone()));
    router.route("/health").link(Probe);
    assert_eq!(TestClient::new(router.clone()).get("/order").await.status(), 200);
    assert_eq!(count.load(Ordering::Relaxed), 0);
    router.openapi();
    assert_eq!(count.load(Ordering::Relaxed), 1);
}

#[test]
fn function_says_nothing_of_itself() {
    let mut router = Router::new();
    router.route("/ping").link_fn(async |_| Ok(Response::no_content()));
    assert_eq!(document(&router)["paths"], json!({}));
}
