//! The GET behind a bearer token and three middleware.

use api::models::Product;
use api::shop::{GetProduct, GetProductResponse, ShopController};
use specus::http::HeaderValue;
use specus::http::header::{CACHE_CONTROL, USER_AGENT};
use specus::{Caller, Controller, Outcome, Request, ResourceController, Response, Result};

mod api {
    specus::include_api!("guarded");
}

#[derive(Clone)]
struct Tenant(u32);

struct RefuseRobots;

impl Controller for RefuseRobots {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        let is_robot = request.headers().get(USER_AGENT).is_some_and(|agent| agent == "robot");
        Ok(if is_robot { Response::forbidden().into() } else { Outcome::Pass })
    }
}

struct FindTenant;

impl Controller for FindTenant {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        let tenant = request.header("x-tenant").and_then(|it| it.parse().ok());
        request.attach(Tenant(tenant.ok_or_else(Response::bad_request)?));
        Ok(Outcome::Pass)
    }
}

struct KeepPrivate;

impl Controller for KeepPrivate {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        request.add_response_modifier(|response| {
            response.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("private"));
            Ok(())
        });
        Ok(Outcome::Pass)
    }
}

struct Shop;

impl ResourceController for Shop {}

impl api::Security for Shop {
    type Identity = u32;

    async fn token(&self, _: &Request, token: &str, _: &[&str]) -> Result<u32> {
        if token == "salve" { Ok(7) } else { Err(Response::unauthorized().into()) }
    }
}

impl ShopController for Shop {
    async fn get_product(
        &self,
        request: &mut Request,
        user: Caller<u32>,
        GetProduct { id, currency }: GetProduct,
    ) -> Result<GetProductResponse> {
        if request.attachment().is_none_or(|Tenant(tenant)| *tenant != *user) {
            return Err(Response::forbidden().into());
        }
        Ok(GetProductResponse::Ok(Product { id, name: "Amphora".to_owned(), cents: 1999, currency }))
    }
}

fn main() -> std::process::ExitCode {
    let mut router = api::router(Shop);
    router.before().link(RefuseRobots).link(FindTenant).link(KeepPrivate);
    shop::serve(router)
}
