//! Requests get 503 while PostgreSQL is stopped, and succeed once it is back.

use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use crate::client::Connection;
use crate::server::Server;

pub fn check(url: &str, control: &str) {
    let server = Server::start(url);
    let postgres = |command| assert!(Command::new(control).arg(command).status().unwrap().success());
    // More at once than the pool has connections. Gives the longest wait.
    let requests = |phase: &str, status: u16| {
        let request = |index| {
            let (mut connection, started) = (Connection::open(server.address).unwrap(), Instant::now());
            let answer = match index % 2 {
                0 => connection.get("/items?count=1"),
                _ => connection.insert(&format!("{phase} {index}")),
            };
            assert_eq!(answer.unwrap().status, status, "{phase}");
            started.elapsed()
        };
        thread::scope(|scope| {
            let running: Vec<_> = (0..32).map(|index| scope.spawn(move || request(index))).collect();
            running.into_iter().map(|request| request.join().unwrap()).max().unwrap()
        })
    };
    requests("before", 200);
    postgres("stop");
    let refused = requests("during", 503);
    postgres("start");
    let served = requests("after", 200);
    println!(
        "  outage: 32 requests at once got 503 within {refused:.1?}; after the restart, 200 within {served:.1?}"
    );
    assert!(refused < Duration::from_secs(10));
}
