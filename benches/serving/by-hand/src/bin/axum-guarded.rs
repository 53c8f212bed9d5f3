//! The GET on axum, behind a bearer token and three middleware.

use axum::extract::{FromRequestParts, Path, Query, Request};
use axum::http::header::{AUTHORIZATION, CACHE_CONTROL, USER_AGENT};
use axum::http::request::Parts;
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use axum::routing::get;
use axum::{Extension, Json, Router};
use by_hand::{Pricing, Product};

#[derive(Clone)]
struct Tenant(u32);

struct User(u32);

impl FromRequestParts<()> for User {
    type Rejection = StatusCode;

    async fn from_request_parts(parts: &mut Parts, (): &()) -> Result<Self, StatusCode> {
        let token = parts.headers.get(AUTHORIZATION).and_then(|it| it.to_str().ok()?.strip_prefix("Bearer "));
        if token == Some("salve") { Ok(Self(7)) } else { Err(StatusCode::UNAUTHORIZED) }
    }
}

async fn refuse_robots(request: Request, next: Next) -> Result<Response, StatusCode> {
    if request.headers().get(USER_AGENT).is_some_and(|agent| agent == "robot") {
        return Err(StatusCode::FORBIDDEN);
    }
    Ok(next.run(request).await)
}

async fn find_tenant(mut request: Request, next: Next) -> Result<Response, StatusCode> {
    let tenant = request.headers().get("x-tenant").and_then(|it| it.to_str().ok()?.parse().ok());
    request.extensions_mut().insert(Tenant(tenant.ok_or(StatusCode::BAD_REQUEST)?));
    Ok(next.run(request).await)
}

async fn keep_private(request: Request, next: Next) -> Response {
    let mut response = next.run(request).await;
    response.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("private"));
    response
}

async fn get_product(
    User(user): User,
    Extension(Tenant(tenant)): Extension<Tenant>,
    Path(id): Path<i64>,
    Query(pricing): Query<Pricing>,
) -> Result<Json<Product>, StatusCode> {
    if user == tenant { Ok(Json(Product::new(id, pricing.currency))) } else { Err(StatusCode::FORBIDDEN) }
}

fn main() -> std::io::Result<()> {
    let router = Router::new().route("/products/{id}", get(get_product));
    let router =
        router.layer(from_fn(keep_private)).layer(from_fn(find_tenant)).layer(from_fn(refuse_robots));
    by_hand::on_axum::serve(router)
}
