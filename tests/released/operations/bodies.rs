//! Bodies in each media type, and the headers of responses.

use specus::serde_json::json;
use specus::{Event, Events, Request, Result, TestClient, TestRequest};

use super::api::bodies::*;
use super::api::models::Ids;
use super::{Works, mock, real};
use crate::echo;

const FORM: &str = "application/x-www-form-urlencoded";
const LATIN: &str = "text/plain; charset=iso-8859-1";

impl BodiesController for Works {
    async fn form(&self, _: &mut Request, input: Form) -> Result<FormResponse> {
        Ok(FormResponse::Ok(input.body.unwrap_or(Ids { ids: vec![0] })))
    }

    async fn number(&self, _: &mut Request, input: Number) -> Result<NumberResponse> {
        Ok(NumberResponse::Ok { body: input.body, x_digits: vec![4, 2], x_json: Some(42) })
    }

    async fn several(&self, _: &mut Request, input: Several) -> Result<SeveralResponse> {
        Ok(SeveralResponse::Ok(match input.body {
            SeveralContent::Form(form) => format!("{:?}", form.ids),
            SeveralContent::Text(text) => text,
            SeveralContent::Multipart(form) => format!("{:?}", form.file.name()),
            SeveralContent::Jsonl(mut items) => format!("{:?}", items.next().await.transpose()?),
        }))
    }

    async fn ticks(&self, _: &mut Request, _: Ticks) -> Result<TicksResponse> {
        Ok(TicksResponse::Ok(Events::iter([Event::new("tick".to_owned())])))
    }
}

fn post(client: &TestClient, path: &str, media_type: &str, body: &[u8]) -> TestRequest {
    client.post(path).body(body.to_vec()).header("Content-Type", media_type)
}

#[tokio::test]
async fn a_form_is_read_and_written_by_its_encoding() {
    assert_eq!(post(&real(), "/form", FORM, b"ids=1,2").await.text(), "ids=1,2");
    assert_eq!(real().post("/form").await.text(), "ids=0");
    assert_eq!(echo(post(&mock(), "/form", FORM, b"ids=1,2")).await["body"], json!({"ids": [1, 2]}));
}

#[tokio::test]
async fn a_required_body_may_be_null() {
    for text in ["7", "null"] {
        let response = post(&real(), "/number", "application/json", text.as_bytes()).await;
        assert_eq!(response.text(), text);
        assert_eq!([response.header("x-digits"), response.header("x-json")], [Some("4,2"), Some("42")]);
    }
    for client in [real(), mock()] {
        assert_eq!(post(&client, "/number", "application/json", b"0").await.status(), 400);
        assert_eq!(client.post("/number").await.status(), 400);
    }
}

#[tokio::test]
async fn the_media_type_chooses_the_variant() {
    let part = b"--x\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\
                 Content-Type: text/csv\r\n\r\n1,2\r\n--x--\r\n";
    for (media_type, body, answer) in [
        (FORM, &b"ids=1,2"[..], "[1, 2]"),
        (LATIN, b"caf\xe9", "café"),
        ("multipart/form-data; boundary=x", part, "Some(\"a.csv\")"),
        ("application/jsonl", b"7\n", "Some(7)"),
    ] {
        assert_eq!(post(&real(), "/several", media_type, body).await.text(), answer);
        assert_eq!(post(&mock(), "/several", media_type, body).await.status(), 200, "{media_type}");
    }
    for client in [real(), mock()] {
        assert_eq!(post(&client, "/several", LATIN, b"caf\xe9s").await.status(), 400);
        assert_eq!(post(&client, "/several", "image/png", b"png").await.status(), 415);
    }
}

#[tokio::test]
async fn events_are_streamed() {
    assert_eq!(real().get("/ticks").await.text(), "data: tick\n\n");
    assert_eq!(mock().get("/ticks").await.header("content-type"), Some("text/event-stream"));
    assert_eq!(mock().get("/ticks").header("Prefer", "code=503").await.status(), 503);
}
