//! The memory that all bodies share, and the least rate at which one must come.

use std::task::Poll;
use std::time::Duration;

use specus::{ByteStream, Bytes, Result, Router, TestClient, TestResponse, Value};
use tokio::io::AsyncWriteExt;
use tokio::task::JoinHandle;
use tokio::time::{Instant, sleep};

use super::limits::limited;
use super::{chunked, scripted};

const MIB: usize = 1 << 20;

struct Sizes;

#[specus::resource]
impl Sizes {
    /// Keeps the body for that many seconds.
    #[post]
    async fn size(&self, #[query] keep: Option<u64>, #[body] body: Value) -> Result<usize> {
        sleep(Duration::from_secs(keep.unwrap_or(0))).await;
        Ok(body.as_str().map_or(0, str::len))
    }
}

fn sizes() -> Router {
    let mut router = Router::new();
    router.route("/").link(Sizes);
    router
}

/// With 3 MiB for bytes that arrive, one body beyond those, and 4 MiB for values.
fn tight() -> TestClient {
    TestClient::new(limited(sizes(), |limits| (limits.all_bodies, limits.buffered_body) = (8 * MIB, 2 * MIB)))
}

fn string(size: usize) -> String {
    format!("\"{}\"", "a".repeat(size))
}

fn start(client: &TestClient, target: &str, body: ByteStream) -> JoinHandle<TestResponse> {
    tokio::spawn(client.post(target).header("Content-Type", "application/json").payload(body).into_future())
}

/// A body that sends a first piece, and then a further one at each interval, before it ends.
fn trickle(first: usize, pieces: usize, size: usize, interval: u64) -> ByteStream {
    let (mut writer, reader) = tokio::io::duplex(4 * MIB);
    tokio::spawn(async move {
        writer.write_all(format!("\"{}", "a".repeat(first)).as_bytes()).await?;
        for _ in 0..pieces {
            sleep(Duration::from_secs(interval)).await;
            writer.write_all("a".repeat(size).as_bytes()).await?;
        }
        writer.write_all(b"\"").await
    });
    ByteStream::from_reader(reader)
}

/// Has large bodies take all the room, until each has been sending for that many seconds.
async fn crowd(client: &TestClient, seconds: usize) -> Vec<JoinHandle<TestResponse>> {
    let mut bodies = Vec::new();
    for _ in 0..2 {
        bodies.push(start(client, "/", trickle(2 * MIB - 1_000, seconds / 10, 1, 10)));
        sleep(Duration::from_millis(1)).await;
    }
    bodies
}

#[tokio::test(start_paused = true)]
async fn large_body_waits_for_room_while_a_small_one_goes_on() {
    let (client, started) = (tight(), Instant::now());
    let _crowd = crowd(&client, 20).await;
    let large = start(&client, "/", chunked(string(MIB + MIB / 2), 10_000));
    assert_eq!(start(&client, "/", chunked(string(50_000), 1_000)).await.unwrap().value(), 50_000);
    assert_eq!(started.elapsed().as_secs(), 0);
    assert_eq!(large.await.unwrap().value(), MIB + MIB / 2);
    assert_eq!(started.elapsed().as_secs(), 20);
}

#[tokio::test(start_paused = true)]
async fn large_body_that_finds_no_room_is_told_to_come_again() {
    let client = tight();
    let crowd = crowd(&client, 100).await;
    let response = start(&client, "/", chunked(string(MIB + MIB / 2), 10_000)).await.unwrap();
    assert_eq!((response.status().as_u16(), response.header("Retry-After")), (503, Some("1")));
    for body in crowd {
        assert_eq!(body.await.unwrap().status(), 200);
    }
}

#[tokio::test(start_paused = true)]
async fn bodies_that_each_have_a_part_do_not_wait_for_each_other() {
    let client = tight();
    let bodies: Vec<_> = (0..20).map(|_| start(&client, "/", trickle(0, 4, 250_000, 1))).collect();
    for body in bodies {
        assert_eq!(body.await.unwrap().value(), 1_000_000);
    }
}

#[tokio::test(start_paused = true)]
async fn values_count_for_as_long_as_their_operation_runs() {
    let (client, started) = (tight(), Instant::now());
    // Each number takes 32 bytes.
    let numbers = || format!("[0{}]", ",0".repeat(80_000)).into();
    let first = start(&client, "/?keep=10", numbers());
    sleep(Duration::from_secs(1)).await;
    assert_eq!(start(&client, "/", numbers()).await.unwrap().status(), 503);
    assert_eq!(start(&client, "/", string(MIB / 2).into()).await.unwrap().status(), 200);
    assert_eq!((started.elapsed().as_secs(), first.await.unwrap().status().as_u16()), (10, 200));
    assert_eq!(start(&client, "/", numbers()).await.unwrap().status(), 200);
}

#[tokio::test(start_paused = true)]
async fn body_that_is_larger_than_the_pool_passes_alone() {
    let client = TestClient::new(limited(sizes(), |limits| limits.all_bodies = MIB));
    assert_eq!(start(&client, "/", chunked(string(5 * MIB), 100_000)).await.unwrap().value(), 5 * MIB);
}

#[tokio::test(start_paused = true)]
async fn unfinished_items_of_streams_count() {
    struct First;
    #[specus::resource]
    impl First {
        #[post]
        async fn first(
            &self,
            #[body(content = "application/json")] mut items: specus::Items<String>,
        ) -> Result<bool> {
            Ok(items.next().await.transpose()?.is_some())
        }
    }
    let mut router = limited(Router::new(), |limits| limits.all_bodies = 8 * MIB);
    router.route("/").link(First);
    let client = TestClient::new(router);
    let unfinished = || {
        let text = Bytes::from(format!("[\"{}", "a".repeat(MIB)));
        start(&client, "/", scripted([Poll::Ready(Ok(text)), Poll::Pending]))
    };
    let mut statuses = Vec::new();
    for stream in [unfinished(), unfinished(), unfinished(), unfinished(), unfinished(), unfinished()] {
        statuses.push(stream.await.unwrap().status().as_u16());
    }
    assert_eq!((statuses[0], statuses[5]), (408, 503), "{statuses:?}");
}

#[tokio::test(start_paused = true)]
async fn body_must_keep_up_its_rate_after_its_first_half_minute() {
    let (client, started) = (TestClient::new(sizes()), Instant::now());
    assert_eq!(start(&client, "/", trickle(0, 100, 1, 20)).await.unwrap().status(), 408);
    assert_eq!(started.elapsed().as_secs(), 30);
    assert_eq!(start(&client, "/", trickle(0, 100, 200 * 10, 10)).await.unwrap().status(), 408);
    assert_eq!(start(&client, "/", trickle(0, 100, 240 * 10, 10)).await.unwrap().status(), 200);
    let patient = TestClient::new(limited(sizes(), |limits| limits.body_rate = 0));
    assert_eq!(start(&patient, "/", trickle(0, 100, 1, 20)).await.unwrap().value(), 100);
}
