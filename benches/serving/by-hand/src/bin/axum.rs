//! The shop on axum.

use by_hand::on_axum::{router, serve};

fn main() -> std::io::Result<()> {
    serve(router())
}
