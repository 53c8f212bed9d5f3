//! Path, query, header and cookie bindings.

use std::net::Ipv4Addr;

use specus::serde_json::json;
use specus::{Bindings, Date, DateTime, Map, TestClient, Value};

use crate::operations::{faults, routed, serving, startup_errors};

struct Required;

#[specus::resource]
impl Required {
    #[post(id)]
    fn all(
        &self,
        #[path(minimum = 1)] id: u32,
        #[query] limit: u8,
        #[header] x_trace: String,
        #[cookie("Session")] session: String,
        #[body] note: String,
    ) -> Value {
        json!([id, limit, x_trace, session, note])
    }
}

fn post(target: &str) -> specus::TestRequest {
    serving("/:id", Required).post(target).json("hi")
}

struct Optional;

#[specus::resource]
impl Optional {
    #[get]
    fn some(
        &self,
        #[query] flag: Option<bool>,
        #[query(default = 20, maximum = 100)] limit: u8,
        #[query] tag: Option<Vec<String>>,
        #[header("X-Count")] count: Option<i32>,
        #[header("X-Ids")] ids: Option<Vec<i32>>,
        #[cookie] visits: Option<u8>,
    ) -> Value {
        json!({"flag": flag, "limit": limit, "tag": tag, "count": count, "ids": ids, "visits": visits})
    }
}

fn optional() -> TestClient {
    serving("/", Optional)
}

#[tokio::test]
async fn operation_binds_every_location_at_once() {
    let response = post("/7?limit=3").header("X-Trace", "t").header("Cookie", "a=b; Session=s").await;
    assert_eq!(response.value(), json!([7, 3, "t", "s", "hi"]));
}

#[tokio::test]
async fn only_header_names_ignore_case() {
    let response = post("/7?LIMIT=3").header("x-TRACE", "t").header("Cookie", "session=s").await;
    assert_eq!(faults(&response), ["query limit", "cookie Session"]);
}

#[tokio::test]
async fn one_refusal_names_all_that_is_missing() {
    let response = serving("/:id", Required).post("/7").await;
    assert_eq!(faults(&response), ["query limit", "header x-trace", "cookie Session", "body"]);
    assert_eq!(response.value()["errors"][0]["detail"], "is required");
}

#[tokio::test]
async fn path_value_that_is_unparsable_or_invalid_is_not_found() {
    assert_eq!(post("/seven").await.status(), 404);
    assert_eq!(post("/0").await.status(), 404);
    assert_eq!(serving("/:id", Required).post("/seven").await.status(), 404);
}

#[tokio::test]
async fn missing_optional_value_is_none_or_its_default() {
    let expected =
        json!({"flag": null, "limit": 20, "tag": null, "count": null, "ids": null, "visits": null});
    assert_eq!(optional().get("/?undeclared=1").await.value(), expected);
}

#[tokio::test]
async fn unparsable_value_is_refused_even_if_optional_and_is_not_repeated() {
    let request = optional().get("/?flag=secret&limit=101").header("X-Count", "secret");
    let response = request.header("Cookie", "visits=secret").await;
    assert_eq!(faults(&response), ["query flag", "query limit", "header X-Count", "cookie visits"]);
    assert!(!response.text().contains("secret"));
}

#[tokio::test]
async fn boolean_key_without_a_value_is_true() {
    assert_eq!(optional().get("/?flag").await.value()["flag"], true);
    assert_eq!(optional().get("/?flag=false").await.value()["flag"], false);
}

#[tokio::test]
async fn list_collects_repeats_in_order() {
    let bound =
        optional().get("/?tag=b&limit=1&tag=a").header("X-Ids", "3, 1").header("X-Ids", "2").await.value();
    assert_eq!((&bound["tag"], &bound["ids"]), (&json!(["b", "a"]), &json!([3, 1, 2])));
}

#[tokio::test]
async fn repeated_key_or_header_for_one_value_is_refused() {
    let response = optional().get("/?limit=1&limit=1").header("X-Count", "1").header("X-Count", "2").await;
    assert_eq!(faults(&response), ["query limit", "header X-Count"]);
}

#[tokio::test]
async fn first_of_a_repeated_cookie_counts() {
    assert_eq!(optional().get("/").header("Cookie", "visits=1; visits=2").await.value()["visits"], 1);
}

#[tokio::test]
async fn too_many_query_fields_are_refused_once() {
    let mut router = routed("/", Optional);
    router.limits_mut().fields = 2;
    assert_eq!(faults(&TestClient::new(router).get("/?a&b&c").await), ["query"]);
}

#[tokio::test]
async fn value_binds_as_a_number_a_date_or_any_type_that_parses() {
    struct Typed;

    #[specus::resource]
    impl Typed {
        #[get(host)]
        fn show(
            &self,
            #[path] host: Ipv4Addr,
            #[query] ratio: f64,
            #[query] day: Date,
            #[query] at: DateTime,
            #[query(max_items = 2)] via: Vec<Ipv4Addr>,
        ) -> Value {
            json!([host.octets(), ratio, day.year(), at, via])
        }
    }

    let client = serving("/:host", Typed);
    let query = "ratio=0.5&day=2024-02-29&at=2024-01-01T10:00:00%2B02:00&via=10.0.0.2";
    let expected = json!([[10, 0, 0, 1], 0.5, 2024, "2024-01-01T10:00:00+02:00", ["10.0.0.2"]]);
    assert_eq!(client.get(format!("/10.0.0.1?{query}")).await.value(), expected);
    assert_eq!(client.get(format!("/10.0.0?{query}")).await.status(), 404);
    assert_eq!(faults(&client.get(format!("/10.0.0.1?{query}&via=x")).await), ["query via"]);
}

#[derive(Bindings)]
#[bind(rename_all = "camelCase")]
struct Paging {
    #[bind(query, default = 10)]
    page_size: u8,
    #[bind(query)]
    rest: Option<Map<String>>,
}

#[tokio::test]
async fn struct_of_bindings_stands_beside_arguments() {
    struct Paged;

    #[specus::resource]
    impl Paged {
        #[get]
        fn list(&self, paging: Paging, #[query] r#type: u8) -> Value {
            json!([paging.page_size, paging.rest.map(Vec::from_iter), r#type])
        }
    }

    let client = serving("/", Paged);
    assert_eq!(client.get("/?pageSize=5&type=1&a=b").await.value(), json!([5, [["a", "b"]], 1]));
    assert_eq!(faults(&client.get("/?pageSize=x").await), ["query type", "query pageSize"]);
}

#[test]
fn mistakes_that_the_macro_cannot_see_are_startup_errors() {
    #[derive(Bindings)]
    struct Hidden {
        #[bind(path, rename = "id")]
        _id: u8,
        #[bind(body)]
        _second: String,
    }

    struct Mistaken;

    #[specus::resource]
    impl Mistaken {
        #[post]
        fn add(&self, _: Hidden, #[query(default = "many")] _limit: u8, #[body] _first: String) {}
    }

    let expected = [
        "it binds two bodies; keep one",
        "the default of `limit` is not a value of its type",
        "it binds the path variable `id`; list that after its method",
    ];
    let expected = expected.map(|error| format!("the route `/`: `Mistaken::add`: {error}"));
    assert_eq!(startup_errors(&routed("/", Mistaken)), expected);
}
