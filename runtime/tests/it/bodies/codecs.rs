//! Users' own codecs.

use specus::serde_json::json;
use specus::{BoxError, Codec, MediaType, Response, Router, Value};

use super::{answer, send};

/// A list, joined by a character.
struct Joined(&'static str);

impl Codec for Joined {
    fn decode(&self, bytes: &[u8], _: MediaType<'_>) -> Result<Value, BoxError> {
        Ok(str::from_utf8(bytes)?.split(self.0).collect())
    }

    fn encode(&self, value: &Value, _: MediaType<'_>) -> Result<Vec<u8>, BoxError> {
        let items = value.as_array().ok_or("not a list")?.iter().map(Value::to_string);
        Ok(items.collect::<Vec<_>>().join(self.0).into())
    }

    fn has_types(&self) -> bool {
        false
    }
}

fn with_codecs(mut router: Router) -> Router {
    router.codec("text/*", Joined(" ")).codec("Text/CSV", Joined(",")).codec("application/*", Joined(";"));
    router
}

#[tokio::test]
async fn exact_codec_wins_over_a_range() {
    let router = with_codecs(echo!(#[body(content = "*/*")] Vec<i32>));
    for (content_type, body) in [
        ("text/csv", "1,2"),
        ("text/plain", "1 2"),
        ("application/x-list", "1;2"),
        ("application/json", "[1,2]"),
    ] {
        assert_eq!(send(&router, content_type, body).await, json!([1, 2]), "{content_type}");
        let response = answer(with_codecs(Router::new()), move || {
            Response::ok(vec![1, 2]).with_content_type(content_type)
        });
        assert_eq!(response.await.text(), body);
    }
}

#[tokio::test]
async fn what_a_codec_reads_is_still_checked() {
    let router = with_codecs(echo!(#[body(content = "text/csv", items(maximum = 5))] Vec<i32>));
    assert_eq!(send(&router, "text/csv", "1,6").await, "400 /1: must be at most 5");
    assert_eq!(send(&router, "text/csv", b"\xff").await, "400 : is not valid in its content type");
}

#[tokio::test]
async fn codec_that_cannot_write_is_a_server_error() {
    assert_eq!(
        answer(with_codecs(Router::new()), || Response::ok(1).with_content_type("text/csv")).await.status(),
        500
    );
}

#[test]
fn bad_registrations_and_missing_codecs_are_startup_errors() {
    let mut router = echo!(#[body(content = "application/cbor")] Vec<i32>);
    router.codec("csv", Joined(",")).codec("a/b", Joined(",")).codec("A/B", Joined(","));
    let errors = router.check().unwrap_err().to_string();
    for expected in ["cannot be registered for `csv`", "two codecs", "the body cannot be `application/cbor`"]
    {
        assert!(errors.contains(expected), "{errors}");
    }
}
