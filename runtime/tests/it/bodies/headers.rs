//! Headers in both directions, and cookies.

use specus::serde_json::json;
use specus::{Map, Responses, Router, TestClient, Value};

use super::parameters::Rgb;
use super::{answer, outcome};

async fn with(router: &Router, name: &str, lines: &[&str]) -> Value {
    let request = TestClient::new(router.clone()).post("/");
    outcome(lines.iter().fold(request, |request, line| request.header(name, line)).await)
}

#[tokio::test]
async fn header_lines_add_up_to_a_list() {
    let list = echo!(#[header] Vec<String>);
    assert_eq!(with(&list, "Color", &["a, b%20c", "\"d,e\""]).await, json!(["a", "b%20c", "\"d,e\""]));
    let text = echo!(
        #[header]
        String
    );
    assert_eq!(with(&text, "Color", &["a, b"]).await, "a, b");
    assert_eq!(with(&text, "Color", &["a", "b"]).await, "400 color: is given more than once");
}

#[tokio::test]
async fn header_holds_an_object() {
    let expected = json!({"R": 1, "G": 2});
    assert_eq!(
        with(
            &echo!(
                #[header]
                Rgb
            ),
            "Color",
            &["R,1,G,2"]
        )
        .await,
        expected
    );
    assert_eq!(
        with(
            &echo!(
                #[header(explode = true)]
                Rgb
            ),
            "Color",
            &["R=1", "G=2"]
        )
        .await,
        expected
    );
    let json = echo!(
        #[header(content = "application/json")]
        Rgb
    );
    assert_eq!(with(&json, "Color", &[r#"{"R": 1, "G": 2}"#]).await, expected);
}

#[tokio::test]
async fn first_of_a_repeated_cookie_counts() {
    assert_eq!(
        with(
            &echo!(
                #[cookie]
                i32
            ),
            "Cookie",
            &["a=b; color=\"1\"", "color=2"]
        )
        .await,
        1
    );
    assert_eq!(
        with(
            &echo!(
                #[cookie]
                Rgb
            ),
            "Cookie",
            &["R=1; G=2; R=3"]
        )
        .await,
        json!({"R": 1, "G": 2})
    );
}

#[tokio::test]
async fn only_the_form_style_percent_decodes_a_cookie() {
    assert_eq!(
        with(
            &echo!(
                #[cookie]
                String
            ),
            "Cookie",
            &["color=a%20b+c="]
        )
        .await,
        "a b+c="
    );
    assert_eq!(
        with(
            &echo!(
                #[cookie(style = "cookie")]
                String
            ),
            "Cookie",
            &["color=a%20b"]
        )
        .await,
        "a%20b"
    );
}

#[tokio::test]
async fn cookies_hold_lists() {
    let exploded = echo!(#[cookie(style = "cookie")] Vec<i32>);
    assert_eq!(with(&exploded, "Cookie", &["color=1; color=2"]).await, json!([1, 2]));
    let joined = echo!(#[cookie(explode = false)] Vec<i32>);
    assert_eq!(with(&joined, "Cookie", &["color=1,2; color=3"]).await, json!([1, 2]));
}

#[derive(Responses)]
enum Labelled {
    Ok {
        #[header]
        text: Option<String>,
        #[header]
        list: Vec<i32>,
        #[header]
        joined: Map<bool>,
        #[header(explode = true)]
        exploded: Map<bool>,
        #[header(content = "application/json")]
        json: Map<bool>,
    },
}

fn labelled(text: Option<&str>) -> specus::Response {
    let map = || Map::from([("a".to_owned(), true), ("b".to_owned(), false)]);
    let text = text.map(str::to_owned);
    Labelled::Ok { text, list: vec![1, 2], joined: map(), exploded: map(), json: map() }.into_response()
}

#[tokio::test]
async fn response_headers_are_written_in_their_style() {
    let response = answer(Router::new(), || labelled(None)).await;
    let values = ["text", "list", "joined", "exploded", "json"].map(|name| response.header(name));
    let json = r#"{"a":true,"b":false}"#;
    assert_eq!(values, [None, Some("1,2"), Some("a,true,b,false"), Some("a=true,b=false"), Some(json)]);
}

#[tokio::test]
async fn response_header_may_hold_utf8() {
    assert_eq!(answer(Router::new(), || labelled(Some("Zoë"))).await.header("text"), Some("Zoë"));
}

#[tokio::test]
async fn line_break_in_a_response_header_is_a_server_error() {
    let response = answer(Router::new(), || labelled(Some("a\r\nSet-Cookie: b"))).await;
    assert_eq!((response.status().as_u16(), response.header("Set-Cookie")), (500, None));
}
