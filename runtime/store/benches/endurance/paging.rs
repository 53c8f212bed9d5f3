//! A page on an indexed field costs about the same in a table of ten times the size.

use std::time::{Duration, Instant};

use crate::client::Connection;
use crate::server::{Server, execute};

const SAMPLES: u64 = 300;

/// `score` is almost unique. `grade` is nullable and has four values, so its pages start deep within ties.
const CASES: [(&str, &str); 4] =
    [("score", "pageAfter"), ("score", "pagePrior"), ("grade", "pageAfter"), ("grade", "pagePrior")];

pub fn measure(location: &str) {
    let server = Server::start(location);
    let mut connection = Connection::open(server.address).unwrap();
    execute(location, "DELETE FROM item");
    let mut filled = 0;
    let [small, large] = [100_000, 1_000_000].map(|rows: u64| {
        let numbers =
            format!("SELECT CAST({filled} AS bigint) + 1 UNION ALL SELECT i + 1 FROM n WHERE i < {rows}");
        let values = "i, 'row ' || i, i * 7919 % 1000003, NULLIF(i % 5, 0)";
        let insert = format!("INSERT INTO item (id, name, score, grade) SELECT {values} FROM n");
        execute(location, &format!("WITH RECURSIVE n (i) AS ({numbers}) {insert}; ANALYZE"));
        filled = rows;
        CASES.map(|case| median(&mut connection, rows, case))
    });
    for (((field, bound), small), large) in CASES.into_iter().zip(small).zip(large) {
        let ratio = large.div_duration_f64(small);
        println!(
            "  pageBy={field}&{bound}: {small:.2?} at 100,000 rows, {large:.2?} at 1,000,000 ({ratio:.2}×)"
        );
    }
}

/// The median time for a page of 50, from places all over the order.
fn median(connection: &mut Connection, rows: u64, (field, bound): (&str, &str)) -> Duration {
    let time = |sample: u64| {
        let key = rows * sample / (SAMPLES + 1);
        let value = if field == "score" { 1_000_000 * sample / (SAMPLES + 1) } else { 2 + sample % 2 };
        let started = Instant::now();
        let answer = connection.get(&format!("/items?pageBy={field}&{bound}={value}&pageKey={key}&count=50"));
        let elapsed = started.elapsed();
        assert_eq!(answer.unwrap().body.as_array().map(Vec::len), Some(50));
        elapsed
    };
    let mut times: Vec<_> = (1..=SAMPLES).map(time).collect();
    times.sort_unstable();
    times[times.len() / 2]
}
