//! The shop as Specus generates it.

use std::process::ExitCode;

pub use api::models::Order;
use api::models::Product;
use api::shop::{GetProduct, GetProductResponse, PlaceOrder, PlaceOrderResponse, ShopController};
use specus::{Request, ResourceController, Result, Router};
use tokio::runtime::Builder;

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
pub fn run(mut router: Router) -> ExitCode {
    router.mount(api::shop::routes(Shop));
    serve(router)
}

/// Runs a router on one thread, or with `ALL_CORES` set on a thread for each core.
#[inline(never)]
pub fn serve(router: Router) -> ExitCode {
    let all_cores = std::env::var_os("ALL_CORES").is_some();
    let mut runtime = if all_cores { Builder::new_multi_thread() } else { Builder::new_current_thread() };
    runtime.enable_all().build().map_or(ExitCode::FAILURE, |runtime| runtime.block_on(specus::run(router)))
}
