//! One blocking HTTP/1.1 connection, for responses that have a length.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};

use serde_json::Value;

pub struct Connection(BufReader<TcpStream>);

pub struct Answer {
    pub status: u16,
    pub next: Option<String>,
    pub body: Value,
}

impl Connection {
    pub fn open(address: SocketAddr) -> io::Result<Self> {
        let stream = TcpStream::connect(address)?;
        stream.set_nodelay(true)?;
        Ok(Self(BufReader::new(stream)))
    }

    pub fn get(&mut self, target: &str) -> io::Result<Answer> {
        self.exchange(&format!("GET {target} HTTP/1.1\r\nHost: localhost\r\n\r\n"))
    }

    pub fn insert(&mut self, name: &str) -> io::Result<Answer> {
        let body = serde_json::json!({"name": name}).to_string();
        let headers =
            format!("Host: localhost\r\nContent-Type: application/json\r\nContent-Length: {}", body.len());
        self.exchange(&format!("POST /items HTTP/1.1\r\n{headers}\r\n\r\n{body}"))
    }

    fn exchange(&mut self, request: &str) -> io::Result<Answer> {
        self.0.get_mut().write_all(request.as_bytes())?;
        let status = self.line()?.split(' ').nth(1).unwrap().parse().unwrap();
        let (mut length, mut next) = (0, None);
        while let Some((name, value)) = self.line()?.split_once(": ") {
            match name {
                "content-length" => length = value.parse().unwrap(),
                "link" => next = value.split(['<', '>']).nth(1).map(str::to_owned),
                _ => {}
            }
        }
        let mut body = vec![0; length];
        self.0.read_exact(&mut body)?;
        Ok(Answer { status, next, body: serde_json::from_slice(&body)? })
    }

    fn line(&mut self) -> io::Result<String> {
        let mut line = String::new();
        self.0.read_line(&mut line)?;
        line.strip_suffix("\r\n").map(str::to_owned).ok_or_else(|| io::ErrorKind::UnexpectedEof.into())
    }
}
