//! Checks that ten times the body costs about ten times as much, and that limits refuse quickly.

use std::collections::HashSet;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};
use specus::{Bytes, Request, ResourceController, Result, TestClient};

mod api {
    specus::include_api!();
}

/// Answers 204 to whatever has been bound.
struct Valid;

impl ResourceController for Valid {}

macro_rules! operations {
    ($($name:ident $input:ident $response:ident,)*) => {
        impl api::shapes::ShapesController for Valid {$(
            async fn $name(&self, _: &mut Request, _: api::shapes::$input) -> Result<api::shapes::$response> {
                Ok(api::shapes::$response::NoContent)
            }
        )*}
    };
}

operations! {
    unique_numbers UniqueNumbers UniqueNumbersResponse,
    unique_strings UniqueStrings UniqueStringsResponse,
    unique_objects UniqueObjects UniqueObjectsResponse,
    unique_nested UniqueNested UniqueNestedResponse,
    keyed Keyed KeyedResponse,
    record Record RecordResponse,
    one_of OneOf OneOfResponse,
    any_of AnyOf AnyOfResponse,
    pattern Pattern PatternResponse,
    anything Anything AnythingResponse,
    form Form FormResponse,
}

/// Caches make a larger body somewhat dearer by the byte. Quadratic work would give a hundred.
const MOST_GROWTH: f64 = 25.0;
const SLOWEST_REFUSAL: Duration = Duration::from_millis(100);

/// A name, a path, and the body at a scale of 1 or 10.
type Shape = (&'static str, &'static str, fn(usize) -> String);

const SHAPES: [Shape; 12] = [
    ("unique numbers", "/unique-numbers", |n| list(n * 10_000, |i| format!("{i}.5"))),
    ("unique strings", "/unique-strings", |n| list(n * 10_000, |i| format!(r#""item {i}""#))),
    ("unique objects", "/unique-objects", |n| list(n * 5_000, |i| format!(r#"{{"a":{i},"b":[1]}}"#))),
    ("unique lists, deeper", "/unique-nested", |n| nests(n * 6)),
    ("keys of a map", "/map", |n| object(n * 10_000)),
    ("undeclared keys", "/record", |n| object(n * 10_000)),
    ("keys of any value", "/anything", |n| object(n * 10_000)),
    ("nested oneOf, more", "/one-of", |n| list(n * 200, |_| chain(12))),
    ("nested oneOf, deeper", "/one-of", |n| list(200, |_| chain(n * 12))),
    ("nested anyOf, more", "/any-of", |n| list(n * 200, |_| chain(4))),
    ("a pattern", "/pattern", |n| format!(r#""{}""#, "a".repeat(n * 100_000))),
    ("form fields", "/form", |n| form(n * 1_000)),
];

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn list(count: usize, item: impl Fn(usize) -> String) -> String {
    format!("[{}]", joined(count, ",", item))
}

fn object(count: usize) -> String {
    format!("{{{}}}", joined(count, ",", |i| format!(r#""key {i}":1"#)))
}

fn form(count: usize) -> String {
    joined(count, "&", |i| format!("key{i}=value"))
}

fn chain(depth: usize) -> String {
    format!(r#"{}{{"mark":1}}{}"#, r#"{"next":"#.repeat(depth), r#","mark":1}"#.repeat(depth))
}

fn nests(depth: usize) -> String {
    let level = format!(r#"{{"nests":[{},"#, joined(1_000, ",", |i| format!(r#"{{"id":{i}}}"#)));
    format!("{}{{}}{}", level.repeat(depth), "]}".repeat(depth))
}

fn cpu_time() -> Duration {
    Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap_or_default()
}

/// The status, and the least CPU time of several: whatever else the machine does only adds.
async fn time(client: &TestClient, path: &str, body: String) -> (u16, Duration) {
    let media_type = if path == "/form" { "application/x-www-form-urlencoded" } else { "application/json" };
    let (body, mut status, mut best) = (Bytes::from(body), 0, Duration::MAX);
    for _ in 0..5 {
        let request = client.post(path).header("Content-Type", media_type).body(body.clone());
        let started = cpu_time();
        status = request.await.status().as_u16();
        best = best.min(cpu_time() - started);
    }
    (status, best)
}

/// What a hash table alone takes on this machine for that many keys.
fn time_hashing(count: usize) -> Duration {
    let time = |_| {
        let started = cpu_time();
        // A decoder does not know beforehand how many there are.
        let mut keys = HashSet::new();
        (0..count).for_each(|i| _ = keys.insert(format!("key {i}")));
        drop(black_box(keys));
        cpu_time() - started
    };
    (0..5).map(time).min().unwrap_or_default()
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    let client = TestClient::new(api::router(Valid));
    let mut sound = true;
    let mut verdict = |holds| {
        sound &= holds;
        if holds { "" } else { " FAILED" }
    };

    println!("| Body | Bytes | Time | Ten times as much | Growth |\n|---|---|---|---|---|");
    for (name, path, body) in SHAPES {
        let (small, large) = (time(&client, path, body(1)).await, time(&client, path, body(10)).await);
        let growth = large.1.div_duration_f64(small.1);
        let verdict = verdict(growth <= MOST_GROWTH && (small.0, large.0) == (204, 204));
        let (bytes, status) =
            (body(1).len(), if large.0 == 204 { String::new() } else { format!(", {}", large.0) });
        println!("| {name} | {bytes} | {:.2?} | {:.2?}{status} | {growth:.1}{verdict} |", small.1, large.1);
    }
    let (small, large) = (time_hashing(10_000), time_hashing(100_000));
    let growth = large.div_duration_f64(small);
    println!("| for comparison, keys into std's `HashSet` | | {small:.2?} | {large:.2?} | {growth:.1} |");

    println!("\n| Beyond a limit | Status | Time |\n|---|---|---|");
    for (name, path, body, expected) in [
        ("11 MiB of body", "/anything", " ".repeat(11 << 20), 413),
        ("a million levels of lists", "/anything", "[".repeat(1_000_000), 400),
        ("100,000 levels of oneOf", "/one-of", list(1, |_| chain(100_000)), 400),
        ("40 levels of an anyOf that doubles at each", "/any-of", list(1, |_| chain(40)), 400),
        ("500,000 form fields", "/form", form(500_000), 400),
        ("a megabyte against `^(a+)+$`", "/pattern", format!(r#""{}b""#, "a".repeat(1 << 20)), 400),
        ("a million faults", "/unique-strings", list(1_000_000, |i| i.to_string()), 400),
    ] {
        let (status, time) = time(&client, path, body).await;
        println!(
            "| {name} | {status} | {time:.2?}{} |",
            verdict(status == expected && time <= SLOWEST_REFUSAL)
        );
    }
    println!("\nPeak memory: {:.0} MB", robustness::memory(std::process::id(), "VmHWM"));
    if sound { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
