use std::time::Duration;

use specus::{Limits, Response, Router, TestClient};
use tokio::io::AsyncWriteExt;
use tokio::time::{sleep, timeout};

use super::{Http2, Running, get, greeter, hold, read_rest, read_until};
use crate::chains::pipe;
use crate::logs::Logs;

const SHORT: Duration = Duration::from_millis(200);

fn impatient() -> Router {
    let mut router = greeter();
    router.limits_mut().head_timeout = SHORT;
    router
}

fn count_bytes(router: &mut Router, path: &str) {
    router
        .route(path)
        .link_fn(async |mut request| Ok(Response::ok(request.body_mut().bytes().await?.len() as u64)));
}

#[test]
fn limits_have_their_documented_defaults() {
    let limits = Limits::default();
    assert_eq!((limits.buffered_body, limits.streamed_body), (10 * 1024 * 1024, 1024 * 1024 * 1024));
    assert_eq!((limits.depth, limits.fields, limits.parts, limits.connections), (128, 10_000, 1_000, 10_000));
    assert_eq!(
        [limits.head_timeout, limits.body_timeout, limits.shutdown_timeout],
        [Duration::from_secs(30); 3]
    );
}

#[tokio::test]
async fn the_body_limit_is_set_for_the_router_and_for_one_chain() {
    let mut router = Router::new();
    router.limits_mut().buffered_body = 4;
    count_bytes(&mut router, "/small");
    router.route("/large").body_limit(8).link_fn(async |mut request| {
        request.body_mut().bytes().await?;
        Ok(Response::no_content())
    });
    let client = TestClient::new(router);
    for (path, length, status) in
        [("/small", 4, 200), ("/small", 5, 413), ("/large", 8, 204), ("/large", 9, 413)]
    {
        assert_eq!(client.post(path).body(vec![0; length]).await.status(), status, "{length} to {path}");
    }
}

#[tokio::test]
async fn a_declared_length_over_the_limit_is_refused_before_the_body_is_asked_for() {
    let mut router = Router::new();
    count_bytes(&mut router, "/");
    let server = Running::new(router).await;
    let head =
        "POST / HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: 99999999999\r\n\r\n";
    assert!(read_until(&mut server.send(head).await, "\r\n").await.starts_with("HTTP/1.1 413"));
}

#[tokio::test]
async fn silence_within_a_body_gives_408() {
    let mut router = Router::new();
    router.limits_mut().body_timeout = SHORT;
    count_bytes(&mut router, "/");
    let server = Running::new(router).await;
    let mut stream = server.send("POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\nhalf").await;
    assert!(read_rest(&mut stream).await.starts_with("HTTP/1.1 408"));
}

#[tokio::test]
async fn a_silent_or_idle_connection_is_closed() {
    let server = Running::new(impatient()).await;
    let (mut silent, mut idle) = (server.send("").await, server.send(&get("/")).await);
    assert_eq!(read_rest(&mut silent).await, "");
    assert!(read_rest(&mut idle).await.ends_with("salve"));
}

#[tokio::test]
async fn a_head_that_trickles_in_is_cut_off() {
    let server = Running::new(impatient()).await;
    let mut stream = server.send("GET / HTTP/1.1\r\nX-Slow: ").await;
    while stream.write_all(b"z").await.is_ok() {
        sleep(SHORT / 20).await;
    }
    assert_eq!(read_rest(&mut stream).await, "");
}

#[tokio::test]
async fn a_slow_operation_and_a_quiet_stream_outlast_the_head_timeout() {
    let mut router = impatient();
    let mut held = hold(&mut router);
    let server = Running::new(router).await;
    let mut stream = server.send(&get("/held")).await;
    let (answer, (chunks, body)) = (held.recv().await.unwrap(), pipe());
    sleep(SHORT * 3).await;
    answer.send(Response::ok(body)).unwrap();
    sleep(SHORT * 3).await;
    chunks.send(Ok("at last".into())).await.unwrap();
    assert!(read_until(&mut stream, "at last").await.starts_with("HTTP/1.1 200"));
}

#[tokio::test]
async fn a_client_that_does_not_read_loses_its_connection() {
    let mut router = impatient();
    let mut held = hold(&mut router);
    let server = Running::new(router).await;
    let _stream = server.send(&get("/held")).await;
    let (chunks, body) = pipe();
    held.recv().await.unwrap().send(Response::ok(body)).unwrap();
    let fill = async { while chunks.send(Ok(vec![0; 1 << 16].into())).await.is_ok() {} };
    timeout(Duration::from_secs(60), fill).await.expect("the stream is still held");
}

#[tokio::test]
async fn a_connection_over_the_cap_waits_for_a_place() {
    let mut router = greeter();
    router.limits_mut().connections = 1;
    let server = Running::new(router).await;
    let mut first = server.send(&get("/")).await;
    read_until(&mut first, "salve").await;
    let mut second = server.send(&get("/")).await;
    assert!(timeout(SHORT, second.peek(&mut [0])).await.is_err());
    drop(first);
    read_until(&mut second, "salve").await;
}

#[tokio::test]
async fn an_operation_whose_client_has_gone_is_dropped_where_it_waits() {
    let logs = Logs::capture();
    let mut router = greeter();
    let mut held = hold(&mut router);
    let server = Running::new(router).await;

    let stream = server.send(&get("/held")).await;
    let mut answer = held.recv().await.unwrap();
    drop(stream);
    answer.closed().await;
    assert!(logs.line("abandoned").contains(r#"http.route="/held""#));

    let client = Http2::over(server.send("").await).await;
    let response = client.start("/held").await;
    let mut answer = held.recv().await.unwrap();
    drop(response);
    answer.closed().await;
    assert_eq!(client.get("/").await.unwrap(), "salve");
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn a_burst_of_connections_can_wait_to_be_accepted() {
    let allowed = std::fs::read_to_string("/proc/sys/net/core/somaxconn").unwrap();
    let mut router = greeter();
    router.limits_mut().connections = 1;
    let server = Running::new(router).await;
    let mut first = server.send(&get("/")).await;
    read_until(&mut first, "salve").await;
    // A connection that its client has closed keeps its place in the queue.
    for count in 0..allowed.trim().parse::<u32>().unwrap().min(1_500) {
        let connected = timeout(Duration::from_secs(10), server.send("")).await;
        assert!(connected.is_ok(), "the queue is full at {count}");
    }
}
