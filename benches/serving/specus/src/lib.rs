//! The shop as Specus generates it.

use std::process::ExitCode;

use api::models::Product;
use api::shop::{GetProduct, GetProductResponse, PlaceOrder, PlaceOrderResponse, ShopController};
use specus::{Request, ResourceController, Result, Router};

mod api {
    specus::include_api!();
}

struct Shop;

impl ResourceController for Shop {}

impl ShopController for Shop {
    async fn get_product(&self, _: &mut Request, input: GetProduct) -> Result<GetProductResponse> {
        let GetProduct { id, currency } = input;
        Ok(GetProductResponse::Ok(Product { id, name: "Amphora".to_owned(), cents: 1999, currency }))
    }

    async fn place_order(&self, _: &mut Request, input: PlaceOrder) -> Result<PlaceOrderResponse> {
        Ok(PlaceOrderResponse::Ok(input.body))
    }
}

/// Adds the shop to a router, and runs it by the command line.
#[inline(never)]
#[tokio::main(flavor = "current_thread")]
pub async fn run(mut router: Router) -> ExitCode {
    router.mount(api::shop::routes(Shop));
    specus::run(router).await
}
