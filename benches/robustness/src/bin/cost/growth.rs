//! Ten times the body must cost about ten times as much, and a limit must refuse quickly.

use std::collections::HashSet;
use std::hint::black_box;
use std::time::Duration;

use specus::TestClient;

use crate::Verdicts;
use crate::bodies::{Sent, chain, cpu_time, form, list, nests, object};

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

pub async fn growth(client: &TestClient, verdicts: &mut Verdicts) {
    println!("| Body | Bytes | Time | Ten times as much | Growth |\n|---|---|---|---|---|");
    for (name, path, body) in SHAPES {
        let small = Sent::plain(path, body(1)).time(client, 5).await;
        let large = Sent::plain(path, body(10)).time(client, 5).await;
        let growth = large.1.div_duration_f64(small.1);
        let verdict = verdicts.note(growth <= MOST_GROWTH && (small.0, large.0) == (204, 204));
        let (bytes, status) =
            (body(1).len(), if large.0 == 204 { String::new() } else { format!(", {}", large.0) });
        println!("| {name} | {bytes} | {:.2?} | {:.2?}{status} | {growth:.1}{verdict} |", small.1, large.1);
    }
    let (small, large) = (time_hashing(10_000), time_hashing(100_000));
    let growth = large.div_duration_f64(small);
    println!("| for comparison, keys into std's `HashSet` | | {small:.2?} | {large:.2?} | {growth:.1} |");
}

pub async fn refusals(client: &TestClient, verdicts: &mut Verdicts) {
    println!("| Beyond a limit | Status | Time |\n|---|---|---|");
    for (name, path, body, expected) in [
        ("11 MiB of body", "/anything", " ".repeat(11 << 20), 413),
        ("a million levels of lists", "/anything", "[".repeat(1_000_000), 400),
        ("100,000 levels of oneOf", "/one-of", list(1, |_| chain(100_000)), 400),
        ("40 levels of an anyOf that doubles at each", "/any-of", list(1, |_| chain(40)), 400),
        ("500,000 form fields", "/form", form(500_000), 400),
        ("a megabyte against `^(a+)+$`", "/pattern", format!(r#""{}b""#, "a".repeat(1 << 20)), 400),
        ("a million faults", "/unique-strings", list(1_000_000, |i| i.to_string()), 400),
    ] {
        let (status, time) = Sent::plain(path, body).time(client, 5).await;
        let verdict = verdicts.note(status == expected && time <= SLOWEST_REFUSAL);
        println!("| {name} | {status} | {time:.2?}{verdict} |");
    }
}
