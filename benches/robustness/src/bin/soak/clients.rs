//! The clients of the soak: well-behaved, mistaken, slow and vanishing.

use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpStream;
use tokio::task::JoinSet;
use tokio::time::sleep;

use super::PATIENCE;

type Link = BufReader<TcpStream>;

/// What became of one request.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Outcome {
    pub kind: &'static str,
    pub answer: String,
    pub expected: bool,
}

impl Outcome {
    fn new(kind: &'static str, answer: io::Result<String>, expected: &str) -> Self {
        let answer = answer.unwrap_or_else(|error| error.to_string());
        Self { kind, expected: answer == expected, answer }
    }
}

/// Sends requests in a seeded order. One in a hundred is on a connection of its own, and misbehaves.
pub async fn visit(address: SocketAddr, seed: u64, count: u64) -> Vec<Outcome> {
    let mut state = seed;
    let mut random = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        state >> 33
    };
    let (mut link, mut outcomes, mut strays) = (connect(address).await, Vec::new(), JoinSet::new());
    for _ in 0..count {
        if random() % 100 == 0 {
            strays.spawn(misbehave(address, random()));
            continue;
        }
        let (kind, request, expected) = ordinary(random());
        outcomes.push(Outcome::new(kind, exchange(&mut link, request.as_bytes()).await, expected));
    }
    outcomes.extend(strays.join_all().await);
    outcomes
}

fn ordinary(n: u64) -> (&'static str, String, &'static str) {
    match n % 16 {
        0..6 => ("good GET", get(&format!("/products/{}?currency=EUR", n + 1)), "200"),
        6..9 => ("good POST", post("application/json", &order(n, "AMP-0001")), "200"),
        9 => ("bad query", get(&format!("/products/1?currency=%{n}0000")), "400"),
        10 => ("unknown path", get(&format!("/{n}/%FF")), "404"),
        11 => ("wrong method", get("/orders"), "405"),
        12 => ("wrong type", post("text/plain", "an amphora"), "415"),
        13 => ("invalid body", post("application/json", &order(n, "amp")), "400"),
        14 => (
            "cut JSON",
            post("application/json", &order(n, "AMP-0001")[..(n / 16 % 100 + 1) as usize]),
            "400",
        ),
        _ => ("deep JSON", post("application/json", &r#"{"x":"#.repeat(200)), "400"),
    }
}

async fn misbehave(address: SocketAddr, n: u64) -> Outcome {
    let link = &mut connect(address).await;
    let request = post("application/json", &order(n, "AMP-0001")).into_bytes();
    let (head, most) = (&request[..20], &request[..request.len() - 9]);
    match n % 100 {
        0..15 => Outcome::new("trickles", trickle(link, &request).await, "200"),
        15..25 => Outcome::new("stalls in the head", exchange(link, head).await, "closed"),
        25..35 => Outcome::new("stalls in the body", exchange(link, most).await, "408"),
        35..45 => Outcome::new("not HTTP", exchange(link, b"\x16\x03\x01 ave\r\n\r\n").await, "400"),
        45..55 => {
            let request = b"POST /orders HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: 99999999\r\n\r\n";
            Outcome::new("too large", exchange(link, request).await, "413")
        }
        55..70 => Outcome::new("vanishes in the head", vanish(link, head, Duration::ZERO).await, "left"),
        70..85 => Outcome::new("vanishes in the body", vanish(link, most, Duration::ZERO).await, "left"),
        85..99 => {
            let gone = vanish(link, get("/slow").as_bytes(), Duration::from_millis(5)).await;
            Outcome::new("vanishes in the operation", gone, "left")
        }
        _ => Outcome::new("never reads", vanish(link, get("/endless").as_bytes(), PATIENCE).await, "left"),
    }
}

async fn connect(address: SocketAddr) -> Link {
    let stream = TcpStream::connect(address).await.expect("a connection");
    stream.set_nodelay(true).expect("no delay");
    BufReader::new(stream)
}

/// Sends bytes, reads a whole response, and gives its status.
async fn exchange(link: &mut Link, request: &[u8]) -> io::Result<String> {
    link.write_all(request).await?;
    let mut head = String::new();
    while !head.ends_with("\r\n\r\n") {
        if link.read_line(&mut head).await? == 0 {
            return Ok("closed".to_owned());
        }
    }
    let length = head.lines().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    link.read_exact(&mut vec![0; length.unwrap_or(0)]).await?;
    Ok(head.split(' ').nth(1).unwrap_or_default().to_owned())
}

async fn trickle(link: &mut Link, request: &[u8]) -> io::Result<String> {
    for piece in request.chunks(request.len() / 8) {
        link.write_all(piece).await?;
        sleep(Duration::from_millis(10)).await;
    }
    exchange(link, b"").await
}

async fn vanish(link: &mut Link, request: &[u8], after: Duration) -> io::Result<String> {
    link.write_all(request).await?;
    sleep(after).await;
    Ok("left".to_owned())
}

fn get(target: &str) -> String {
    format!("GET {target} HTTP/1.1\r\nHost: shop\r\n\r\n")
}

fn post(media_type: &str, body: &str) -> String {
    let length = body.len();
    format!(
        "POST /orders HTTP/1.1\r\nHost: shop\r\nContent-Type: {media_type}\r\nContent-Length: {length}\r\n\r\n{body}"
    )
}

fn order(n: u64, sku: &str) -> String {
    let line = format!(r#"{{"sku":"{sku}","name":"Lot {n}","quantity":2,"price":19.99,"gift":false}}"#);
    let lines = vec![line; (n / 16 % 12 + 1) as usize].join(",");
    format!(
        r#"{{"id":7,"customer":{{"name":"Livia","email":"l@p.example","address":"Roma"}},"lines":[{lines}]}}"#
    )
}
