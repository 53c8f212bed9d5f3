//! Models that are written by hand, through their serde bridge and through a router.

#[cfg(feature = "jsonschema")]
mod checks;
mod decoding;
mod formats;
mod properties;

use specus::{Model, Router, TestClient, TestResponse};

struct Echo<T>(std::marker::PhantomData<fn() -> T>);

impl<T: Model> specus::ResourceController for Echo<T> {}

#[specus::resource]
impl<T: Model> Echo<T> {
    #[post]
    async fn echo(&self, #[body] value: T) -> specus::Result<T> {
        Ok(value)
    }
}

/// A server that sends back the `T` that it reads.
fn echo<T: Model>() -> TestClient {
    let mut router = Router::new();
    router.route("/").link(Echo::<T>(std::marker::PhantomData));
    TestClient::new(router)
}

async fn post(client: &TestClient, text: &str) -> TestResponse {
    client.post("/").header("Content-Type", "application/json").body(text.to_owned()).await
}

/// The pointer and the detail of each fault.
async fn faults<T: Model>(text: &str) -> Vec<String> {
    let problem = post(&echo::<T>(), text).await.value();
    let fault = |fault: &specus::Value| {
        format!("{} {}", fault["pointer"].as_str().unwrap(), fault["detail"].as_str().unwrap())
    };
    problem["errors"].as_array().into_iter().flatten().map(fault).collect()
}
