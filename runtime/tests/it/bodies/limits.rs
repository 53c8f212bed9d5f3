//! Each limit's refusal, and that what is just within it passes.

use std::task::Poll;
use std::time::Duration;

use specus::serde_json::json;
use specus::{ByteStream, Bytes, Limits, Result, Router, Value};

use super::{FORM, ask, chunked, scripted, send, send_stream};

pub(super) fn limited(mut router: Router, change: impl FnOnce(&mut Limits)) -> Router {
    change(router.limits_mut());
    router
}

struct Counter;

#[specus::resource]
impl Counter {
    #[post]
    async fn count(&self, #[body(content = "*/*", max_length = 100)] body: ByteStream) -> Result<u64> {
        Ok(body.write_to(tokio::io::sink()).await?)
    }
}

fn counter() -> Router {
    let mut router = Router::new();
    router.route("/").link(Counter);
    router
}

fn text() -> Router {
    echo!(
        #[body(content = "text/plain")]
        String
    )
}

#[tokio::test]
async fn buffered_body_over_its_limit_is_too_large() {
    let router = limited(text(), |limits| limits.buffered_body = 4);
    assert_eq!(send_stream(&router, "text/plain", chunked("four", 3)).await, "four");
    assert_eq!(send_stream(&router, "text/plain", chunked("fives", 3)).await, "413");
    let endless = scripted(std::iter::repeat(Poll::Ready(Ok(Bytes::from("a")))));
    assert_eq!(send_stream(&router, "text/plain", endless).await, "413");
}

#[tokio::test]
async fn declared_length_is_refused_before_the_body_is_read() {
    let silent = || scripted([Poll::Pending]).with_length(2 << 30);
    assert_eq!(send_stream(&text(), "text/plain", silent()).await, "413");
    assert_eq!(send_stream(&counter(), "text/plain", silent()).await, "413");
}

#[tokio::test]
async fn stream_over_its_limit_fails_inside_the_operation() {
    let router = limited(counter(), |limits| (limits.buffered_body, limits.streamed_body) = (1, 4));
    assert_eq!(send_stream(&router, "a/b", chunked("four", 1)).await, 4);
    assert_eq!(send_stream(&router, "a/b", chunked("fives", 1)).await, "413");
    assert_eq!(
        send_stream(&counter(), "a/b", chunked([0; 101], 7)).await,
        "400 : must have at most 100 bytes"
    );
}

#[tokio::test]
async fn silence_within_a_body_is_a_timeout() {
    for router in [text(), counter()] {
        let router = limited(router, |limits| limits.body_timeout = Duration::from_millis(1));
        assert_eq!(send_stream(&router, "text/plain", scripted([Poll::Pending])).await, "408");
        let stalling = scripted([Poll::Ready(Ok(Bytes::from("a"))), Poll::Pending]);
        assert_eq!(send_stream(&router, "text/plain", stalling).await, "408");
    }
}

#[tokio::test]
async fn body_that_is_cut_off_is_the_client_s_fault() {
    for router in [text(), counter()] {
        let broken = scripted([Poll::Ready(Ok(Bytes::from("a"))), Poll::Ready(Err("reset"))]);
        assert_eq!(send_stream(&router, "text/plain", broken).await, "400");
    }
}

#[tokio::test]
async fn nesting_beyond_the_limit_is_refused() {
    let body = limited(
        echo!(
            #[body(content = "*/*")]
            Value
        ),
        |limits| limits.depth = 2,
    );
    assert_eq!(send(&body, "application/json", "[[1]]").await, json!([[1]]));
    assert_eq!(
        send(&body, "application/json", "[[[1]]]").await,
        "400 /0/0: is nested more than 2 levels deep"
    );
    assert_eq!(send(&body, FORM, "a[b]=1").await, json!({"a": {"b": "1"}}));
    assert_eq!(send(&body, FORM, "a[b][c]=1").await, "400 : is nested too deeply");
    let query = echo!(
        #[query(style = "deepObject")]
        Value
    );
    for step in ["[a]", "[]"] {
        assert_eq!(
            ask(&query, &format!("/?color{}=1", step.repeat(129))).await,
            "400 color: is nested too deeply"
        );
    }
}

#[tokio::test]
async fn fields_beyond_the_limit_are_refused() {
    let query = limited(echo!(#[query] Vec<i32>), |limits| limits.fields = 2);
    assert_eq!(ask(&query, "/?color=1&&color=2").await, json!([1, 2]));
    assert_eq!(ask(&query, "/?color=1&a&b").await, "400 : has more than 2 fields");
    let form = echo!(
        #[body(content = "*/*")]
        Value
    );
    assert_eq!(send(&form, FORM, "a&".repeat(10_001)).await, "400 : has more than 10000 fields");
}
