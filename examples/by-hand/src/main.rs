//! An API of hand-written controllers, whose OpenAPI document comes from the code.

mod atlas;
mod attractions;
mod cities;
#[cfg(test)]
mod tests;
mod tokens;

use std::process::ExitCode;
use std::time::Instant;

use specus::{Authorizer, Cors, Request, Result, Router};

use atlas::Atlas;
use attractions::Attractions;
use cities::Cities;
use tokens::Tokens;

#[tokio::main]
async fn main() -> ExitCode {
    specus::run(router(Tokens { editor: std::env::var("EDITOR_TOKEN").ok() })).await
}

fn router(tokens: Tokens) -> Router {
    let atlas = Atlas::default();
    let authorizer = || Authorizer::bearer(tokens.clone()).scopes(["read"]);

    let mut router = Router::new();
    router.document_mut().title("Atlas").version("1.0.0");
    router.cors(Cors::origins(["http://localhost:3000"]).expose_headers(["Location"]));
    router.before().link_fn(time);
    router.route("/cities/[:city]").link(authorizer()).link(Cities::new(&atlas));
    router
        .route("/cities/:city/attractions/[:id]")
        .link(authorizer())
        .link_with(move || Attractions::new(&atlas));
    router
}

/// Says on every response, refusals too, how long it took.
async fn time(mut request: Request) -> Result<Request> {
    let started = Instant::now();
    request.add_response_modifier(move |response| {
        response.set_header("Server-Timing", format!("app;dur={:.1}", started.elapsed().as_secs_f64() * 1e3));
        Ok(())
    });
    Ok(request)
}
