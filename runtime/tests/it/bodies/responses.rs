//! Whole response bodies, and the choice of their type.

use specus::serde_json::json;
use specus::{ByteStream, Bytes, File, Request, Response, Router, TestClient, TestResponse};

use super::requests::Pet;
use super::{FORM, answer, chunked};
use crate::logs::Logs;

fn pet() -> Pet {
    Pet { name: "Zoë & co".to_owned(), age: Some(3) }
}

async fn sent(respond: fn() -> Response) -> TestResponse {
    answer(Router::new(), respond).await
}

fn head(response: &TestResponse) -> (Option<&str>, Option<&str>) {
    (response.header("Content-Type"), response.header("Content-Length"))
}

#[tokio::test]
async fn body_is_encoded_by_its_content_type() {
    let json = sent(|| Response::ok(pet())).await;
    assert_eq!(
        (head(&json), json.text()),
        ((Some("application/json"), Some("28")), r#"{"name":"Zoë & co","age":3}"#)
    );
    assert_eq!(
        sent(|| Response::ok(pet()).with_content_type(FORM)).await.text(),
        "name=Zo%C3%AB%20%26%20co&age=3"
    );
    assert_eq!(
        sent(|| Response::ok(vec![1, 2]).with_content_type("application/x-ndjson")).await.text(),
        "1\n2\n"
    );
    assert_eq!(sent(|| Response::ok("a".to_owned())).await.text(), "\"a\"");
}

#[tokio::test]
async fn text_is_sent_in_its_charset() {
    let plain = sent(|| Response::ok("ë".to_owned()).with_content_type("text/html")).await;
    assert_eq!((head(&plain).0, plain.text()), (Some("text/html; charset=utf-8"), "ë"));
    let latin = sent(|| Response::ok("ë".to_owned()).with_content_type("text/plain; charset=latin1")).await;
    assert_eq!(&latin.bytes()[..], b"\xeb");
}

#[tokio::test]
async fn body_that_cannot_be_encoded_is_a_logged_server_error() {
    let logs = Logs::capture();
    assert_eq!(sent(|| Response::ok(pet()).with_content_type("image/png")).await.status(), 500);
    logs.line("no codec writes such a value as `image/png`");
    assert_eq!(
        sent(|| Response::ok("猫".to_owned()).with_content_type("text/plain; charset=latin1")).await.status(),
        500
    );
    logs.line("a character that its charset lacks");
    assert_eq!(sent(|| Response::ok(f64::NAN)).await.status(), 500);
}

#[tokio::test]
async fn no_body_has_no_type_and_a_stream_no_length() {
    assert_eq!(head(&sent(|| Response::accepted().with_content_type("text/plain")).await), (None, Some("0")));
    let bytes = Some("application/octet-stream");
    assert_eq!(
        head(&sent(|| Response::ok(Bytes::from("ab")).with_header("Content-Length", "9")).await),
        (bytes, Some("2"))
    );
    assert_eq!(head(&sent(|| Response::ok(chunked("ab", 1))).await), (bytes, None));
    assert_eq!(head(&sent(|| Response::ok(chunked("ab", 1).with_length(2))).await), (bytes, Some("2")));
}

#[tokio::test]
async fn stream_that_breaks_its_promised_length_is_cut_off() {
    assert!(!sent(|| Response::ok(chunked("ab", 1).with_length(3))).await.is_complete());
    assert!(!sent(|| Response::ok(chunked("ab", 2).with_length(1))).await.is_complete());
}

#[tokio::test]
async fn range_is_never_sent_as_a_content_type() {
    type Make = fn() -> Response;
    let cases: [(Make, &str); 5] = [
        (|| Response::ok(pet()).with_content_type("*/*"), "application/json"),
        (|| Response::ok(pet()).with_content_type("application/*+json"), "application/json"),
        (|| Response::ok(7).with_content_type("text/*"), "text/plain; charset=utf-8"),
        (|| Response::ok(Bytes::from("a")).with_content_type("image/*"), "application/octet-stream"),
        (
            || {
                Response::ok(ByteStream::from("a").with_content_type("image/gif"))
                    .with_content_type("image/*")
            },
            "image/gif",
        ),
    ];
    for (respond, expected) in cases {
        assert_eq!(head(&sent(respond).await).0, Some(expected));
    }
}

#[tokio::test]
async fn file_is_sent_from_disk() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let file = File::open(path).await.unwrap().with_content_type("application/toml");
    let response = answer(Router::new(), move || Response::ok(file.clone())).await;
    assert_eq!(head(&response).0, Some("application/toml"));
    assert_eq!(response.text(), std::fs::read_to_string(path).unwrap());
}

#[tokio::test]
async fn modifier_changes_the_body_as_a_value() {
    let mut router = Router::new();
    router.before().link_fn(async |mut request: Request| {
        request.add_response_modifier(|response: &mut Response| {
            response.body_mut().model_mut::<Pet>().ok_or("not a pet")?.age = None;
            response.set_body(json!({"data": response.body().to_value()}));
            Ok(())
        });
        Ok(request)
    });
    assert_eq!(answer(router, || Response::ok(pet())).await.value(), json!({"data": {"name": "Zoë & co"}}));
}

#[tokio::test]
async fn accept_chooses_a_type_and_never_refuses() {
    struct Numbers;
    #[specus::resource(produces = ["application/json", "text/plain", "text/csv"])]
    impl Numbers {
        #[get]
        fn number(&self) -> i32 {
            7
        }
    }
    let mut router = Router::new();
    router.route("/").link(Numbers);
    let client = TestClient::new(router);
    let cases = [
        ("image/png", "application/json"),
        ("*/*", "application/json"),
        ("text/csv, */*", "text/csv"),
        ("application/json;q=0.5, TEXT/*", "text/plain"),
        ("text/*, text/plain;q=0", "text/csv"),
        ("nonsense;;, =", "application/json"),
    ];
    for (accept, expected) in cases {
        let response = client.get("/").header("Accept", accept).await;
        assert_eq!(head(&response).0.and_then(|it| it.split(';').next()), Some(expected), "{accept}");
    }
}

#[tokio::test]
async fn request_offers_its_types_in_order_of_preference() {
    let mut router = Router::new();
    router.route("/").link_fn(async |request: Request| {
        Ok(Response::ok(
            request.accepted_types().iter().map(|it| it.essence().to_owned()).collect::<Vec<_>>(),
        ))
    });
    let response = TestClient::new(router)
        .get("/")
        .header("Accept", "*/*, a/b;q=0.2, a/*, a/c;x=\"y,z\", a/d;q=0")
        .await;
    assert_eq!(response.value(), json!(["a/c", "a/*", "*/*", "a/b"]));
}
