//! What an operation's return value becomes.

use std::num::ParseIntError;

use specus::serde_json::json;
use specus::{Bytes, Content, Model, Response, Responses, Result, StatusCode, TestClient};

use crate::operations::{routed, serving};

#[derive(Model)]
struct City {
    #[model(min_length = 2)]
    name: String,
}

struct Plain;

#[specus::resource]
impl Plain {
    #[get]
    fn find(&self, #[query] name: Option<String>) -> Result<Option<City>> {
        Ok(name.map(|name| City { name }))
    }

    #[post]
    fn parse(&self, #[query] text: String) -> Result<u8, ParseIntError> {
        text.parse()
    }

    #[put]
    fn unencodable(&self) -> f64 {
        f64::NAN
    }

    #[delete]
    async fn nothing(&self) {}
}

#[tokio::test]
async fn model_is_a_json_200_and_none_is_not_found() {
    let response = serving("/", Plain).get("/?name=Roma").header("Accept", "image/png").await;
    assert_eq!(
        (response.header("Content-Type"), response.text()),
        (Some("application/json"), r#"{"name":"Roma"}"#)
    );
    assert_eq!(serving("/", Plain).get("/").await.status(), 404);
}

#[tokio::test]
async fn nothing_is_no_content_without_a_type() {
    let response = serving("/", Plain).delete("/").await;
    assert_eq!((response.status().as_u16(), response.header("Content-Type")), (204, None));
}

#[tokio::test]
async fn any_error_and_an_unencodable_body_are_server_errors() {
    assert_eq!(serving("/", Plain).post("/?text=7").await.text(), "7");
    assert_eq!(serving("/", Plain).post("/?text=x").await.status(), 500);
    assert_eq!(serving("/", Plain).put("/").await.status(), 500);
}

#[tokio::test]
async fn response_has_its_own_content_type_or_else_the_controllers() {
    struct Pages;

    #[specus::resource(produces = "text/html")]
    impl Pages {
        #[get]
        fn page(&self) -> Response {
            Response::ok(String::from("<p>"))
        }

        #[post]
        fn own(&self) -> Response {
            Response::ok(vec![1]).with_content_type("application/json")
        }

        #[put]
        #[produces("text/csv")]
        fn table(&self) -> &'static str {
            "a,b"
        }
    }

    let client = serving("/", Pages);
    for (method, media_type, text) in
        [("GET", "text/html", "<p>"), ("POST", "application/json", "[1]"), ("PUT", "text/csv", "a,b")]
    {
        let response = client.request(method, "/").await;
        assert_eq!(response.header("Content-Type").unwrap().split(';').next(), Some(media_type));
        assert_eq!(response.text(), text);
    }
    assert_eq!(client.delete("/").await.header("Content-Type"), Some("application/problem+json"));
}

#[derive(Content)]
enum Map {
    #[content("image/png")]
    Png(Bytes),
    #[content("image/*")]
    Other(Bytes),
}

#[derive(Responses)]
enum Answer {
    #[response(content = ["application/json", "application/x-www-form-urlencoded"])]
    Ok {
        body: City,
        #[header("X-Ids", max_items = 2)]
        ids: Vec<u8>,
        #[header]
        x_next: Option<String>,
    },
    Created(#[header("Set-Cookie")] Vec<String>),
    #[response(203)]
    Drawn(Map),
    NotFound,
    ClientError(StatusCode),
    #[response(content = "text/plain")]
    Default {
        status: StatusCode,
        body: String,
    },
}

struct Answers(fn() -> Answer);

#[specus::resource]
impl Answers {
    #[get]
    fn answer(&self) -> Answer {
        self.0()
    }

    #[post]
    fn fail(&self) -> Result<()> {
        Err(self.0().into_response().into())
    }
}

fn ok(name: &str, ids: &[u8], next: Option<&str>) -> Answer {
    Answer::Ok { body: City { name: name.into() }, ids: ids.into(), x_next: next.map(Into::into) }
}

fn answering(answer: fn() -> Answer) -> TestClient {
    serving("/", Answers(answer))
}

async fn status(answer: fn() -> Answer, checked: bool) -> u16 {
    let mut router = routed("/", Answers(answer));
    router.check_responses(checked);
    TestClient::new(router).get("/").await.status().as_u16()
}

#[tokio::test]
async fn variant_gives_the_status_by_name_number_or_value() {
    assert_eq!(status(|| Answer::NotFound, false).await, 404);
    assert_eq!(status(|| Answer::Drawn(Map::Png(Bytes::new())), false).await, 203);
    assert_eq!(status(|| Answer::ClientError(StatusCode::GONE), false).await, 410);
    let response =
        answering(|| Answer::Default { status: StatusCode::BAD_GATEWAY, body: "dry".into() }).get("/").await;
    assert_eq!((response.status().as_u16(), response.text()), (502, "dry"));
}

#[tokio::test]
async fn status_outside_the_variants_range_is_a_server_error() {
    assert_eq!(status(|| Answer::ClientError(StatusCode::OK), false).await, 500);
}

#[tokio::test]
async fn typed_headers_are_written_and_absent_ones_left_out() {
    let response = answering(|| ok("Roma", &[1, 2], None)).get("/").await;
    assert_eq!((response.header("X-Ids"), response.header("X-Next")), (Some("1,2"), None));
    assert_eq!(
        answering(|| ok("Roma", &[], Some("/b?c=d e"))).get("/").await.header("X-Next"),
        Some("/b?c=d e")
    );
}

#[tokio::test]
async fn each_cookie_gets_a_header_of_its_own() {
    let response = answering(|| Answer::Created(vec!["a=1".into(), "b=2".into()])).get("/").await;
    assert_eq!(Vec::from_iter(response.headers().get_all("Set-Cookie")), ["a=1", "b=2"]);
}

#[tokio::test]
async fn line_break_in_a_header_is_never_sent() {
    let response = answering(|| ok("Roma", &[], Some("a\r\nX-Other: 1"))).get("/").await;
    assert_eq!((response.status().as_u16(), response.header("X-Other")), (500, None));
}

#[tokio::test]
async fn accept_chooses_among_media_types_and_never_refuses() {
    let client = answering(|| ok("Roma", &[], None));
    let response = client.get("/").header("Accept", "application/json;q=0.5, application/*").await;
    assert_eq!((response.text(), response.header("Vary")), ("name=Roma", Some("Accept")));
    assert_eq!(client.get("/").header("Accept", "image/png").await.value(), json!({"name": "Roma"}));
}

#[tokio::test]
async fn form_of_the_body_gives_its_media_type_and_a_range_is_never_sent() {
    let png = answering(|| Answer::Drawn(Map::Png("1".into()))).get("/").await;
    assert_eq!(png.header("Content-Type"), Some("image/png"));
    let other = answering(|| Answer::Drawn(Map::Other("1".into()))).get("/").await;
    assert_eq!(other.header("Content-Type"), Some("application/octet-stream"));
}

#[tokio::test]
async fn variant_can_be_sent_as_an_error() {
    let response = answering(|| ok("Roma", &[1], None)).post("/").await;
    assert_eq!((response.header("X-Ids"), response.value()), (Some("1"), json!({"name": "Roma"})));
}

#[tokio::test]
async fn response_that_breaks_its_declaration_fails_only_under_the_check() {
    let broken: [(fn() -> Answer, u16); 3] = [
        (|| ok("R", &[], None), 200),
        (|| ok("Roma", &[1, 2, 3], None), 200),
        (|| Answer::ClientError(StatusCode::NOT_FOUND), 404),
    ];
    for (answer, unchecked) in broken {
        assert_eq!((status(answer, false).await, status(answer, true).await), (unchecked, 500));
    }
    assert_eq!(status(|| ok("Roma", &[1, 2], None), true).await, 200);
}
