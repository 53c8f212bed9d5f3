//! A million good and bad requests on loopback, with slow and vanishing clients among them.

mod clients;

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use robustness::memory;
use specus::{ByteStream, Response, Router};
use tokio::task::JoinSet;

const CLIENTS: u64 = 50;
const STAGES: u64 = 10;
const REQUESTS: u64 = 1_000_000;
/// The server's time limits, short enough for thousands of clients to run into them.
const PATIENCE: Duration = Duration::from_secs(2);

fn main() -> ExitCode {
    if std::env::args().nth(1).is_some_and(|command| command == "serve") { serve() } else { soak() }
}

fn serve() -> ExitCode {
    let mut router = Router::new();
    let limits = router.limits_mut();
    (limits.head_timeout, limits.body_timeout) = (PATIENCE, PATIENCE);
    router.route("/slow").link_fn(async |_| {
        tokio::time::sleep(Duration::from_millis(20)).await;
        Ok(Response::no_content())
    });
    router
        .route("/endless")
        .link_fn(async |_| Ok(Response::ok(ByteStream::from_reader(tokio::io::repeat(0)))));
    shop::run(router)
}

/// The server's process, which ends with this value.
struct Server(Child);

impl Server {
    fn files(&self) -> usize {
        std::fs::read_dir(format!("/proc/{}/fd", self.0.id())).expect("Linux's /proc").count()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[tokio::main(flavor = "current_thread")]
async fn soak() -> ExitCode {
    let mut command = Command::new(std::env::current_exe().expect("this program"));
    command.args(["serve", "--address", "127.0.0.1:0"]).env_remove("RUST_LOG").stderr(Stdio::piped());
    let mut server = Server(command.spawn().expect("a server"));
    let mut log = BufReader::new(server.0.stderr.take().expect("its log")).lines().map_while(Result::ok);
    let greeting = log.next().expect("its address");
    let address = greeting.rsplit('/').next().and_then(|address| address.parse().ok()).expect(&greeting);
    // A 500 for a client that has gone would show only here.
    let log = log.filter(|line| !line.contains("stopped reading"));
    let complaints = std::thread::spawn(|| log.inspect(|line| eprintln!("{line}")).count());

    let (files, started) = (server.files(), Instant::now());
    let (mut tally, mut sizes) = (BTreeMap::<_, u64>::new(), Vec::new());
    println!("| Requests | Seconds | Memory, MB | Open files |\n|---|---|---|---|");
    for stage in 0..STAGES {
        let visit = |client| clients::visit(address, stage * CLIENTS + client, REQUESTS / STAGES / CLIENTS);
        for outcome in (0..CLIENTS).map(visit).collect::<JoinSet<_>>().join_all().await.into_iter().flatten()
        {
            *tally.entry(outcome).or_default() += 1;
        }
        let (sent, size) = (tally.values().sum::<u64>(), memory(server.0.id(), "VmHWM"));
        println!("| {sent} | {} | {size:.1} | {} |", started.elapsed().as_secs(), server.files());
        sizes.push(size);
    }
    tokio::time::sleep(PATIENCE * 2).await;
    let leaked = server.files().saturating_sub(files);
    drop(server);

    println!("\n| Client | Answer | Count |\n|---|---|---|");
    for (outcome, count) in &tally {
        let verdict = if outcome.expected { "" } else { " FAILED" };
        println!("| {} | {}{verdict} | {count} |", outcome.kind, outcome.answer);
    }
    let (early, late) = (sizes[2], sizes[sizes.len() - 1]);
    let complaints = complaints.join().expect("the log");
    println!("\nPeak memory: {early:.1} MB after 3 stages, {late:.1} MB at the end.");
    println!("Connections left open: {leaked}. Warnings and errors logged: {complaints}.");
    let sound =
        tally.keys().all(|outcome| outcome.expected) && late <= early * 1.25 && leaked + complaints == 0;
    println!("{}", if sound { "Passed." } else { "FAILED" });
    if sound { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
