//! The peers' types, with serde and no validation. Those of the shop are here.

pub mod chat;
pub mod issues;
pub mod on_axum;

use serde::{Deserialize, Serialize};

/// Where to listen: the last argument.
pub fn address() -> String {
    std::env::args().next_back().unwrap_or_default()
}

#[derive(Deserialize)]
pub struct Pricing {
    pub currency: String,
}

#[derive(Serialize)]
pub struct Product {
    id: i64,
    name: String,
    cents: i64,
    currency: String,
}

impl Product {
    pub fn new(id: i64, currency: String) -> Self {
        Self { id, name: "Amphora".to_owned(), cents: 1999, currency }
    }
}

#[derive(Deserialize, Serialize)]
pub struct Order {
    id: i64,
    customer: Customer,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    lines: Vec<Line>,
}

#[derive(Deserialize, Serialize)]
struct Customer {
    name: String,
    email: String,
    address: String,
}

#[derive(Deserialize, Serialize)]
struct Line {
    sku: String,
    name: String,
    quantity: i32,
    price: f64,
    gift: bool,
}
