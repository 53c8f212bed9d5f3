//! Each option of an operation keeps its meaning. A file implements and tests each controller.

mod bodies;
mod choices;
mod parameters;
mod vault;

use specus::{ResourceController, Router, TestClient};

use crate::generated::operations as api;

struct Works;

impl ResourceController for Works {}

pub fn router() -> Router {
    api::router(Works)
}

fn real() -> TestClient {
    TestClient::new(router())
}

fn mock() -> TestClient {
    TestClient::new(api::mock())
}
