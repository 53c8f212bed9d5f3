//! Content codings, in both directions.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use async_compression::Level;
use async_compression::tokio::bufread::{
    BrotliDecoder, BrotliEncoder, GzipDecoder, GzipEncoder, ZlibDecoder, ZlibEncoder,
};
use bytes::Bytes;
use futures_core::Stream;
use http::header::{self, HeaderMap, HeaderValue};
use http::response::Parts;
use tokio::io::{AsyncBufRead, AsyncRead};
use tokio_util::io::{ReaderStream, StreamReader};

use specus_core::body::Coding;
use specus_core::{BodyError, ByteStream, MediaType};

use super::{Error, Request, last_resort, vary};

/// Bodies up to this many bytes gain too little.
const SMALL: u64 = 1024;
const CHUNK: usize = 32 * 1024;

/// In our order of preference.
const CODINGS: [&str; 3] = ["br", "gzip", "deflate"];

type Reader = Pin<Box<dyn AsyncRead + Send>>;

/// The coding of that name, for a request's body.
pub(super) fn coding(name: &str) -> Option<Coding> {
    /// A window of 32 KiB, tables, and the chunk that comes out.
    const INFLATE: usize = (48 << 10) + CHUNK;
    Some(match name {
        "br" => Coding {
            undo: |body| decoded(BrotliDecoder::new(reader(body))),
            memory: brotli_memory,
            steps: 32,
        },
        "deflate" => {
            Coding { undo: |body| decoded(ZlibDecoder::new(reader(body))), memory: |_| INFLATE, steps: 16 }
        }
        "gzip" | "x-gzip" => Coding {
            undo: |body| {
                let mut decoder = GzipDecoder::new(reader(body));
                decoder.multiple_members(true);
                decoded(decoder)
            },
            memory: |_| INFLATE,
            steps: 16,
        },
        _ => return None,
    })
}

/// The window that a stream's first byte asks for (RFC 7932, section 9.1), and the largest tables.
fn brotli_memory(first: u8) -> usize {
    const TABLES: usize = 3 << 20;
    let bits = match (first & 1, first >> 1 & 7) {
        (0, _) => 16,
        (_, 0) => 17,
        (_, more) => 17 + more,
    };
    (1 << bits) + TABLES
}

/// What a decoder gives, a chunk at a time, so that the body's limit applies to what comes out.
fn decoded(decoder: impl AsyncRead + Send + 'static) -> ByteStream {
    let decoder: Reader = Box::pin(decoder);
    ByteStream::new(MapErr(ReaderStream::with_capacity(decoder, CHUNK), |error: io::Error| {
        BodyError::find(&error)
            .cloned()
            .unwrap_or_else(|| BodyError::invalid("is not in the coding that Content-Encoding names"))
    }))
}

pub(crate) async fn compress(
    request: &Request,
    response: http::Response<ByteStream>,
) -> http::Response<ByteStream> {
    if !request.settings().compress_responses
        || response.body().length().is_some_and(|length| length <= SMALL)
    {
        return response;
    }
    let (mut parts, body) = response.into_parts();
    if !is_compressible(&parts) {
        return http::Response::from_parts(parts, body);
    }
    vary(&mut parts.headers, "Accept-Encoding");
    let Some(coding) = choose(request.headers()) else {
        return http::Response::from_parts(parts, body);
    };
    relabel(&mut parts.headers, coding);
    match Box::pin(encode(coding, body)).await {
        Ok(body) => http::Response::from_parts(parts, body),
        Err(error) => {
            Error::from(error).log(request);
            last_resort()
        }
    }
}

async fn encode(coding: &str, body: ByteStream) -> Result<ByteStream, BodyError> {
    let whole = body.as_bytes().is_some();
    let source = reader(body);
    // The encoders flush whenever their source has to wait, so a stream still arrives as it comes.
    let encoder: Reader = match coding {
        // Brotli's default is meant for compressing ahead of time, and is a hundred times slower.
        "br" => Box::pin(BrotliEncoder::with_quality(source, Level::Precise(4))),
        "gzip" => Box::pin(GzipEncoder::new(source)),
        _ => Box::pin(ZlibEncoder::new(source)),
    };
    let mut stream = ByteStream::new(ReaderStream::with_capacity(encoder, CHUNK));
    if !whole {
        return Ok(stream);
    }
    // A whole body stays whole, for its Content-Length.
    let mut all = Vec::new();
    while let Some(chunk) = stream.next().await {
        all.extend_from_slice(&chunk?);
        // Other requests get their turn while a large body is compressed.
        tokio::task::yield_now().await;
    }
    Ok(all.into())
}

fn is_compressible(parts: &Parts) -> bool {
    let headers = &parts.headers;
    let untouchable = headers.contains_key(header::CONTENT_ENCODING)
        || headers.contains_key(header::CONTENT_RANGE)
        || items(headers, header::CACHE_CONTROL)
            .any(|directive| directive.eq_ignore_ascii_case("no-transform"));
    let media_type =
        headers.get(header::CONTENT_TYPE).and_then(|value| MediaType::parse(value.to_str().ok()?));
    let Some(essence) = media_type.filter(|_| !untouchable).map(|it| it.essence().to_ascii_lowercase())
    else {
        return false;
    };
    let textual = ["json", "jsonl", "json-seq", "xml", "yaml", "javascript", "wasm", "x-www-form-urlencoded"];
    let suffix = essence.rsplit(['/', '+']).next().unwrap_or_default();
    essence != "text/event-stream"
        && (essence.starts_with("text/") || suffix == "x-ndjson" || textual.contains(&suffix))
}

/// The coding with the highest quality in `Accept-Encoding`, unless the client prefers none.
fn choose(headers: &HeaderMap) -> Option<&'static str> {
    let listed = |coding: &str| {
        items(headers, header::ACCEPT_ENCODING).find_map(|item| {
            let (name, weight) = item.split_once(';').unwrap_or((item, "q=1"));
            let quality = weight.split_once('=').and_then(|(_, number)| number.trim().parse::<f32>().ok());
            name.trim().eq_ignore_ascii_case(coding).then(|| quality.unwrap_or(0.0))
        })
    };
    let rated = CODINGS
        .into_iter()
        .rev()
        .filter_map(|coding| Some((coding, listed(coding).or_else(|| listed("*"))?)));
    let (coding, quality) = rated.filter(|(_, quality)| *quality > 0.0).max_by(|a, b| a.1.total_cmp(&b.1))?;
    listed("identity").is_none_or(|plain| plain <= quality).then_some(coding)
}

fn relabel(headers: &mut HeaderMap, coding: &'static str) {
    headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static(coding));
    headers.remove(header::CONTENT_LENGTH);
    headers.remove(header::ACCEPT_RANGES);
    // A strong tag promises the very bytes.
    if let Some(tag) = headers.get_mut(header::ETAG).filter(|tag| !tag.as_bytes().starts_with(b"W/"))
        && let Ok(weak) = HeaderValue::from_bytes(&[b"W/", tag.as_bytes()].concat())
    {
        *tag = weak;
    }
}

fn items(headers: &HeaderMap, name: header::HeaderName) -> impl Iterator<Item = &str> {
    let lists = headers.get_all(name).into_iter().filter_map(|list| list.to_str().ok());
    lists.flat_map(|list| list.split(',')).map(str::trim)
}

fn reader(body: ByteStream) -> impl AsyncBufRead + Send {
    StreamReader::new(MapErr(body, io::Error::other))
}

struct MapErr<S, F>(S, F);

impl<S, F, From, To> Stream for MapErr<S, F>
where
    S: Stream<Item = Result<Bytes, From>> + Unpin,
    F: Fn(From) -> To + Unpin,
{
    type Item = Result<Bytes, To>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        Pin::new(&mut self.0).poll_next(context).map_err(&self.1)
    }
}
