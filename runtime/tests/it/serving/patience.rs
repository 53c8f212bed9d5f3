//! How long a connection is kept for a client that is idle or slow.

use std::time::{Duration, Instant};

use specus::{Response, Router};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::time::{sleep, timeout};

use super::{Http2, Running, get, greeter, read_rest, read_until};
use crate::logs::Logs;

const SHORT: Duration = Duration::from_millis(200);
/// A limit that no test waits for.
const LONG: Duration = Duration::from_secs(600);
const FILE: usize = 8 << 20;
/// HTTP/2's preface and an empty SETTINGS frame.
const PREFACE: &str = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\x04\0\0\0\0\0";

async fn server(head: Duration, idle: Duration) -> Running {
    let mut router: Router = greeter();
    let limits = router.limits_mut();
    (limits.head_timeout, limits.idle_timeout) = (head, Some(idle));
    router.route("/file").link_fn(async |_| Ok(Response::ok(specus::Bytes::from(vec![b'a'; FILE]))));
    Running::new(router).await
}

async fn soon<T>(future: impl Future<Output = T>) -> T {
    timeout(Duration::from_secs(30), future).await.expect("the connection is still open")
}

#[tokio::test]
async fn an_idle_connection_outlasts_the_head_timeout() {
    let server = server(SHORT, LONG).await;
    let mut http1 = server.send(&get("/")).await;
    read_until(&mut http1, "salve").await;
    let mut refused = server.send("POST /nowhere HTTP/1.1\r\nContent-Length: 3\r\n\r\n").await;
    read_until(&mut refused, "}").await;
    refused.write_all(b"ave").await.unwrap();
    let http2 = Http2::over(server.send("").await).await;
    http2.get("/").await.unwrap();

    sleep(SHORT * 3).await;
    for mut stream in [http1, refused] {
        stream.write_all(get("/").as_bytes()).await.unwrap();
        read_until(&mut stream, "salve").await;
    }
    assert_eq!(http2.get("/").await.unwrap(), "salve");
}

#[tokio::test]
async fn an_idle_connection_is_closed_by_its_own_limit_and_without_a_warning() {
    let logs = Logs::capture();
    let server = server(LONG, SHORT).await;
    assert!(soon(read_rest(&mut server.send(&get("/")).await)).await.ends_with("salve"));

    let (sender, mut connection) = h2::client::handshake(server.send("").await).await.unwrap();
    let mut pings = connection.ping_pong().unwrap();
    let (client, connection) = (Http2(sender), tokio::spawn(connection));
    client.get("/").await.unwrap();
    // Pings are no work.
    soon(async {
        while pings.ping(h2::Ping::opaque()).await.is_ok() {
            sleep(SHORT / 10).await;
        }
    })
    .await;
    let _ = connection.await.unwrap();
    assert!(!logs.text().contains("WARN"), "{}", logs.text());
}

#[tokio::test]
async fn the_limit_on_a_later_head_counts_from_its_first_byte() {
    let server = server(SHORT, LONG).await;
    let mut http1 = server.send(&get("/")).await;
    read_until(&mut http1, "salve").await;
    // The wait for its preface must not count towards a head either.
    let mut http2 = server.send("").await;
    sleep(SHORT / 3).await;
    http2.write_all(PREFACE.as_bytes()).await.unwrap();
    sleep(SHORT * 2).await;

    // The second is the start of a HEADERS frame of 100 bytes.
    for (mut stream, start) in [(http1, "GET / HT"), (http2, "\0\0\x64\x01\x05\0\0\0\x01\0")] {
        let began = Instant::now();
        stream.write_all(start.as_bytes()).await.unwrap();
        let _ = soon(stream.read_to_end(&mut Vec::new())).await;
        assert!(began.elapsed() >= SHORT, "closed after {:?}", began.elapsed());
    }
}

#[tokio::test]
async fn a_download_that_is_read_slowly_is_not_cut_off() {
    let server = server(SHORT, SHORT).await;
    let mut stream = server.send(&get("/file")).await;
    read_until(&mut stream, "\r\n\r\n").await;
    let (mut file, mut piece) = (vec![0; FILE], 0..0);
    while piece.end < 2 << 20 {
        piece = piece.end..piece.end + (64 << 10);
        stream.read_exact(&mut file[piece.clone()]).await.unwrap();
        sleep(SHORT / 8).await;
    }
    stream.read_exact(&mut file[piece.end..]).await.unwrap();
}

#[tokio::test]
async fn a_slow_http2_reader_has_time_to_work_through_its_window() {
    let server = server(SHORT, SHORT).await;
    let mut builder = h2::client::Builder::new();
    builder.initial_window_size(4 << 20).initial_connection_window_size(4 << 20);
    let (sender, connection) = builder.handshake(server.send("").await).await.unwrap();
    tokio::spawn(connection);
    let mut body = Http2(sender).start("/file").await.await.unwrap().into_body();
    let (mut read, mut released, began) = (0, 0, tokio::time::Instant::now());
    while let Some(chunk) = body.data().await {
        read += chunk.unwrap().len();
        // Like a browser, it widens the window when half of that is read, which takes two `SHORT`.
        if read - released >= 2 << 20 {
            body.flow_control().release_capacity(read - released).unwrap();
            released = read;
        }
        tokio::time::sleep_until(began + SHORT.mul_f64(read.min(3 << 20) as f64 / 1e6)).await;
    }
    assert_eq!(read, FILE);
}

#[tokio::test]
async fn a_reader_that_has_stopped_is_cut_off_with_a_warning() {
    let server = server(SHORT, LONG).await;
    let warned = async |logs: Logs| {
        soon(async {
            while !logs.text().contains("WARN") {
                sleep(SHORT / 10).await;
            }
        })
        .await;
        assert!(logs.line("stopped reading").contains("peer=127.0.0.1:"));
    };

    let logs = Logs::capture();
    let mut http1 = server.send(&get("/file")).await;
    warned(logs).await;
    assert!(read_rest(&mut http1).await.len() < FILE);

    let logs = Logs::capture();
    let http2 = Http2::over(server.send("").await).await.start("/file").await;
    warned(logs).await;
    assert!(Http2::text(http2).await.is_err());
}
