//! The shop on axum, built with HTTP/2.

use by_hand::on_axum::{router, serve};

fn main() -> std::io::Result<()> {
    serve(router())
}
