//! Whole request bodies: JSON, text, bytes, their media types, and key filters.

use specus::serde_json::json;
use specus::{Bytes, Content, Model, Request, Response, Router, TestClient, Value};

use super::{FORM, chunked, outcome, send, send_stream};

const JSON: &str = "application/json";

#[derive(Model)]
pub(super) struct Pet {
    #[model(min_length = 1)]
    pub(super) name: String,
    pub(super) age: Option<i64>,
}

#[tokio::test]
async fn content_type_is_matched_without_case_or_parameters() {
    let router = echo!(
        #[body]
        Pet
    );
    assert_eq!(
        send(&router, "Application/JSON; charset=\"UTF-8\"", r#"{"name":"Rex"}"#).await["name"],
        "Rex"
    );
    for other in ["application/json-seq", "text/plain", "json", ""] {
        assert_eq!(send(&router, other, r#"{"name":"Rex"}"#).await, "415", "{other}");
    }
}

#[tokio::test]
async fn most_specific_declared_type_wins() {
    #[derive(Content)]
    enum Any {
        #[content("*/*")]
        Other(Bytes),
        #[content("text/*")]
        Text(Bytes),
        #[content("application/*+json")]
        Suffixed(Bytes),
        #[content("text/plain; v=1")]
        First(Bytes),
        #[content("text/plain; v=2")]
        Second(Bytes),
    }
    struct Sorter;
    #[specus::resource]
    impl Sorter {
        #[post]
        fn sort(&self, #[body] body: Any) -> &'static str {
            match body {
                Any::Other(_) => "other",
                Any::Text(_) => "text",
                Any::Suffixed(_) => "suffixed",
                Any::First(_) => "first",
                Any::Second(_) => "second",
            }
        }
    }
    let mut router = Router::new();
    router.route("/").link(Sorter);
    let cases = [
        ("image/png", "other"),
        ("text/csv", "text"),
        ("application/vnd.a+json", "suffixed"),
        ("text/plain", "first"),
        ("text/plain;V=\"2\"", "second"),
    ];
    for (content_type, expected) in cases {
        assert_eq!(send(&router, content_type, "x").await, expected);
    }
}

#[tokio::test]
async fn model_under_a_range_is_read_by_the_actual_type() {
    let router = echo!(
        #[body(content = "*/*")]
        Pet
    );
    assert_eq!(send(&router, "application/vnd.pet+json", r#"{"name":"Rex"}"#).await, json!({"name": "Rex"}));
    assert_eq!(send(&router, FORM, "name=Rex").await, json!({"name": "Rex"}));
    assert_eq!(send(&router, "image/png", "Rex").await, "415");
}

#[tokio::test]
async fn undecodable_json_is_refused_with_its_place() {
    let router = echo!(
        #[body]
        Pet
    );
    assert_eq!(send(&router, JSON, "{\n]").await, "400 : is not valid JSON at line 2, column 1");
    assert_eq!(send(&router, JSON, b"{\"name\":\"\xff\"}").await, "400 : is not valid UTF-8");
    assert_eq!(send(&router, JSON, r#"{"name":"a","name":"b"}"#).await, "400 /name: is given more than once");
    assert_eq!(send(&router, JSON, "").await, "400 : is required");
    assert_eq!(send_stream(&router, JSON, chunked("", 1)).await, "400 : is required");
}

#[tokio::test]
async fn array_and_object_do_not_stand_for_each_other() {
    assert_eq!(
        send(
            &echo!(
                #[body]
                Pet
            ),
            JSON,
            "[]"
        )
        .await,
        "400 : must be an object"
    );
    let list = echo!(#[body] Vec<Pet>);
    assert_eq!(send(&list, JSON, r#"{"name":"Rex"}"#).await, "400 : must be an array");
    assert_eq!(send(&list, JSON, "[]").await, json!([]));
}

#[tokio::test]
async fn body_in_many_chunks_is_read_whole() {
    assert_eq!(
        send_stream(
            &echo!(
                #[body]
                Pet
            ),
            JSON,
            chunked(r#"{"name":"Zoë"}"#, 1)
        )
        .await["name"],
        "Zoë"
    );
}

#[tokio::test]
async fn declared_charset_is_honoured() {
    let text = echo!(
        #[body(content = "text/plain")]
        String
    );
    assert_eq!(send(&text, "text/plain", b"\xef\xbb\xbfZo\xc3\xab").await, "Zoë");
    assert_eq!(send(&text, "text/plain; charset=ISO-8859-1", b"Zo\xeb").await, "Zoë");
    assert_eq!(send(&text, "text/plain; charset=utf-16", b"\xff\xfeZ\0o\0\xeb\0").await, "Zoë");
    assert_eq!(
        send(&text, "text/plain; charset=us-ascii", b"Zo\xeb").await,
        "400 : is not valid in its charset"
    );
    assert_eq!(send(&text, "text/plain; charset=klingon", "Zoe").await, "415");
    let japanese = send(&text, "text/plain; charset=Shift_JIS", b"\x94\x4c").await;
    assert_eq!(japanese, if cfg!(feature = "charsets") { "猫" } else { "415" });
    assert_eq!(
        send(
            &echo!(
                #[body]
                Pet
            ),
            "application/json; charset=latin1",
            b"{\"name\":\"\xeb\"}"
        )
        .await["name"],
        "ë"
    );
}

#[tokio::test]
async fn unknown_content_coding_is_unsupported() {
    let client = TestClient::new(echo!(
        #[body]
        i32
    ));
    assert_eq!(outcome(client.post("/").header("Content-Encoding", "rot13").json(&1).await), "415");
    assert_eq!(outcome(client.post("/").header("Content-Encoding", "Identity").json(&1).await), 1);
}

#[tokio::test]
async fn text_is_checked_by_its_schema() {
    assert_eq!(
        send(
            &echo!(
                #[body(content = "text/plain")]
                i32
            ),
            "text/plain",
            "7\n"
        )
        .await,
        7
    );
    let short = echo!(
        #[body(content = "text/*", max_length = 2)]
        String
    );
    assert_eq!(send(&short, "text/html", "abc").await, "400 : must have at most 2 characters");
}

#[tokio::test]
async fn bytes_arrive_untouched_and_are_counted() {
    let router = echo!(
        #[body(content = "image/*", max_length = 3)]
        Bytes
    );
    let response = TestClient::new(router.clone())
        .post("/")
        .header("Content-Type", "image/png")
        .body(&b"\xff\0"[..])
        .await;
    assert_eq!(&response.bytes()[..], b"\xff\0");
    assert_eq!(send(&router, "image/png", "four").await, "400 : must have at most 3 bytes");
}

#[tokio::test]
async fn body_of_one_chunk_is_not_copied() {
    let sent = Bytes::from(vec![7; 100]);
    let request = TestClient::new(echo!(
        #[body(content = "*/*")]
        Bytes
    ))
    .post("/");
    let mut echoed = request.header("Content-Type", "a/b").body(sent.clone()).stream().await.into_body();
    assert_eq!(echoed.next().await.unwrap().unwrap().as_ptr(), sent.as_ptr());
}

#[tokio::test]
async fn operation_binds_a_body_that_middleware_has_read() {
    let mut router = echo!(
        #[body]
        Pet
    );
    router.before().link_fn(async |mut request: Request| {
        let length = request.body_mut().bytes().await?.len();
        let name = request.body().decode::<Pet>()?.name;
        request.add_response_modifier(move |response: &mut Response| {
            response.set_header("Seen", format!("{name} {length}"));
            Ok(())
        });
        Ok(request)
    });
    let client = TestClient::new(router);
    let response = client.post("/").json(&json!({"name": "Rex"})).await;
    assert_eq!((response.header("Seen"), response.text()), (Some("Rex 14"), r#"{"name":"Rex"}"#));
    assert_eq!(outcome(client.post("/").json(&json!({})).await), "400 /name: is required");
}

#[tokio::test]
async fn key_filters_drop_keys_of_each_object() {
    let ignoring = echo!(
        #[body(ignore = ["id"], content = ["application/json", "application/x-www-form-urlencoded"])]
        Value
    );
    let body = r#"[{"\u0069d": 1, "n": 9007199254740993}, 7, {"in": {"id": 2}}]"#;
    assert_eq!(
        send(&ignoring, JSON, body).await,
        json!([{"n": 9_007_199_254_740_993_i64}, 7, {"in": {"id": 2}}])
    );
    assert_eq!(send(&ignoring, FORM, "id[a]=1&n=2").await, json!({"n": "2"}));
    assert_eq!(send(&ignoring, JSON, r#"{"n":1,"n":2}"#).await, "400 /n: is given more than once");
    let accepting = echo!(
        #[body(accept = ["name"])]
        Pet
    );
    assert_eq!(send(&accepting, JSON, r#"{"name":"Rex","age":"old"}"#).await, json!({"name": "Rex"}));
}

#[tokio::test]
async fn key_filters_refuse_present_and_absent_keys() {
    let router = echo!(#[body(reject = ["id"], require = ["age"])] Vec<Pet>);
    let body = r#"[{"name":"a","age":1,"id":1},{"name":"b"}]"#;
    assert_eq!(send(&router, JSON, body).await, "400 /0/id: is not allowed /1/age: is required");
    assert_eq!(send(&router, JSON, r#"{"name":"a","age":1}"#).await, "400 : must be an array");
}
