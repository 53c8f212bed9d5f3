//! What the targets share. A target fails on a panic, a 5xx, or a property of its own that is broken.

pub mod models;
mod server;

use std::convert::Infallible;

use specus::__private::store::{Direction, Node, Reading, Rules, decode_node};
use specus::{ByteStream, Bytes, Method, TestClient, TestRequest, TestResponse, Value};
use specus_common::Json;
use tokio::runtime::{Builder, Runtime};

thread_local! {
    static CLIENT: TestClient = TestClient::new(server::router());
    static RUNTIME: Runtime = Builder::new_current_thread().enable_all().build().expect("a runtime");
}

pub fn request(method: Method, target: &str) -> TestRequest {
    CLIENT.with(|client| client.request(method, target))
}

/// Sends a request, which must not make the server fail.
pub fn send(request: TestRequest) -> TestResponse {
    let response = RUNTIME.with(|runtime| runtime.block_on(request.into_future()));
    assert!(!response.status().is_server_error(), "{}", response.text());
    response
}

/// Sends a body whole, and again in small chunks. Where they are cut must make no difference.
pub fn send_body(method: Method, target: &str, media_type: &str, body: &[u8]) -> TestResponse {
    let send_in = |size: usize| {
        let chunks: Vec<Result<Bytes, Infallible>> =
            body.chunks(size).map(|it| Ok(Bytes::copy_from_slice(it))).collect();
        let stream = ByteStream::new(futures_util::stream::iter(chunks));
        send(request(method.clone(), target).header("Content-Type", media_type).payload(stream))
    };
    let (whole, cut) = (send_in(usize::MAX), send_in(1 + body.len() % 7));
    assert_eq!(whole.status(), cut.status(), "{} and {}", whole.text(), cut.text());
    assert!(!whole.status().is_success() || whole.text() == cut.text());
    whole
}

/// Reads a value under one keyword, which a program would have in an attribute.
pub fn passes(keyword: &str, argument: &str, value: &Node<'_>) -> bool {
    let rules = Rules::new(&Json::object([(keyword, argument.into())]));
    decode_node(value, &mut None::<Value>, &rules, Reading::new(Direction::Request)).is_ok()
}
