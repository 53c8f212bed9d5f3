//! A page on an indexed field costs about the same in a table of ten times the size.

use std::time::{Duration, Instant};

use crate::client::Connection;
use crate::server::{Server, execute};

const SAMPLES: u64 = 300;

/// `score` is almost unique. `grade` is nullable and has four values, so its pages start deep within ties.
const CASES: [(&str, &str); 4] =
    [("score", "pageAfter"), ("score", "pagePrior"), ("grade", "pageAfter"), ("grade", "pagePrior")];

const TABLES: [(&str, u64); 2] = [("small", 100_000), ("large", 1_000_000)];

pub fn measure(location: &str) {
    let server = Server::start(location);
    for (table, rows) in TABLES {
        let numbers = format!("SELECT CAST(1 AS bigint) UNION ALL SELECT i + 1 FROM n WHERE i < {rows}");
        let values = "i, 'row ' || i, i * 7919 % 1000003, NULLIF(i % 5, 0)";
        let insert = format!("INSERT INTO {table} (id, name, score, grade) SELECT {values} FROM n");
        execute(location, &format!("WITH RECURSIVE n (i) AS ({numbers}) {insert}; ANALYZE {table}"));
    }
    let mut connection = Connection::open(server.address).unwrap();
    for case @ (field, bound) in CASES {
        // The tables take turns, so that whatever else the machine does slows both alike.
        let sample = |sample| TABLES.map(|table| time(&mut connection, table, case, sample)).into();
        let (small, large): (Vec<_>, Vec<_>) = (1..=SAMPLES).map::<(Duration, Duration), _>(sample).unzip();
        let (small, large) = (median(small), median(large));
        let ratio = large.div_duration_f64(small);
        println!(
            "  pageBy={field}&{bound}: {small:.2?} at 100,000 rows, {large:.2?} at 1,000,000 ({ratio:.2}×)"
        );
        assert!(ratio < 2.0);
    }
}

/// The time for a page of 50. The samples start at places all over the order.
fn time(
    connection: &mut Connection,
    (table, rows): (&str, u64),
    (field, bound): (&str, &str),
    sample: u64,
) -> Duration {
    let key = rows * sample / (SAMPLES + 1);
    let value = if field == "score" { 1_000_000 * sample / (SAMPLES + 1) } else { 2 + sample % 2 };
    let started = Instant::now();
    let answer = connection.get(&format!("/{table}?pageBy={field}&{bound}={value}&pageKey={key}&count=50"));
    let elapsed = started.elapsed();
    assert_eq!(answer.unwrap().body.as_array().map(Vec::len), Some(50));
    elapsed
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort_unstable();
    times[times.len() / 2]
}
