//! A hundred large bodies at once, over loopback, must not abort the server or have small requests refused.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;

use crate::bodies::{Sent, chain, filled, full_list};
use crate::{Valid, Verdicts, api, largest};

const CLIENTS: usize = 100;
/// How long an operation keeps its input.
const OPERATION: Duration = Duration::from_millis(200);
/// The server's patience with silence, and with a wait for memory. It is shorter than the default so
/// that the unfinished bodies end soon.
const PATIENCE: Duration = Duration::from_secs(10);

/// A name, the statuses that are right, the bytes that are declared but never sent, and the request.
type Row = (&'static str, &'static [u16], usize, fn() -> Sent);

const ROWS: [Row; 7] = [
    ("strings, which all pass", &[204], 0, || {
        Sent::plain("/unique-strings", full_list(|i| format!("\"{i:1000}\"")))
    }),
    ("empty objects of 100 fields, as gzip", &[413, 503], 0, || {
        Sent::gzip("/sparse", &full_list(|_| "{}".to_owned()))
    }),
    ("untyped numbers", &[204, 503], 0, || Sent::plain("/anything", full_list(|_| "0".to_owned()))),
    ("a recursive anyOf", &[400, 413, 503], 0, || Sent::plain("/any-of", full_list(|_| chain(5)))),
    ("unknown XML elements", &[413, 503], 0, || {
        Sent::plain("/xml", filled("<Note>", "", "</Note>", |_| "<a/>".to_owned()))
    }),
    ("bracketed form keys", &[400, 503], 0, largest::brackets),
    ("unfinished gzip", &[408, 503], 1, || {
        let whole = Sent::gzip("/anything", &full_list(|_| "0".to_owned()));
        Sent { body: whole.body.slice(..whole.body.len() - 8), ..whole }
    }),
];

/// Sends a request, and gives its status, or 0 if there is none.
async fn send(address: SocketAddr, sent: Sent, withheld: usize) -> u16 {
    let Ok(mut stream) = TcpStream::connect(address).await else { return 0 };
    let (mut reader, mut writer) = stream.split();
    let (path, media_type, coding, length) =
        (sent.path, sent.media_type(), sent.coding, sent.body.len() + withheld);
    let head = format!(
        "POST {path} HTTP/1.1\r\nHost: cost\r\nContent-Type: {media_type}\r\n\
         Content-Encoding: {coding}\r\nContent-Length: {length}\r\n\r\n"
    );
    // A refusal may come before the body has gone out.
    let writing = async {
        let _ = writer.write_all(head.as_bytes()).await.and(writer.write_all(&sent.body).await);
        std::future::pending().await
    };
    let mut line = [0_u8; "HTTP/1.1 200".len()];
    let read = tokio::select! { read = reader.read_exact(&mut line) => read, never = writing => never };
    read.ok().and_then(|_| str::from_utf8(&line[9..]).ok()?.parse().ok()).unwrap_or(0)
}

pub async fn run(verdicts: &mut Verdicts) {
    let listener = TcpListener::bind("127.0.0.1:0").await.expect("a port on loopback");
    let address = listener.local_addr().expect("a port on loopback");
    let mut router = api::router(Valid(OPERATION));
    router.limits_mut().body_timeout = PATIENCE;
    let server = tokio::spawn(specus::serve(listener, router).into_future());

    println!(
        "| A hundred at once | Statuses | Time | Small requests meanwhile | The slowest of those |\n|---|---|---|---|---|"
    );
    for (name, right, withheld, make) in ROWS {
        let (sent, started) = (make(), Instant::now());
        let clients: JoinSet<u16> = (0..CLIENTS).map(|_| send(address, sent.clone(), withheld)).collect();
        let (all, mut small) = (tokio::spawn(clients.join_all()), Vec::new());
        let mut slowest = Duration::ZERO;
        while !all.is_finished() {
            let asked = Instant::now();
            small.push(send(address, Sent::plain("/record", r#"{"a":1}"#.to_owned()), 0).await);
            slowest = slowest.max(asked.elapsed());
        }
        let mut counts: BTreeMap<u16, usize> = BTreeMap::new();
        for status in all.await.expect("no client panics") {
            *counts.entry(status).or_default() += 1;
        }
        let served = small.iter().filter(|status| **status == 204).count();
        let verdict =
            verdicts.note(counts.keys().all(|status| right.contains(status)) && served == small.len());
        let counts: Vec<String> =
            counts.iter().map(|(status, count)| format!("{count} × {status}")).collect();
        let (counts, time) = (counts.join(", "), started.elapsed());
        println!(
            "| {name} | {counts} | {time:.1?} | {served} of {} served | {slowest:.1?}{verdict} |",
            small.len()
        );
    }
    server.abort();
}
