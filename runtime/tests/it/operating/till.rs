//! A small API in the generator's manner, whose operations do what the request's path says.

use std::sync::Arc;

use specus::{Caller, HandlerError, Outcome, Request, ResourceController, Response, Result, Router};

use self::sales::{Answer, Nothing, Sale, SalesController};
use crate::chains::Journal;

mod sales {
    use specus::{Bindings, Caller, Request, ResourceController, Responses, Result};

    use super::Security;

    #[specus::controller(api = super::API, tag = "sales")]
    pub trait SalesController: ResourceController + Security {
        #[operation(POST "/sales/{item}", id = "ringUp", security = [{"token": []}], notes = super::RING_UP)]
        async fn ring_up(
            &self,
            request: &mut Request,
            caller: Caller<Self::Identity>,
            input: Sale,
        ) -> Result<Answer>;

        #[operation(GET "/hours")]
        async fn hours(&self, request: &mut Request, input: Nothing) -> Result<Answer>;
    }

    #[derive(Debug, Bindings)]
    pub struct Sale {
        #[bind(path)]
        pub item: String,
        #[bind(body, content = "text/plain", max_length = 5)]
        pub body: Option<String>,
    }

    #[derive(Debug, Bindings)]
    pub struct Nothing;

    #[derive(Debug, Responses)]
    pub enum Answer {
        #[response(content = "text/plain")]
        Ok(String),
        #[expect(dead_code, reason = "an error stands for it")]
        NotFound,
    }
}

#[specus::security]
pub trait Security: Send + Sync + 'static {
    type Identity: Send + Sync + 'static;

    #[scheme("token", bearer)]
    async fn token(&self, request: &Request, token: &str, scopes: &[&str]) -> Result<Self::Identity>;
}

const RING_UP: &str = r#"{"tags": ["sales", "money"], "x-cost": 3}"#;

const HEAD: &str = r#"{"openapi": "3.1.0", "info": {"title": "Till", "version": "1"}, "paths": {},
    "servers": [{"url": "https://till.example/{stage}/", "variables": {"stage": {"default": "v1"}}}, {"url": "/v1"}]}"#;

static API: specus::generated::Api =
    specus::generated::Api::new(HEAD, &[&sales::CONTROLLER], &[]).secured(&SECURITY);

/// It is not `Clone`, as an identity need not be.
pub struct Clerk(pub String);

#[derive(Debug, HandlerError)]
enum TillError {
    #[error(404, "there is no {0}")]
    Unknown(String),
    #[error(409, "it is sold out")]
    SoldOut,
}

struct Till(Journal);

pub fn till() -> (Router, Journal) {
    let (mut router, journal) = (API.router(), Journal::default());
    router.mount(sales::shared_routes(Arc::new(Till(journal.clone()))));
    (router, journal)
}

impl ResourceController for Till {
    async fn will_process_request(&self, _: &mut Request) -> Result<Outcome> {
        self.0.note("hook");
        Ok(Outcome::Pass)
    }

    fn will_send_response(&self, _: &Request, response: &mut Response) {
        response.headers_mut().append("X-Till", 1.into());
    }
}

impl Security for Till {
    type Identity = Clerk;

    async fn token(&self, _: &Request, token: &str, _: &[&str]) -> Result<Clerk> {
        self.0.note("security");
        if token == "forged" { Err(Response::unauthorized().into()) } else { Ok(Clerk(token.to_owned())) }
    }
}

impl SalesController for Till {
    async fn ring_up(
        &self,
        _: &mut Request,
        caller: Caller<Clerk>,
        Sale { item, body }: Sale,
    ) -> Result<Answer> {
        self.0.note("operation");
        match item.as_str() {
            "unicorn" => Err(TillError::Unknown(item))?,
            "garum" => Err(TillError::SoldOut)?,
            "silphium" => Err(Response::gone())?,
            "forever" => std::future::pending().await,
            "panic" => panic!("the drawer is stuck"),
            _ => Ok(Answer::Ok(format!("{} sold {item}{}", caller.0, body.unwrap_or_default()))),
        }
    }

    async fn hours(&self, _: &mut Request, _: Nothing) -> Result<Answer> {
        Ok(Answer::Ok("always".to_owned()))
    }
}
