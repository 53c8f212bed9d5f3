use specus::Response;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use super::{Http2, Running, get, greeter, hold, read_rest, read_until};
use crate::chains::{Journal, breaks_off, pipe};

#[tokio::test]
async fn one_http1_connection_serves_many_requests() {
    let server = Running::new(greeter()).await;
    let mut stream = server.send(&get("/").repeat(2)).await;
    for _ in 0..2 {
        let response = read_until(&mut stream, "salve").await;
        assert!(
            response.starts_with("HTTP/1.1 200 OK") && response.contains("content-length: 5"),
            "{response}"
        );
    }
}

#[tokio::test]
async fn http2_requests_on_one_connection_do_not_wait_for_each_other() {
    let mut router = greeter();
    let mut held = hold(&mut router);
    let server = Running::new(router).await;
    let client = Http2::over(server.send("").await).await;
    let slow = client.start("/held").await;
    let answer = held.recv().await.unwrap();
    assert_eq!(client.get("/").await.unwrap(), "salve");
    answer.send(Response::text("at last")).unwrap();
    assert_eq!(Http2::text(slow).await.unwrap(), "at last");
}

#[tokio::test]
async fn a_controller_sees_the_peers_address() {
    let mut router = greeter();
    router.route("/peer").link_fn(async |request| Ok(Response::text(format!("{:?}", request.peer_addr()))));
    let server = Running::new(router).await;
    let mut stream = server.send(&get("/peer")).await;
    let expected = format!("Some({})", stream.local_addr().unwrap());
    assert!(read_until(&mut stream, ")").await.ends_with(&expected));
}

#[tokio::test]
async fn a_panic_leaves_the_connection_open() {
    let mut router = greeter();
    router.route("/panic").link_fn(async |_| -> specus::Result<Response> { panic!("on purpose") });
    let server = Running::new(router).await;
    let mut stream = server.send(&(get("/panic") + &get("/"))).await;
    assert!(read_until(&mut stream, "salve").await.starts_with("HTTP/1.1 500"));
}

#[tokio::test]
async fn a_stream_is_sent_as_it_comes() {
    let mut router = greeter();
    let mut held = hold(&mut router);
    let server = Running::new(router).await;
    let mut stream = server.send(&get("/held")).await;
    let (chunks, body) = pipe();
    held.recv().await.unwrap().send(Response::ok(body)).unwrap();
    chunks.send(Ok("first".into())).await.unwrap();
    assert!(read_until(&mut stream, "first\r\n").await.contains("transfer-encoding: chunked"));
    drop(chunks);
    assert_eq!(read_until(&mut stream, "\r\n\r\n").await, "0\r\n\r\n");
}

#[tokio::test]
async fn a_failed_stream_cannot_be_taken_for_complete() {
    let mut router = greeter();
    router.route("/broken").link_fn(breaks_off);
    let server = Running::new(router).await;
    assert!(!read_rest(&mut server.send(&get("/broken")).await).await.ends_with("0\r\n\r\n"));

    let client = Http2::over(server.send("").await).await;
    assert!(client.get("/broken").await.unwrap_err().is_reset());
    assert_eq!(client.get("/").await.unwrap(), "salve");
}

#[tokio::test]
async fn a_controller_can_take_over_the_connection() {
    let (mut router, journal) = (greeter(), Journal::default());
    let doubler = async |mut request: specus::Request| {
        request.upgrade("double", async |mut connection| {
            let byte = connection.read_u8().await?;
            Ok(connection.write_all(&[byte, byte]).await?)
        })
    };
    router.route("/double").link_fn(doubler).link(journal.step("never"));
    let server = Running::new(router).await;

    let asking = "GET /double HTTP/1.1\r\nHost: localhost\r\nConnection: upgrade\r\nUpgrade: double\r\n\r\n";
    let mut stream = server.send(asking).await;
    assert!(read_until(&mut stream, "\r\n\r\n").await.starts_with("HTTP/1.1 101"));
    stream.write_all(b"x").await.unwrap();
    assert_eq!(read_rest(&mut stream).await, "xx");
    assert!(journal.events().is_empty());

    assert!(read_until(&mut server.send(&get("/double")).await, "}").await.starts_with("HTTP/1.1 426"));
}

#[tokio::test]
async fn what_is_not_http_is_refused_and_the_server_goes_on() {
    let server = Running::new(greeter()).await;
    assert!(read_rest(&mut server.send("\0\0 ave\r\n\r\n").await).await.starts_with("HTTP/1.1 400"));
    read_until(&mut server.send(&get("/")).await, "salve").await;
}

#[tokio::test]
async fn http2_takes_the_heads_that_http1_takes() {
    let server = Running::new(greeter()).await;
    let client = Http2::over(server.send("").await).await;
    for (count, length, status) in [(1, 20_000, 200), (99, 4_000, 200), (1, 500_000, 431), (600, 1, 431)] {
        let value = "a".repeat(length);
        let lines = format!("X-Long: {value}\r\n").repeat(count);
        let mut http1 = server.send(&format!("GET / HTTP/1.1\r\n{lines}\r\n")).await;
        assert_eq!(read_until(&mut http1, "\r\n").await[9..12], status.to_string(), "{count} of {length}");

        let request = specus::http::Request::get("http://localhost/");
        let request = (0..count).fold(request, |request, _| request.header("x-long", &value));
        let mut sender = client.0.clone().ready().await.unwrap();
        let (response, _) = sender.send_request(request.body(()).unwrap(), true).unwrap();
        assert_eq!(response.await.unwrap().status(), status, "{count} of {length}");
    }
}

#[tokio::test]
async fn only_an_answer_to_head_describes_a_body_that_it_does_not_have() {
    let described = async |_| {
        Ok(Response::new(specus::StatusCode::OK)
            .with_content_type("image/png")
            .with_header("Content-Length", 753))
    };
    let mut router = greeter();
    router.route("/plain").link_fn(described);
    router.route("/layered").layer(tower_layer::Identity::new()).link_fn(described);
    let server = Running::new(router).await;
    let client = Http2::over(server.send("").await).await;
    for path in ["/plain", "/layered"] {
        let head =
            read_until(&mut server.send(&format!("HEAD {path} HTTP/1.1\r\n\r\n")).await, "\r\n\r\n").await;
        assert!(head.contains("content-length: 753") && head.contains("content-type: image/png"), "{head}");

        let request = specus::http::Request::head(format!("http://localhost{path}")).body(()).unwrap();
        let (response, _) = client.0.clone().ready().await.unwrap().send_request(request, true).unwrap();
        let headers = response.await.unwrap().into_parts().0.headers;
        assert_eq!([&headers["content-length"], &headers["content-type"]], ["753", "image/png"]);

        assert_eq!(client.get(path).await.unwrap(), "");
    }
}
