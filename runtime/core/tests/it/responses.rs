//! Statuses and headers of typed responses.

use proptest::collection::vec;
use proptest::prelude::*;
use specus::model::Strictness;
use specus::operation::read_response;
use specus::{ByteStream, Responses, StatusCode, http};

use crate::support::{Colour, block_on, colours, hostile, options, response_trip, samples, word};

#[derive(Debug, Clone, PartialEq, Responses)]
#[response(client)]
enum Paint {
    Ok {
        body: Colour,
        #[header("X-Count", maximum = 1000)]
        count: i16,
        #[header("X-Tags")]
        tags: Option<Vec<String>>,
        #[header("X-Like", explode)]
        like: Option<Colour>,
        #[header("Set-Cookie")]
        cookies: Option<Vec<String>>,
    },
    NotFound,
    #[response(content = "text/plain")]
    ClientError(StatusCode, String),
}

fn responses() -> impl Strategy<Value = Paint> {
    let cookie = word().prop_map(|value| format!("a={value}; Expires=Thu, 01 Jan 2032 00:00:00 GMT"));
    let headers = (
        i16::MIN..1000,
        proptest::option::of(vec(word(), 1..3)),
        proptest::option::of(colours(word())),
        proptest::option::of(vec(cookie, 1..3)),
    );
    prop_oneof![
        (colours(hostile()), headers).prop_map(|(body, (count, tags, like, cookies))| Paint::Ok {
            body,
            count,
            tags,
            like,
            cookies
        }),
        Just(Paint::NotFound),
        (405..500_u16, hostile()).prop_map(|(code, text)| Paint::ClientError(code.try_into().unwrap(), text)),
    ]
}

#[test]
fn every_response_comes_back_as_its_variant() {
    samples(responses()).into_iter().for_each(|paint| assert_eq!(response_trip(paint.clone()), paint));
}

fn read(
    status: u16,
    headers: &[(&str, &str)],
    body: &'static str,
    strictness: Strictness,
) -> Result<Paint, String> {
    let response =
        headers.iter().fold(http::Response::builder(), |it, (name, value)| it.header(*name, *value));
    let response = response.status(status).body(ByteStream::from(body)).unwrap();
    block_on(read_response(response, &options(strictness))).map_err(|error| error.to_string())
}

#[test]
fn a_response_that_breaks_the_document_is_an_error_that_names_the_place() {
    const JSON: (&str, &str) = ("content-type", "application/json");
    const COLOUR: &str = r#"{"name": "red", "weight": 1}"#;
    let error = |status, headers: &[_], body| read(status, headers, body, Strictness::Strict).unwrap_err();
    assert_eq!(error(500, &[], ""), "the operation declares no status 500");
    assert_eq!(error(200, &[JSON], COLOUR), "the header value `X-Count` is required");
    assert_eq!(
        error(200, &[JSON, ("x-count", "1001")], COLOUR),
        "the header value `X-Count` must be at most 1000"
    );
    assert_eq!(
        error(200, &[JSON, ("x-count", "1")], r#"{"name": "red"}"#),
        "the body at \"/weight\" is required"
    );
    assert_eq!(
        error(200, &[("content-type", "text/html")], ""),
        "the body's content type is not a declared one"
    );

    let tolerated = read(200, &[JSON, ("x-count", "1001")], COLOUR, Strictness::Tolerant);
    assert!(matches!(tolerated, Ok(Paint::Ok { count: 1001, .. })));
}
