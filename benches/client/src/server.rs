//! A server that does as little as it can, in a process of its own.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};

use crate::by_hand::order;

/// Prints its address, and serves until its input is closed.
pub fn run(sizes: [usize; 2]) -> io::Result<()> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    println!("http://{}", listener.local_addr()?);
    let orders = sizes.map(|size| (format!("GET /orders/{size}?currency=EUR "), order(size)));
    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let orders = orders.clone();
            std::thread::spawn(move || serve(stream, &orders));
        }
    });
    io::stdin().read_line(&mut String::new()).map(drop)
}

/// Answers a `GET` with the order of that size, and a `POST` with its own body.
fn serve(mut stream: TcpStream, orders: &[(String, Vec<u8>)]) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let mut reader = BufReader::new(stream.try_clone()?);
    loop {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            if reader.read_line(&mut head)? == 0 {
                return Ok(());
            }
        }
        let length = head.lines().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
        let mut sent = vec![0; length.unwrap_or(0)];
        reader.read_exact(&mut sent)?;
        let body = orders.iter().find(|(start, _)| head.starts_with(start)).map_or(&sent, |(_, order)| order);
        let head = format!(
            "HTTP/1.1 200 OK\r\ncontent-type: application/json\r\ncontent-length: {}\r\n\r\n",
            body.len()
        );
        stream.write_all(&[head.as_bytes(), body].concat())?;
    }
}
