//! The shop on actix-web.

use actix_web::web::{Json, Path, Query, get, post};
use actix_web::{App, HttpServer};
use by_hand::{Order, Pricing, Product, chat, issues};

async fn get_product(id: Path<i64>, Query(pricing): Query<Pricing>) -> Json<Product> {
    Json(Product::new(*id, pricing.currency))
}

async fn echo<T>(body: Json<T>) -> Json<T> {
    body
}

fn main() -> std::io::Result<()> {
    let app = || {
        App::new()
            .route("/products/{id}", get().to(get_product))
            .route("/orders", post().to(echo::<Order>))
            .route("/chat", post().to(echo::<chat::Request>))
            .route("/issues", post().to(echo::<Vec<issues::Issue>>))
    };
    let server = HttpServer::new(app).workers(1).tcp_nodelay(true).bind(by_hand::address())?;
    actix_web::rt::System::new().block_on(async { server.run().await })
}
