//! `specus mock`, as a process on a port of its own.

mod behavior;
mod serving;
mod watching;

use std::io::{BufRead, BufReader, Lines, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr, ChildStdout, Stdio};

use crate::support::Folder;

/// A document with one operation, which answers with this word.
fn saying(word: &str) -> String {
    format!(
        "openapi: 3.1.0
info: {{title: {word}, version: '1'}}
paths:
  /word:
    get:
      responses: {{'200': {{description: It, content: {{text/plain: {{example: {word}}}}}}}}}
"
    )
}

/// A running command, which ends when this is dropped.
struct Served {
    child: Child,
    address: String,
    /// What it printed before it took requests.
    announcement: String,
    stdout: Lines<BufReader<ChildStdout>>,
    stderr: Lines<BufReader<ChildStderr>>,
}

impl Served {
    fn start(folder: &Folder, arguments: &str) -> Self {
        let mut command = folder.command(&format!("mock --address :0 {arguments}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let stdout = BufReader::new(child.stdout.take().unwrap()).lines();
        let stderr = BufReader::new(child.stderr.take().unwrap()).lines();
        let mut served = Self { child, address: String::new(), announcement: String::new(), stdout, stderr };
        while served.address.is_empty() {
            let Some(line) = served.stdout.next() else { panic!("{}", served.complaint("Failed")) };
            let line = line.unwrap();
            served.address = line.strip_prefix("Listening on http://").unwrap_or_default().to_owned();
            served.announcement.extend([&line, "\n"]);
        }
        served
    }

    /// Sends the start of a request line, such as `GET /pets`, with lines of headers and a JSON body.
    fn send(&self, start: &str, headers: &[&str], body: &str) -> (u16, String) {
        let mut socket = TcpStream::connect(&self.address).unwrap();
        let kind = if body.is_empty() { "" } else { "Content-Type: application/json\r\n" };
        let headers: String = headers.iter().flat_map(|line| [line, "\r\n"]).collect();
        let head = format!("{start} HTTP/1.0\r\n{headers}{kind}Content-Length: {}", body.len());
        socket.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        let mut answer = String::new();
        socket.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn get(&self, target: &str) -> (u16, String) {
        self.send(&format!("GET {target}"), &[], "")
    }

    /// The next line of its log.
    fn logged(&mut self) -> String {
        self.stdout.next().unwrap().unwrap()
    }

    /// Waits for a line of standard error that begins so, and gives all up to there.
    fn complaint(&mut self, start: &str) -> String {
        let mut text = String::new();
        for line in self.stderr.by_ref().map(Result::unwrap) {
            text.extend([&line, "\n"]);
            if line.starts_with(start) {
                break;
            }
        }
        text
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
