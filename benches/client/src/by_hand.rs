//! The shop's client as one would write it with reqwest and serde.

use std::time::Duration;

use serde::{Deserialize, Serialize};

#[derive(Clone, Deserialize, Serialize)]
pub struct Order {
    id: i64,
    customer: Customer,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    pub lines: Vec<Line>,
}

#[derive(Clone, Deserialize, Serialize)]
struct Customer {
    name: String,
    email: String,
    address: String,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct Line {
    sku: String,
    name: String,
    quantity: i32,
    price: f64,
    gift: bool,
}

/// An order with as many lines as make it `size` bytes of JSON.
pub fn order(size: usize) -> Vec<u8> {
    let [name, email, address] =
        ["Livia Drusilla", "livia@palatine.example", "Via Sacra 1, 00186 Roma"].map(Into::into);
    let note = Some("Leave it with the porter, s'il vous plaît.".into());
    let mut order = Order { id: 753, customer: Customer { name, email, address }, note, lines: Vec::new() };
    loop {
        let (text, n) = (serde_json::to_vec(&order).expect("JSON"), order.lines.len() as i32);
        if text.len() >= size {
            return text;
        }
        let (sku, name) = (format!("AMP-{n:04}"), format!("Amphora of olive oil, lot {n}"));
        order.lines.push(Line {
            sku,
            name,
            quantity: n % 20 + 1,
            price: f64::from(1999 + 37 * n) / 100.0,
            gift: n % 3 == 0,
        });
    }
}

pub struct Shop {
    client: reqwest::Client,
    base: String,
}

impl Shop {
    /// It has a timeout, as the typed client does.
    pub fn new(base: &str) -> reqwest::Result<Self> {
        #[allow(deprecated)]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let client =
            reqwest::Client::builder().user_agent("by-hand").timeout(Duration::from_secs(60)).build()?;
        Ok(Self { client, base: base.to_owned() })
    }

    pub async fn get_order(&self, id: i64, currency: &str) -> reqwest::Result<Order> {
        let request = self.client.get(format!("{}/orders/{id}", self.base)).query(&[("currency", currency)]);
        request.send().await?.error_for_status()?.json().await
    }

    pub async fn place_order(&self, order: Order) -> reqwest::Result<Order> {
        self.client
            .post(format!("{}/orders", self.base))
            .json(&order)
            .send()
            .await?
            .error_for_status()?
            .json()
            .await
    }
}
