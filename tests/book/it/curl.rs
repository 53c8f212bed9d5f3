//! As much of curl as the manual uses, so that the tests need nothing but Rust.

use std::io::{Read, Write};
use std::net::TcpStream;

/// What `curl` prints when it gets these arguments.
pub fn curl(arguments: &[String]) -> String {
    let (mut method, mut url, mut head, mut body) = (None, "", String::new(), "");
    let (mut arguments, mut shows_head) = (arguments.iter().map(String::as_str), false);
    while let Some(argument) = arguments.next() {
        match argument {
            "-i" => shows_head = true,
            "-X" => method = arguments.next(),
            "-H" => head += &format!("{}\r\n", arguments.next().unwrap()),
            "--oauth2-bearer" => head += &format!("Authorization: Bearer {}\r\n", arguments.next().unwrap()),
            "--json" => {
                body = arguments.next().unwrap();
                head += "Content-Type: application/json\r\nAccept: application/json\r\n";
                head += &format!("Content-Length: {}\r\n", body.len());
            }
            flag if flag.starts_with('-') => panic!("the tests do not know `curl {flag}`"),
            _ => url = argument,
        }
    }
    let method = method.unwrap_or(if body.is_empty() { "GET" } else { "POST" });
    let (address, target) = url.split_at(url.find('/').unwrap());

    let (mut stream, mut response) = (TcpStream::connect(address).unwrap(), String::new());
    let start = format!("{method} {target} HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n");
    stream.write_all(format!("{start}{head}\r\n{body}").as_bytes()).unwrap();
    stream.read_to_string(&mut response).unwrap();
    match shows_head {
        true => response.replace("connection: close\r\n", "").replace("\r\n", "\n"),
        false => response.split_once("\r\n\r\n").unwrap().1.to_owned(),
    }
}
