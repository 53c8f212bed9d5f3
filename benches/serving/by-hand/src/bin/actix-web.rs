//! The shop on actix-web.

use actix_web::web::{Json, Path, Query, get, post};
use actix_web::{App, HttpServer};
use by_hand::{Order, Pricing, Product};

async fn get_product(id: Path<i64>, Query(pricing): Query<Pricing>) -> Json<Product> {
    Json(Product::new(*id, pricing.currency))
}

async fn place_order(order: Json<Order>) -> Json<Order> {
    order
}

fn main() -> std::io::Result<()> {
    let app =
        || App::new().route("/products/{id}", get().to(get_product)).route("/orders", post().to(place_order));
    let server = HttpServer::new(app).workers(1).tcp_nodelay(true).bind(by_hand::address())?;
    actix_web::rt::System::new().block_on(async { server.run().await })
}
