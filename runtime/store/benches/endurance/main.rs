//! Puts real server processes through load, kills, an outage and a large table. `README.md` has the results.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "a failed check is a panic")]

mod client;
mod inserts;
mod outage;
mod paging;
mod server;

use std::process::ExitCode;

fn main() -> ExitCode {
    let is_given = |word: &str| std::env::args().any(|argument| argument == word);
    if is_given("serve") {
        return server::serve();
    }
    if !is_given("postgres") {
        let folder = tempfile::tempdir().unwrap();
        let file = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
        println!("SQLite, one server");
        inserts::check(&file("inserts.db"), 1);
        paging::measure(&file("paging.db"));
    }

    let (Ok(url), Ok(control)) =
        (std::env::var("SPECUS_TEST_POSTGRES_URL"), std::env::var("SPECUS_TEST_POSTGRES_CTL"))
    else {
        println!("PostgreSQL is left out: run this through .ci/postgres");
        return ExitCode::SUCCESS;
    };
    println!("PostgreSQL, two servers");
    inserts::check(&url, 2);
    outage::check(&url, &control);
    paging::measure(&url);
    ExitCode::SUCCESS
}
