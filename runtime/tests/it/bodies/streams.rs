//! Typed streams.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::task::Poll;
use std::time::Duration;

use specus::serde_json::json;
use specus::{Bytes, Event, Events, Items, Model, Response, Result, Router, TestClient, Value};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};

use super::limits::limited;
use super::requests::Pet;
use super::{answer, chunked, for_all, outcome, scripted, send, send_stream};
use crate::logs::Logs;

const SSE: &str = "text/event-stream";

#[derive(Model)]
struct Message {
    event: Option<String>,
    retry: Option<u32>,
    data: Pet,
}

/// A router that reads a stream to its end, and answers with what `$show` makes of each item.
macro_rules! collect {
    ($type:ty, $show:expr) => {{
        struct Collector;
        #[specus::resource]
        impl Collector {
            #[post]
            async fn collect(&self, #[body(content = "*/*")] mut stream: $type) -> Result<Vec<Value>> {
                let mut all = Vec::new();
                while let Some(item) = stream.next().await {
                    let show = $show;
                    all.push(show(item?));
                }
                Ok(all)
            }
        }
        let mut router = Router::new();
        router.route("/").link(Collector);
        router
    }};
}

fn pets() -> Router {
    collect!(Items<Pet>, |pet: Pet| json!(pet.name))
}

fn events() -> Router {
    collect!(Events<String>, |it: Event<String>| json!([
        it.data,
        it.name,
        it.id,
        it.retry.map(|it| it.as_secs())
    ]))
}

fn rex() -> Pet {
    Pet { name: "Rex".to_owned(), age: None }
}

#[tokio::test]
async fn lines_and_records_are_read_however_they_are_chunked() {
    let lines = "\u{feff}{\"name\":\"a\"}\r\n\n{\"name\":\"ë\"}";
    let records = "\u{1e}{\n\"name\":\"a\"\n}\n\u{1e}\u{1e}{\"x\":\"\\\"}\",\n\"name\":\"ë\"}\n";
    for size in [1, 3, 100] {
        assert_eq!(send_stream(&pets(), "application/jsonl", chunked(lines, size)).await, json!(["a", "ë"]));
        assert_eq!(
            send_stream(&pets(), "application/json-seq", chunked(records, size)).await,
            json!(["a", "ë"])
        );
    }
    assert_eq!(send(&pets(), "text/csv", lines).await, "415");
}

#[tokio::test]
async fn json_array_is_read_an_item_at_a_time() {
    let values = collect!(Items<Value>, |value| value);
    for size in [1, 100] {
        let sent = chunked(r#" [1, "],\"", [2, {"a": 3}] ] "#, size);
        assert_eq!(send_stream(&values, "application/json", sent).await, json!([1, "],\"", [2, {"a": 3}]]));
    }
    assert_eq!(send(&values, "application/json", "[ ]").await, json!([]));
    for malformed in ["{}", "[1", "[1,", "[1,]", "[,1]", "[1]2", "[1]]", "1[2]", "[1 2]"] {
        let refusal = send(&values, "application/json", malformed).await;
        assert!(refusal.as_str().is_some_and(|refusal| refusal.starts_with("400")), "{malformed}");
    }
}

#[tokio::test]
async fn events_are_read_as_a_browser_reads_them() {
    let text = ": note\r\nevent: a\rdata: x\r\ndata:  y\nid: 7\nretry: 2000\nother: z\n\nevent: no data\n\ndata\r\n\r\n";
    for size in [1, 2, 100] {
        let expected = json!([["x\n y", "a", "7", 2], ["", null, null, null]]);
        assert_eq!(send_stream(&events(), SSE, chunked(text, size)).await, expected);
    }
    assert_eq!(send(&events(), SSE, "data: a\n\ndata: b\n").await, "400 /1: ends within an event");
}

#[tokio::test]
async fn item_is_delivered_before_the_next_begins() {
    struct First;
    #[specus::resource]
    impl First {
        #[post]
        async fn first(&self, #[body(content = "*/*")] mut items: Items<i32>) -> Result<Option<i32>> {
            Ok(items.next().await.transpose()?)
        }
    }
    let mut router = Router::new();
    router.route("/").link(First);
    for (content_type, first) in [("application/jsonl", "7\n"), ("application/json-seq", "\u{1e}7\n")] {
        assert_eq!(
            send_stream(
                &router,
                content_type,
                scripted([Poll::Ready(Ok(Bytes::from(first))), Poll::Pending])
            )
            .await,
            7
        );
    }
}

#[tokio::test]
async fn bad_item_is_refused_with_its_index() {
    let sent = "{\"name\":\"a\"}\n{\"name\":\"\"}\n";
    assert_eq!(
        send(&pets(), "application/x-ndjson", sent).await,
        "400 /1/name: must have at least 1 character"
    );
    let whole = echo!(#[body(content = "application/jsonl")] Vec<Pet>);
    assert_eq!(send(&whole, "application/jsonl", sent).await, "400 /1/name: must have at least 1 character");
}

#[tokio::test]
async fn one_item_is_held_to_the_buffered_limit() {
    let small = |router| limited(router, |limits| limits.buffered_body = 20);
    assert_eq!(
        send(&small(pets()), "application/jsonl", "{\"name\":\"a\"}\n".repeat(3)).await,
        json!(["a", "a", "a"])
    );
    assert_eq!(send_stream(&small(pets()), "application/jsonl", chunked(" ".repeat(21), 2)).await, "413");
    assert_eq!(send(&small(events()), SSE, "data: a\n".repeat(11)).await, "413");
}

#[tokio::test]
async fn items_are_framed_by_their_content_type() {
    let cases = [
        ("application/jsonl", "1\n2\n"),
        ("application/json-seq", "\u{1e}1\n\u{1e}2\n"),
        ("application/json", "[1,2]"),
        (SSE, "data: 1\n\ndata: 2\n\n"),
    ];
    for (content_type, expected) in cases {
        let response =
            answer(Router::new(), move || Response::ok(Items::iter([1, 2])).with_content_type(content_type))
                .await;
        assert_eq!((response.text(), response.header("Content-Length")), (expected, None));
    }
}

#[tokio::test]
async fn item_stands_for_the_fields_of_an_event() {
    let text = "event: born\nretry: 5\ndata: {\"name\":\"Rex\"}\n\n";
    let message = || Message { event: Some("born".to_owned()), retry: Some(5), data: rex() };
    let response =
        answer(Router::new(), move || Response::ok(Items::iter([message()])).with_content_type(SSE)).await;
    assert_eq!((response.text(), response.header("Cache-Control")), (text, Some("no-cache")));
    let messages = collect!(Items<Message>, |message| json!(message));
    assert_eq!(send(&messages, SSE, text).await, json!([message()]));
}

#[tokio::test]
async fn text_cannot_pass_for_another_field_or_event() {
    let response =
        answer(Router::new(), || Response::ok(Events::iter([Event::new("a\r\n\revent: b".to_owned())])))
            .await;
    assert_eq!(response.text(), "data: a\ndata: \ndata: event: b\n\n");
    let forged =
        answer(Router::new(), || Response::ok(Events::iter([Event::new(1).with_id("a\ndata: b")]))).await;
    assert!(!forged.is_complete());
}

/// Opens the response to a stream that the test holds the other end of.
async fn open(mut router: Router, payload: impl specus::Payload) -> specus::ByteStream {
    let response = std::sync::Mutex::new(Some(Response::ok(payload)));
    router.route("/").link_fn(move |_| std::future::ready(Ok(response.lock().unwrap().take().unwrap())));
    TestClient::new(router).get("/").stream().await.into_body()
}

#[tokio::test]
async fn failure_is_logged_and_cuts_the_stream_off_after_what_was_sent() {
    let logs = Logs::capture();
    let (sender, items) = Items::channel(2);
    sender.send(1).await.unwrap();
    sender.fail("the well is dry").await;
    let mut body = open(Router::new(), items).await;
    assert_eq!(body.next().await.unwrap().unwrap(), "1\n");
    assert!(body.next().await.unwrap().is_err());
    logs.line("the well is dry");
}

#[tokio::test]
async fn check_of_responses_covers_each_item() {
    let mut router = Router::new();
    router.check_responses(true);
    let mut body = open(router, Items::iter([rex(), Pet { name: String::new(), age: None }])).await;
    assert_eq!(body.next().await.unwrap().unwrap(), "{\"name\":\"Rex\"}\n");
    assert!(body.next().await.unwrap().unwrap_err().to_string().contains("/1/name"));
}

#[tokio::test]
async fn items_are_made_only_as_they_are_taken() {
    let made = Arc::new(AtomicUsize::new(0));
    let counter = made.clone();
    let endless = std::iter::repeat_with(move || counter.fetch_add(1, Ordering::Relaxed));
    let mut body = open(Router::new(), Items::iter(endless)).await;
    assert_eq!(made.load(Ordering::Relaxed), 0);
    let chunk = body.next().await.unwrap().unwrap();
    assert_eq!(made.load(Ordering::Relaxed), chunk.iter().filter(|byte| **byte == b'\n').count());
}

#[tokio::test]
async fn silent_event_stream_sends_comments() {
    let (_sender, events) = Events::<i32>::channel(1);
    let mut body = open(Router::new(), events.keep_alive(Duration::from_millis(1))).await;
    assert_eq!(body.next().await.unwrap().unwrap(), ":\n\n");
}

#[tokio::test]
async fn client_that_leaves_stops_the_stream() {
    let (sender, events) = Events::channel(1);
    let events = std::sync::Mutex::new(Some(events));
    let mut router = Router::new();
    router
        .route("/")
        .link_fn(move |_| std::future::ready(Ok(Response::ok(events.lock().unwrap().take().unwrap()))));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let mut socket = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
    tokio::spawn(specus::serve(listener, router).into_future());
    socket.write_all(b"GET / HTTP/1.1\r\nHost: a\r\n\r\n").await.unwrap();
    sender.send(Event::new(1)).await.unwrap();
    assert_eq!(socket.read_u8().await.unwrap(), b'H');
    drop(socket);
    sender.closed().await;
    assert!(sender.send(Event::new(2)).await.is_err());
}

#[test]
fn events_that_are_written_are_read_back() {
    let client = TestClient::new(events());
    for_all(("[ a:\n\u{feff}ë]{0,12}", "[ a:]{0,4}"), async |(data, name)| {
        let sent = Events::iter([Event::new(data.clone()).with_name(&name)]);
        assert_eq!(outcome(client.post("/").payload(sent).await), json!([[data, name, null, null]]));
    });
}
