//! What the servers on axum share.

use axum::extract::{Path, Query};
use axum::routing::{get, post};
use axum::serve::ListenerExt;
use axum::{Json, Router};
use tokio::runtime::Builder;

use crate::{Order, Pricing, Product, chat, issues};

async fn get_product(Path(id): Path<i64>, Query(pricing): Query<Pricing>) -> Json<Product> {
    Json(Product::new(id, pricing.currency))
}

async fn echo<T>(body: Json<T>) -> Json<T> {
    body
}

pub fn router() -> Router {
    Router::new()
        .route("/products/{id}", get(get_product))
        .route("/orders", post(echo::<Order>))
        .route("/chat", post(echo::<chat::Request>))
        .route("/issues", post(echo::<Vec<issues::Issue>>))
}

/// Serves on one thread, or with `ALL_CORES` set on a thread for each core.
pub fn serve(router: Router) -> std::io::Result<()> {
    let all_cores = std::env::var_os("ALL_CORES").is_some();
    let mut runtime = if all_cores { Builder::new_multi_thread() } else { Builder::new_current_thread() };
    runtime.enable_all().build()?.block_on(async {
        let listener = tokio::net::TcpListener::bind(crate::address()).await?;
        axum::serve(listener.tap_io(|stream| _ = stream.set_nodelay(true)), router).await
    })
}
