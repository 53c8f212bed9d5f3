//! Parameters, in each style and as content.

use specus::serde_json::json;
use specus::{Request, Result};

use super::api::parameters::*;
use super::{Works, mock, real};
use crate::{blamed, echo};

impl ParametersController for Works {
    async fn styles(&self, _: &mut Request, input: Styles) -> Result<StylesResponse> {
        assert_eq!([input.label, input.matrix, input.simple], [[1, 2], [3, 4], [5, 6]]);
        let lists = [input.form, input.spaces, input.pipes, input.tabs].map(Option::unwrap);
        assert_eq!(lists, [[1, 2], [3, 4], [5, 6], [7, 8]]);
        assert_eq!([input.url, input.crumb].map(Option::unwrap), ["a/b?c", "a%20b"]);
        assert_eq!(input.empty, None);
        Ok(StylesResponse::NoContent)
    }

    async fn json(&self, _: &mut Request, input: Json) -> Result<JsonResponse> {
        assert_eq!(input.limit, None);
        Ok(JsonResponse::NoContent)
    }

    async fn search_all(&self, _: &mut Request, input: SearchAll) -> Result<SearchAllResponse> {
        assert_eq!(input.all.unwrap().ids, [1, 2]);
        Ok(SearchAllResponse::NoContent)
    }
}

#[tokio::test]
async fn every_style_is_read() {
    let target =
        "/styles/.1,2/;matrix=3;matrix=4/5,6?form=1,2&spaces=3%204&pipes=5%7C6&tabs=7%098&empty=&url=a/b?c";
    assert_eq!(real().get(target).header("Cookie", "crumb=a%20b").await.status(), 204);
    assert_eq!(
        echo(mock().get(target).header("Cookie", "crumb=a%20b")).await,
        json!({
            "operation": "styles",
            "path": {"label": [1, 2], "matrix": [3, 4], "simple": [5, 6]},
            "query": {
                "form": [1, 2], "spaces": [3, 4], "pipes": [5, 6], "tabs": [7, 8], "url": "a/b?c",
            },
            "cookie": {"crumb": "a%20b"},
        })
    );
}

#[tokio::test]
async fn a_required_json_parameter_may_be_null_but_not_absent() {
    for client in [real(), mock()] {
        assert_eq!(client.get("/json?$limit=null").await.status(), 204);
        assert_eq!(blamed(&client.get("/json").await), "$limit");
        assert_eq!(blamed(&client.get("/json?$limit=10").await), "$limit");
    }
}

#[tokio::test]
async fn the_whole_query_is_read_by_its_encoding() {
    assert_eq!(real().get("/search?ids=1,2").await.status(), 204);
    assert_eq!(
        echo(mock().get("/search?ids=1,2")).await,
        json!({"operation": "Search.All", "query": {"all": {"ids": [1, 2]}}})
    );
}
