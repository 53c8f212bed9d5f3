use async_compression::tokio::bufread::{
    BrotliDecoder, BrotliEncoder, GzipDecoder, GzipEncoder, ZlibDecoder, ZlibEncoder,
};
use specus::{Response, Router, TestClient};
use tokio::io::{AsyncRead, AsyncReadExt};

use super::hold;
use crate::chains::pipe;

const CODINGS: [&str; 3] = ["br", "gzip", "deflate"];

async fn all(mut reader: impl AsyncRead + Unpin) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).await.unwrap();
    bytes
}

async fn packed(coding: &str, bytes: &[u8]) -> Vec<u8> {
    match coding {
        "br" => all(BrotliEncoder::with_quality(bytes, async_compression::Level::Fastest)).await,
        "gzip" => all(GzipEncoder::new(bytes)).await,
        _ => all(ZlibEncoder::new(bytes)).await,
    }
}

async fn unpacked(coding: &str, bytes: &[u8]) -> Vec<u8> {
    match coding {
        "br" => all(BrotliDecoder::new(bytes)).await,
        "gzip" => all(GzipDecoder::new(bytes)).await,
        _ => all(ZlibDecoder::new(bytes)).await,
    }
}

/// Sends the body back, with the type that `X-Type` names. A modifier adds a tag.
fn mirror(compress: bool) -> TestClient {
    let mut router = Router::new();
    router.limits_mut().buffered_body = 10_000;
    router.compress_responses(compress).route("/").link_fn(async |mut request| {
        request.add_response_modifier(|response| {
            response.set_header("ETag", "\"1\"");
            Ok(())
        });
        let body = request.body_mut().bytes().await?;
        Ok(Response::ok(body).with_content_type(request.header("X-Type").unwrap_or("application/json")))
    });
    TestClient::new(router)
}

#[tokio::test]
async fn a_large_compressible_body_is_compressed_last_of_all() {
    for coding in CODINGS {
        let response = mirror(true).post("/").header("Accept-Encoding", coding).body(vec![b'1'; 1025]).await;
        assert_eq!(response.header("content-encoding"), Some(coding));
        assert_eq!(response.header("vary"), Some("Accept-Encoding"));
        assert_eq!(response.header("etag"), Some("W/\"1\""));
        assert_eq!(response.header("content-length"), Some(response.bytes().len().to_string().as_str()));
        assert_eq!(unpacked(coding, response.bytes()).await, [b'1'; 1025]);
    }
}

#[tokio::test]
async fn the_coding_follows_the_clients_preference() {
    for (accepted, chosen) in [
        ("gzip, br", Some("br")),
        ("br;q=0.5, GZIP", Some("gzip")),
        ("*, br;q=0", Some("gzip")),
        ("gzip;q=0", None),
        ("gzip;q=0.5, identity", None),
        ("zstd", None),
    ] {
        let response =
            mirror(true).post("/").header("Accept-Encoding", accepted).body(vec![b'1'; 2000]).await;
        assert_eq!(response.header("content-encoding"), chosen, "{accepted}");
    }
}

#[tokio::test]
async fn small_bodies_images_and_event_streams_stay_as_they_are_and_so_does_all_by_default() {
    for (on, media_type, length) in [
        (true, "text/plain", 1024),
        (true, "image/png", 2000),
        (true, "text/event-stream", 2000),
        (false, "text/plain", 2000),
    ] {
        let request = mirror(on).post("/").header("Accept-Encoding", "gzip").header("X-Type", media_type);
        let response = request.body(vec![b'1'; length]).await;
        assert_eq!((response.header("content-encoding"), response.bytes().len()), (None, length));
    }
}

#[tokio::test]
async fn a_compressed_stream_still_arrives_as_it_comes() {
    let mut router = Router::new();
    let mut held = hold(router.compress_responses(true));
    let response =
        tokio::spawn(TestClient::new(router).get("/held").header("Accept-Encoding", "gzip").stream());
    let (chunks, body) = pipe();
    held.recv().await.unwrap().send(Response::ok(body).with_content_type("text/plain")).unwrap();
    chunks.send(Ok("first".into())).await.unwrap();

    let body = response.await.unwrap().into_body();
    let body = http_body_util::BodyExt::map_err(body, std::io::Error::other);
    let reader = tokio_util::io::StreamReader::new(http_body_util::BodyDataStream::new(body));
    assert_eq!(super::read_until(&mut GzipDecoder::new(reader), "first").await, "first");
}

#[tokio::test]
async fn a_requests_body_is_decompressed() {
    for coding in CODINGS {
        let request = mirror(false).post("/").header("Content-Encoding", coding);
        assert_eq!(request.body(packed(coding, b"aqua").await).await.text(), "aqua");
    }
}

#[tokio::test]
async fn the_limit_holds_after_decompression() {
    for coding in CODINGS {
        let request = mirror(false).post("/").header("Content-Encoding", coding);
        assert_eq!(request.body(packed(coding, &[0; 10_001]).await).await.status(), 413);
    }
}

#[tokio::test]
async fn the_limit_holds_for_the_bytes_as_they_are_sent_and_between_codings() {
    let empty = packed("gzip", b"").await;
    let padded = async |members: usize| [empty.repeat(members), packed("gzip", b"aqua").await].concat();
    for (members, status) in [(400, 200), (600, 413)] {
        let (body, request) = (padded(members).await, || mirror(false).post("/"));
        let unsized_body = specus::ByteStream::from_reader(std::io::Cursor::new(body.clone()));
        let twice = packed("br", &body).await;
        assert_eq!(request().header("Content-Encoding", "gzip").body(body).await.status(), status);
        assert_eq!(request().header("Content-Encoding", "gzip").payload(unsized_body).await.status(), status);
        assert_eq!(request().header("Content-Encoding", "gzip, br").body(twice).await.status(), status);
    }
}

#[tokio::test]
async fn undoing_codings_spends_from_the_budget_of_work() {
    let mut router = Router::new();
    // Enough for 140 kB of gzip, which is less than the limit on size.
    (router.limits_mut().work_per_byte, router.limits_mut().buffered_body) = (1, 1_200_000);
    router.route("/").link_fn(async |mut request| {
        request.body_mut().read().await?;
        Ok(Response::ok(request.body().decode::<Vec<Vec<u8>>>()?.len()))
    });
    let (client, empty) = (TestClient::new(router), packed("gzip", b"").await);
    let padded = async |bytes: usize, body: &[u8]| {
        [empty.repeat(bytes / empty.len()), packed("gzip", body).await].concat()
    };
    let passes = async |codings: &str, body: Vec<u8>| {
        let request = client.post("/").header("Content-Type", "application/json");
        let response = request.header("Content-Encoding", codings).body(body).await;
        assert!(response.status() == 200 || response.text().contains("is too complex to check"));
        response.status() == 200
    };
    let once = padded(100_000, b"[]").await;
    assert!(passes("gzip", once.clone()).await);
    assert!(!passes("gzip", padded(200_000, b"[]").await).await);
    assert!(!passes("gzip, gzip", padded(100_000, &once).await).await);

    // This needs the steps that its own bytes bring, and the free ones as well.
    let list = format!("[{}[]]", format!("{:30}", "[0],").repeat(36_000));
    assert!(passes("gzip", padded(0, list.as_bytes()).await).await);
    assert!(!passes("gzip", padded(100_000, list.as_bytes()).await).await);
}

#[tokio::test(start_paused = true)]
async fn the_window_that_a_few_bytes_ask_for_counts_as_memory() {
    use tokio::io::AsyncWriteExt;
    let mut router = Router::new();
    router.limits_mut().all_bodies = 64 << 20;
    router.route("/").link_fn(async |mut request| Ok(Response::ok(request.body_mut().bytes().await?)));
    let (client, mut writers, mut responses) = (TestClient::new(router), Vec::new(), Vec::new());
    for _ in 0..3 {
        let (mut writer, reader) = tokio::io::duplex(1);
        // It asks for 16 MiB.
        writer.write_all(&[0x0f]).await.unwrap();
        writers.push(writer);
        let request = client.post("/").header("Content-Encoding", "br");
        responses.push(tokio::spawn(request.payload(specus::ByteStream::from_reader(reader)).into_future()));
    }
    let (started, small) = (tokio::time::Instant::now(), packed("gzip", b"aqua").await);
    tokio::time::sleep(std::time::Duration::from_millis(1)).await;
    assert_eq!(client.post("/").header("Content-Encoding", "gzip").body(small).await.text(), "aqua");
    assert_eq!(started.elapsed().as_secs(), 0);
    assert_eq!(responses.remove(0).await.unwrap().status(), 408);
    assert_eq!(responses.remove(1).await.unwrap().status(), 503);
}

#[tokio::test]
async fn a_corrupt_body_is_a_400_and_an_unknown_coding_a_415() {
    let whole = packed("gzip", b"aqua").await;
    for (coding, body, status) in
        [("gzip", &b"plain"[..], 400), ("gzip", &whole[..14], 400), ("lzma", b"a", 415)]
    {
        let request = mirror(false).post("/").header("Content-Encoding", coding);
        assert_eq!(request.body(body.to_vec()).await.status(), status);
    }
}
