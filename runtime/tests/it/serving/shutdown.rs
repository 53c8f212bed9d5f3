use std::time::Duration;

use specus::{Event, Events, Response, Router};
use tokio::io::AsyncWriteExt;
use tokio::sync::mpsc;
use tokio::time::{sleep, timeout};

use super::{Http2, Running, get, greeter, hold, read_rest, read_until};

#[tokio::test]
async fn requests_under_way_finish_and_idle_connections_close() {
    let mut router = greeter();
    let mut held = hold(&mut router);
    let server = Running::new(router).await;
    let mut idle = server.send(&get("/")).await;
    read_until(&mut idle, "salve").await;
    let mut http1 = server.send(&get("/held")).await;
    let http2 = Http2::over(server.send("").await).await.start("/held").await;
    let answers = [held.recv().await.unwrap(), held.recv().await.unwrap()];

    let stopped = server.stop();
    assert_eq!(read_rest(&mut idle).await, "");
    assert!(!stopped.is_finished());
    for answer in answers {
        answer.send(Response::text("done")).unwrap();
    }
    let response = read_rest(&mut http1).await;
    assert!(response.contains("connection: close") && response.ends_with("done"), "{response}");
    assert_eq!(Http2::text(http2).await.unwrap(), "done");
    stopped.await.unwrap().unwrap();
}

#[tokio::test]
async fn what_has_not_finished_by_the_deadline_is_cut_off() {
    let mut router = greeter();
    router.limits_mut().shutdown_timeout = Duration::from_millis(20);
    let mut held = hold(&mut router);
    let server = Running::new(router).await;
    let mut http1 = server.send(&get("/held")).await;
    let http2 = Http2::over(server.send("").await).await.start("/held").await;
    let answers = [held.recv().await.unwrap(), held.recv().await.unwrap()];

    server.stop().await.unwrap().unwrap();
    assert_eq!(read_rest(&mut http1).await, "");
    assert!(Http2::text(http2).await.is_err());
    for mut answer in answers {
        answer.closed().await;
    }
}

/// A router that waits longer for what is under way than any test does.
fn patient() -> Router {
    let mut router = greeter();
    router.limits_mut().shutdown_timeout = Duration::from_secs(600);
    router
}

/// Adds `/events`. Each request to it hands the test the sender of its events.
fn broadcast(router: &mut Router) -> mpsc::UnboundedReceiver<specus::Sender<Event<String>>> {
    let (arrive, arrivals) = mpsc::unbounded_channel();
    router.route("/events").link_fn(move |_| {
        let (sender, events) = Events::channel(1);
        arrive.send(sender).unwrap();
        async { Ok(Response::ok(events)) }
    });
    arrivals
}

#[tokio::test]
async fn event_streams_end_whole_and_their_senders_learn_of_it() {
    let mut router = patient();
    let mut senders = broadcast(&mut router);
    let server = Running::new(router).await;
    let mut http1 = server.send(&get("/events")).await;
    let http2 = Http2::over(server.send("").await).await.start("/events").await;
    let senders = [senders.recv().await.unwrap(), senders.recv().await.unwrap()];
    for sender in &senders {
        sender.send(Event::new("ave".into())).await.unwrap();
    }

    timeout(Duration::from_secs(20), server.stop()).await.expect("a stream holds it up").unwrap().unwrap();
    assert!(read_rest(&mut http1).await.ends_with("data: ave\n\n\r\n0\r\n\r\n"));
    assert_eq!(Http2::text(http2).await.unwrap(), "data: ave\n\n");
    for sender in senders {
        sender.closed().await;
    }
}

#[tokio::test]
async fn events_that_answer_a_post_may_finish_since_nobody_would_ask_for_them_again() {
    let mut router = patient();
    let mut senders = broadcast(&mut router);
    let server = Running::new(router).await;
    let mut stream = server.send("POST /events HTTP/1.1\r\nHost: localhost\r\n\r\n").await;
    let sender = senders.recv().await.unwrap();
    let _stopped = server.stop();
    sleep(Duration::from_secs(1)).await;
    sender.send(Event::new("vale".into())).await.unwrap();
    read_until(&mut stream, "data: vale").await;
}

#[tokio::test]
async fn connections_that_wait_to_be_accepted_are_served() {
    let mut router = patient();
    router.limits_mut().connections = 1;
    let server = Running::new(router).await;
    let mut first = server.send(&get("/")).await;
    read_until(&mut first, "salve").await;
    let mut waiting = Vec::new();
    for _ in 0..20 {
        waiting.push(server.send(&get("/")).await);
    }
    let http2 = Http2::over(server.send("").await).await.start("/").await;

    let stopped = server.stop();
    for mut stream in waiting {
        let response = read_rest(&mut stream).await;
        assert!(response.contains("connection: close") && response.ends_with("salve"), "{response}");
    }
    assert_eq!(Http2::text(http2).await.unwrap(), "salve");
    stopped.await.unwrap().unwrap();
}

#[tokio::test]
async fn a_request_that_crosses_the_shutdown_on_a_kept_connection_is_answered() {
    let server = Running::new(patient()).await;
    let (mut kept, mut halfway) = (server.send(&get("/")).await, server.send(&get("/")).await);
    read_until(&mut kept, "salve").await;
    read_until(&mut halfway, "salve").await;
    halfway.write_all(b"GET / HTTP/1.0\r\nConnection: keep-alive\r\n").await.unwrap();

    let stopped = server.stop();
    sleep(Duration::from_millis(50)).await;
    kept.write_all(get("/").as_bytes()).await.unwrap();
    let response = read_rest(&mut kept).await;
    assert!(response.contains("connection: close") && response.ends_with("salve"), "{response}");

    sleep(Duration::from_secs(1)).await;
    halfway.write_all(b"\r\n").await.unwrap();
    let response = read_rest(&mut halfway).await;
    assert!(!response.contains("keep-alive") && response.ends_with("salve"), "{response}");
    stopped.await.unwrap().unwrap();
}

#[tokio::test]
async fn an_operation_can_wait_for_the_shutdown() {
    let mut router = patient();
    router.route("/poll").link_fn(async |request| {
        request.shutting_down().await;
        Ok(Response::text("ask again"))
    });
    let server = Running::new(router).await;
    let mut stream = server.send(&get("/poll")).await;
    assert!(timeout(Duration::from_millis(50), stream.peek(&mut [0])).await.is_err());
    server.stop().await.unwrap().unwrap();
    assert!(read_rest(&mut stream).await.ends_with("ask again"));
}

#[tokio::test]
async fn readiness_fails_first_while_requests_are_still_served() {
    let mut router = greeter();
    router.mount_health("/health").limits_mut().shutdown_delay = Duration::from_millis(700);
    let server = Running::new(router).await;
    let address = server.address;
    let status = async |path: &str| {
        let mut stream = tokio::net::TcpStream::connect(address).await.unwrap();
        stream.write_all(get(path).as_bytes()).await.unwrap();
        read_until(&mut stream, "\r\n").await[9..12].to_owned()
    };
    assert_eq!(status("/health/ready").await, "200");

    let stopped = server.stop();
    assert_eq!(
        [status("/health/ready").await, status("/health/live").await, status("/").await],
        ["503", "200", "200"]
    );
    stopped.await.unwrap().unwrap();
}

#[tokio::test]
async fn shutdown_does_not_wait_if_nobody_has_asked_for_readiness() {
    let mut router = greeter();
    router.mount_health("/health").limits_mut().shutdown_delay = Duration::from_secs(600);
    let stopped = Running::new(router).await.stop();
    timeout(Duration::from_secs(60), stopped).await.unwrap().unwrap().unwrap();
}
