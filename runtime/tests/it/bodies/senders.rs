//! What browsers, axios, Python and .NET write in the place of the standard's spellings.

use specus::serde_json::json;
use specus::{DateTime, Map, Model, Response, Router, TestClient, Value};

use super::{FORM, ask, outcome, send};

#[derive(Model)]
struct Consent {
    terms: Option<bool>,
    nick: Option<String>,
    topics: Option<Map<bool>>,
    days: Option<Vec<bool>>,
}

#[derive(Model)]
#[model(any_of)]
enum FlagOrText {
    Flag(bool),
    Text(String),
}

#[derive(Model)]
struct Pageable {
    page: Option<u32>,
    sort: Option<Vec<String>>,
}

#[derive(Model)]
struct Period {
    year: u32,
    month: Option<u32>,
}

async fn with_header(router: &Router, name: &str, value: &str) -> Value {
    outcome(TestClient::new(router.clone()).post("/").header(name, value).await)
}

#[rustfmt::skip]
#[tokio::test]
async fn boolean_has_any_case_in_every_parameter() {
    assert_eq!(ask(&echo!(#[query] bool), "/?color=True").await, json!(true));
    assert_eq!(ask(&echo!(#[path] bool), "/FALSE").await, json!(false));
    assert_eq!(ask(&echo!(#[query] Vec<bool>), "/?color=True").await, json!([true]));
    assert_eq!(ask(&echo!(#[query] Vec<bool>), "/?color=True&color=false").await, json!([true, false]));
    assert_eq!(with_header(&echo!(#[header] bool), "color", "False").await, json!(false));
    assert_eq!(with_header(&echo!(#[cookie] bool), "Cookie", "color=True").await, json!(true));
    let deep = echo!(#[query(style = "deepObject")] Consent);
    assert_eq!(ask(&deep, "/?color[terms]=True&color[nick]=True").await, json!({"terms": true, "nick": "True"}));
}

#[rustfmt::skip]
#[tokio::test]
async fn other_words_and_other_places_hold_no_boolean() {
    let flag = echo!(#[query] bool);
    for word in ["Truthy", "on", "1"] {
        assert_eq!(ask(&flag, &format!("/?color={word}")).await, "400 color: must be true or false");
    }
    assert_eq!(ask(&echo!(#[query] FlagOrText), "/?color=True").await, json!("True"));
    let json = send(&echo!(#[body] Consent), "application/json", r#"{"terms": "True"}"#).await;
    assert_eq!(json, "400 /terms: must be true or false");
}

#[rustfmt::skip]
#[tokio::test]
async fn ticked_checkbox_is_true_in_a_form() {
    let router = echo!(#[body(content = "application/x-www-form-urlencoded")] Consent);
    assert_eq!(
        send(&router, FORM, "terms=on&nick=on&topics[rust]=on&days=on&days=False").await,
        json!({"terms": true, "nick": "on", "topics": {"rust": true}, "days": [true, false]})
    );
    assert_eq!(send(&router, FORM, "terms=only").await, "400 /terms: must be true or false");
}

#[rustfmt::skip]
#[tokio::test]
async fn date_time_header_takes_each_form_of_http_date() {
    let router = echo!(#[header] DateTime);
    for date in ["Tue, 05 Mar 2024 09:15:30 GMT", "Tuesday, 05-Mar-24 09:15:30 GMT", "Tue Mar  5 09:15:30 2024"] {
        assert_eq!(with_header(&router, "color", date).await, json!("2024-03-05T09:15:30Z"), "{date}");
    }
    let is_refused = |answer: Value| answer.as_str().is_some_and(|it| it.starts_with("400 color: "));
    assert!(is_refused(with_header(&router, "color", "Fri, 30 Feb 2024 09:15:30 GMT").await));
    assert!(is_refused(ask(&echo!(#[query] DateTime), "/?color=Tue,+05+Mar+2024+09:15:30+GMT").await));
    let date = "Tue, 05 Mar 2024 09:15:30 GMT";
    assert_eq!(with_header(&echo!(#[header] String), "color", date).await, json!(date));
}

#[rustfmt::skip]
#[tokio::test]
async fn empty_brackets_name_a_list() {
    let router = echo!(#[query] Option<Vec<i32>>);
    assert_eq!(ask(&router, "/?color[]=1&color%5B%5D=2&color=3").await, json!([1, 2, 3]));
    assert_eq!(ask(&router, "/?color[]=red").await, "400 color/0: must be an integer");
    assert_eq!(ask(&echo!(#[query] i32), "/?color[]=1").await, "400 color: is required");
}

#[tokio::test]
async fn declared_name_with_brackets_keeps_its_values() {
    struct Menus;
    #[specus::resource]
    impl Menus {
        #[post]
        fn find(&self, #[query] tags: Vec<String>, #[query(rename = "tags[]")] ids: Vec<i32>) -> Response {
            Response::ok(json!([tags, ids]))
        }
    }
    let mut router = Router::new();
    router.route("/").link(Menus);
    assert_eq!(ask(&router, "/?tags=a&tags[]=1").await, json!([["a"], [1]]));
}

#[rustfmt::skip]
#[tokio::test]
async fn required_object_of_optional_properties_can_be_empty() {
    assert_eq!(ask(&echo!(#[query] Pageable), "/?other=1").await, json!({}));
    assert_eq!(ask(&echo!(#[query(style = "deepObject")] Pageable), "/").await, json!({}));
    assert_eq!(ask(&echo!(#[query] Option<Pageable>), "/").await, json!(null));
    assert_eq!(ask(&echo!(#[query] Period), "/").await, "400 color: is required");
    assert_eq!(ask(&echo!(#[query(explode = false)] Pageable), "/").await, "400 color: is required");
}

#[cfg(feature = "multipart")]
#[rustfmt::skip]
#[tokio::test]
async fn one_part_can_hold_a_list_of_strings() {
    let router = echo!(#[body(content = "multipart/form-data")] Pageable);
    let sorted = async |text: &str| {
        let body = format!("--x\r\nContent-Disposition: form-data; name=\"sort\"\r\n\r\n{text}\r\n--x--\r\n");
        send(&router, "multipart/form-data; boundary=x", body).await["sort"].take()
    };
    assert_eq!(sorted(r#"["due", "id"]"#).await, json!(["due", "id"]));
    assert_eq!(sorted("[]").await, json!([]));
    for item in ["[live] set", "[1]", r#"["open"#] {
        assert_eq!(sorted(item).await, json!([item]));
    }
}
