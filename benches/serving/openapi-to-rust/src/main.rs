//! The shop as openapi-to-rust generates it.

use api::{GetProductResponse, Order, PlaceOrderResponse, Product, ShopApi};
use axum::serve::ListenerExt;

#[allow(dead_code)]
#[rustfmt::skip]
#[path = "../../../target/generated/openapi-to-rust/mod.rs"]
mod api;

#[derive(Clone)]
struct Shop;

#[async_trait::async_trait]
impl ShopApi for Shop {
    async fn get_product(&self, id: i64, currency: String) -> GetProductResponse {
        GetProductResponse::Ok(Product { id, name: "Amphora".to_owned(), cents: 1999, currency })
    }

    async fn place_order(&self, order: Order) -> PlaceOrderResponse {
        PlaceOrderResponse::Ok(order)
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    let listener = tokio::net::TcpListener::bind(std::env::args().next_back().unwrap_or_default()).await?;
    axum::serve(listener.tap_io(|stream| _ = stream.set_nodelay(true)), api::shop_api_router(Shop)).await
}
