//! Operations that a path and a usual method do not tell apart.

use specus::{Request, Response, Result};

use super::api::choices::*;
use super::{Works, mock, real};
use crate::echo;

impl ChoicesController for Works {
    async fn start(&self, _: &mut Request, _: Start) -> Result<StartResponse> {
        Ok(StartResponse::NoContent)
    }

    async fn stop(&self, _: &mut Request, _: Stop) -> Result<StopResponse> {
        Err(Response::forbidden().into())
    }

    async fn m_search_cache(&self, _: &mut Request, _: MSearchCache) -> Result<MSearchCacheResponse> {
        Ok(MSearchCacheResponse::NoContent)
    }
}

#[tokio::test]
async fn a_constant_chooses_the_operation() {
    assert_eq!(real().post("/rpc").header("X-Action", "start").await.status(), 204);
    assert_eq!(real().post("/rpc?action=stop").await.status(), 403);
    assert_eq!(echo(mock().post("/rpc").header("X-Action", "start")).await["operation"], "start");
    assert_eq!(echo(mock().post("/rpc?action=stop")).await["operation"], "stop");
}

#[tokio::test]
async fn a_method_need_not_be_an_identifier() {
    for client in [real(), mock()] {
        assert_eq!(client.request("M-SEARCH", "/cache").await.status(), 204);
        assert_eq!(client.get("/cache").await.status(), 405);
    }
}
