//! Answers that are sent before the request's body has been read.

use std::time::Duration;

use specus::{Bytes, Response, Router, http};
use tokio::io::AsyncWriteExt;
use tokio::time::sleep;

use super::{Http2, Running, get, greeter, read_rest, read_until};

/// More than the buffers of both sockets hold, and more than the limit on a body.
const LARGE: usize = 24 << 20;

fn refusing() -> Router {
    let mut router = greeter();
    router.route("/locked").link_fn(async |_| Ok(Response::unauthorized()));
    router.route("/echo").link_fn(async |mut request| Ok(Response::ok(request.body_mut().stream()?)));
    router
        .route("/count")
        .link_fn(async |mut request| Ok(Response::ok(request.body_mut().bytes().await?.len() as u64)));
    router
}

fn post(path: &str, headers: impl std::fmt::Display) -> String {
    format!("POST {path} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n\r\n")
}

fn length(bytes: usize) -> String {
    format!("Content-Length: {bytes}")
}

#[tokio::test]
async fn a_client_that_sends_all_before_it_reads_gets_its_refusal() {
    let server = Running::new(refusing()).await;
    let chunked = format!("Transfer-Encoding: chunked\r\n\r\n{LARGE:x}\r\nfirst");
    let impatient = length(LARGE) + "\r\nExpect: 100-continue";
    for (path, headers, status) in [
        ("/count", length(LARGE), "413"),
        ("/count", chunked, "413"),
        ("/count", impatient, "413"),
        ("/locked", length(LARGE), "401"),
        ("/nowhere", length(LARGE), "404"),
    ] {
        let mut stream = server.send(&post(path, headers)).await;
        stream.write_all(&vec![b'a'; LARGE]).await.unwrap();
        let response = read_rest(&mut stream).await;
        assert_eq!(&response[9..12], status);
        assert!(response.contains("connection: close") && response.ends_with('}'), "{response}");
    }
}

#[tokio::test]
async fn a_head_that_is_refused_has_its_answer_too() {
    let server = Running::new(refusing()).await;
    let mut stream = server.send("GET / HTTP/1.1\r\nCookie: ").await;
    stream.write_all(&vec![b'a'; LARGE]).await.unwrap();
    assert!(read_rest(&mut stream).await.starts_with("HTTP/1.1 431"));
}

#[tokio::test]
async fn a_short_body_that_comes_after_its_refusal_leaves_the_connection_usable() {
    let server = Running::new(refusing()).await;
    let mut stream = server.send("").await;
    for bytes in [1, 100_000] {
        stream.write_all(post("/locked", length(bytes)).as_bytes()).await.unwrap();
        let response = read_until(&mut stream, "}").await;
        assert!(response.starts_with("HTTP/1.1 401") && !response.contains("connection:"), "{response}");
        stream.write_all(&vec![b'a'; bytes]).await.unwrap();
    }
    stream.write_all(get("/").as_bytes()).await.unwrap();
    assert!(read_until(&mut stream, "salve").await.starts_with("HTTP/1.1 200"));
}

#[tokio::test]
async fn a_client_that_waits_to_be_asked_for_its_body_is_told_that_the_connection_ends() {
    let server = Running::new(refusing()).await;
    let mut stream = server.send(&post("/locked", length(5) + "\r\nExpect: 100-continue")).await;
    let response = read_rest(&mut stream).await;
    assert!(response.starts_with("HTTP/1.1 401") && response.contains("connection: close"), "{response}");
}

#[tokio::test]
async fn a_body_that_is_read_during_or_before_the_response_keeps_the_connection() {
    let server = Running::new(refusing()).await;
    let mut stream = server.send(&post("/echo", "Transfer-Encoding: chunked")).await;
    assert!(!read_until(&mut stream, "\r\n\r\n").await.contains("connection:"));
    stream.write_all(b"3\r\nave\r\n0\r\n\r\n").await.unwrap();
    read_until(&mut stream, "ave\r\n0\r\n\r\n").await;

    stream.write_all(post("/count", length(3) + "\r\nExpect: 100-continue").as_bytes()).await.unwrap();
    assert!(read_until(&mut stream, "\r\n\r\n").await.starts_with("HTTP/1.1 100"));
    stream.write_all(b"ave").await.unwrap();
    assert!(!read_until(&mut stream, "\r\n\r\n3").await.contains("connection:"));
}

#[tokio::test]
async fn a_refused_body_that_never_ends_is_not_read_for_ever() {
    let mut router = refusing();
    router.limits_mut().body_timeout = Duration::from_millis(100);
    let server = Running::new(router).await;
    for bytes in [100_000, LARGE] {
        let mut stream = server.send(&post("/locked", length(bytes))).await;
        read_until(&mut stream, "}").await;
        let mut sent = 0;
        while stream.write_all(b"a").await.is_ok() {
            sent += 1;
            assert!(sent < 2_000, "the server is still reading");
            sleep(Duration::from_millis(5)).await;
        }
    }
}

#[tokio::test]
async fn an_http2_client_can_finish_sending_a_refused_body() {
    let server = Running::new(refusing()).await;
    let client = Http2::over(server.send("").await).await;
    let request = http::Request::post("http://localhost/locked").body(()).unwrap();
    let (response, mut body) = client.0.clone().ready().await.unwrap().send_request(request, false).unwrap();
    assert_eq!(response.await.unwrap().status(), 401);
    let mut rest = Bytes::from(vec![b'a'; 4 << 20]);
    while !rest.is_empty() {
        body.reserve_capacity(rest.len());
        let room = std::future::poll_fn(|context| body.poll_capacity(context)).await.unwrap().unwrap();
        body.send_data(rest.split_to(room), rest.is_empty()).unwrap();
    }
    assert_eq!(client.get("/").await.unwrap(), "salve");
}
