//! The bodies that are sent, and how one is timed.

use std::io::Write;
use std::time::Duration;

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use rustix::time::{ClockId, clock_gettime};
use specus::{Bytes, TestClient};

/// The default limit of a buffered body.
pub const LIMIT: usize = 10 << 20;

/// One request.
#[derive(Clone)]
pub struct Sent {
    pub path: &'static str,
    pub coding: &'static str,
    pub body: Bytes,
}

impl Sent {
    pub fn plain(path: &'static str, body: String) -> Self {
        Self { path, coding: "identity", body: body.into() }
    }

    pub fn gzip(path: &'static str, body: &str) -> Self {
        Self { path, coding: "gzip", body: gzip(body).into() }
    }

    pub fn media_type(&self) -> &'static str {
        match self.path {
            "/form" | "/brackets" | "/joined" => "application/x-www-form-urlencoded",
            "/parts" => "multipart/form-data; boundary=b",
            "/xml" => "application/xml",
            "/lines" | "/order-lines" => "application/jsonl",
            _ => "application/json",
        }
    }

    /// The status, and the least CPU time of several runs: whatever else the machine does only adds.
    pub async fn time(&self, client: &TestClient, runs: usize) -> (u16, Duration) {
        let (mut status, mut best) = (0, Duration::MAX);
        for _ in 0..runs {
            let request = client.post(self.path).header("Content-Type", self.media_type());
            let request = request.header("Content-Encoding", self.coding).body(self.body.clone());
            let started = cpu_time();
            status = request.await.status().as_u16();
            best = best.min(cpu_time() - started);
        }
        (status, best)
    }
}

pub fn cpu_time() -> Duration {
    Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap_or_default()
}

pub fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).expect("memory takes any bytes")
}

/// As gzip, but not compressed.
pub fn stored(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::none());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("memory takes any bytes")
}

pub fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("memory takes any bytes")
}

/// As many items as fit into the limit, between two ends.
pub fn filled(open: &str, separator: &str, close: &str, item: impl Fn(usize) -> String) -> String {
    let mut body = format!("{open}{}", item(0));
    for next in (1..).map(item) {
        if body.len() + separator.len() + next.len() + close.len() > LIMIT {
            break;
        }
        body.extend([separator, &next]);
    }
    body + close
}

/// A list that is as long as it may be.
pub fn full_list(item: impl Fn(usize) -> String) -> String {
    filled("[", ",", "]", item)
}

pub fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

pub fn list(count: usize, item: impl Fn(usize) -> String) -> String {
    format!("[{}]", joined(count, ",", item))
}

pub fn object(count: usize) -> String {
    format!("{{{}}}", joined(count, ",", |i| format!(r#""key {i}":1"#)))
}

pub fn form(count: usize) -> String {
    joined(count, "&", |i| format!("key{i}=value"))
}

pub fn chain(depth: usize) -> String {
    format!(r#"{}{{"mark":1}}{}"#, r#"{"next":"#.repeat(depth), r#","mark":1}"#.repeat(depth))
}

pub fn nests(depth: usize) -> String {
    let level = format!(r#"{{"nests":[{},"#, joined(1_000, ",", |i| format!(r#"{{"id":{i}}}"#)));
    format!("{}{{}}{}", level.repeat(depth), "]}".repeat(depth))
}
