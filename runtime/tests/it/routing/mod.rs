//! From a path to a chain.

mod generated;
mod matching;
mod properties;
mod schemas;
mod startup;

use specus::{Response, Router, TestClient};

/// Each route answers with its pattern, its variables and its remaining path.
fn router(patterns: &[impl AsRef<str>]) -> Router {
    let mut router = Router::new();
    for pattern in patterns {
        let pattern = pattern.as_ref().to_owned();
        router.route(pattern.clone()).link_fn(move |request| {
            let mut words = vec![pattern.clone()];
            words.extend(request.path_variables().map(|(name, value)| format!("{name}={value}")));
            words.extend(request.remaining_path().map(|rest| format!("*={rest}")));
            async move { Ok(Response::text(words.join(" "))) }
        });
    }
    router
}

/// What a route answered, or else the status.
async fn answer(client: &TestClient, path: &str) -> String {
    let response = client.get(path).await;
    if response.status() == 200 { response.text().to_owned() } else { response.status().as_str().to_owned() }
}
