//! Resource controllers, hand-written and generated.

mod generated;
mod handwritten;

use std::sync::{Arc, Mutex};

use specus::{Controller, Router, TestClient, TestResponse};

fn routed(pattern: &str, controller: impl Controller) -> Router {
    let mut router = Router::new();
    router.route(pattern).link(controller);
    router
}

fn serving(pattern: &str, controller: impl Controller) -> TestClient {
    TestClient::new(routed(pattern, controller))
}

fn startup_errors(router: &Router) -> Vec<String> {
    router.check().unwrap_err().messages().to_vec()
}

/// Where each fault of a 400 is, such as `query limit` or `body /name`.
#[track_caller]
fn faults(response: &TestResponse) -> Vec<String> {
    assert_eq!(response.status(), 400, "{response:?}");
    assert_eq!(response.header("Content-Type"), Some("application/problem+json"));
    let place = |fault: &specus::Value| {
        let parts = ["in", "name", "pointer"].map(|key| fault[key].as_str().filter(|part| !part.is_empty()));
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    };
    response.value()["errors"].as_array().unwrap().iter().map(place).collect()
}

/// What happened, in order.
#[derive(Clone, Default)]
struct Journal(Arc<Mutex<Vec<String>>>);

impl Journal {
    fn note(&self, event: impl Into<String>) {
        self.0.lock().unwrap().push(event.into());
    }

    fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}
