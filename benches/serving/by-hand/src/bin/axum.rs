//! The shop on axum.

use axum::extract::{Path, Query};
use axum::routing::{get, post};
use axum::serve::ListenerExt;
use axum::{Json, Router};
use by_hand::{Order, Pricing, Product};

async fn get_product(Path(id): Path<i64>, Query(pricing): Query<Pricing>) -> Json<Product> {
    Json(Product::new(id, pricing.currency))
}

async fn place_order(order: Json<Order>) -> Json<Order> {
    order
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    let router = Router::new().route("/products/{id}", get(get_product)).route("/orders", post(place_order));
    let listener = tokio::net::TcpListener::bind(by_hand::address()).await?;
    axum::serve(listener.tap_io(|stream| _ = stream.set_nodelay(true)), router).await
}
