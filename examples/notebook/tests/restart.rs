//! The server as its users run it: a process, on a file in its working directory.

#![allow(clippy::unwrap_used, reason = "helpers of tests may panic too")]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

/// It is killed without warning when it is dropped.
struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(folder: &Path) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_notebook"));
        command.args(["serve", "--address", "127.0.0.1:0"]).current_dir(folder);
        let process =
            command.env_remove("DATABASE_URL").env_remove("RUST_LOG").stderr(Stdio::piped()).spawn().unwrap();
        let (mut server, mut line) = (Self { process, address: String::new() }, String::new());
        BufReader::new(server.process.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(line.starts_with("listening on http://"), "{line}");
        server.address = line.trim().replace("listening on http://", "");
        server
    }

    /// Takes the method and the target, such as `GET /notes`.
    fn send(&self, request: &str, body: Option<Value>) -> (u16, Value) {
        let (mut stream, mut response) = (TcpStream::connect(&self.address).unwrap(), String::new());
        let body = body.map(|body| body.to_string()).unwrap_or_default();
        let headers =
            format!("Connection: close\r\nContent-Type: application/json\r\nContent-Length: {}", body.len());
        stream
            .write_all(format!("{request} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n\r\n{body}").as_bytes())
            .unwrap();
        stream.read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        (head.split(' ').nth(1).unwrap().parse().unwrap(), serde_json::from_str(body).unwrap_or_default())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

#[test]
fn notes_outlast_the_server() {
    let home = tempfile::tempdir().unwrap();
    let server = Server::start(home.path());
    let (_, folder) = server.send("POST /folders", Some(json!({"name": "Home"})));
    let sent = json!({"title": "Milk", "text": "Two litres", "tags": ["shop"], "folderId": folder["id"]});
    let (status, note) = server.send("POST /notes", Some(sent.clone()));
    assert_eq!((status, &note["id"], &note["status"]), (201, &json!(1), &json!("open")));
    assert!(sent.as_object().unwrap().iter().all(|(key, value)| &note[key] == value), "{note}");
    assert!(note["createdAt"].is_string());
    drop(server);

    let server = Server::start(home.path());
    assert_eq!(server.send("GET /notes", None), (200, json!([note])));
    assert_eq!(server.send("GET /folders", None), (200, json!([folder])));
    assert_eq!(server.send("POST /notes", Some(sent)).0, 409);

    assert_eq!(server.send(&format!("DELETE /folders/{}", folder["id"].as_str().unwrap()), None).0, 200);
    assert_eq!(server.send("GET /notes", None).1[0].get("folderId"), None);
}

#[test]
fn generated_operations_filter_change_and_delete() {
    let home = tempfile::tempdir().unwrap();
    let server = Server::start(home.path());
    for title in ["Milk", "Mend the gate", "Bread"] {
        server.send("POST /notes", Some(json!({"title": title, "text": "Soon"})));
    }
    let (status, note) = server.send("PATCH /notes/1", Some(json!({"status": "done", "text": null})));
    assert_eq!((status, &note["title"], note.get("text")), (200, &json!("Milk"), None));
    assert_eq!(server.send("PATCH /notes/9", Some(json!({}))).0, 404);

    let ids = |query: &str| {
        let (_, notes) = server.send(&format!("GET /notes?{query}"), None);
        notes.as_array().unwrap().iter().map(|note| note["id"].as_i64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(ids("status=open"), [3, 2]);
    assert_eq!(ids("search=M"), [2, 1]);
    assert_eq!(ids("before=3&limit=1"), [2]);
    assert_eq!([server.send("DELETE /notes/2", None).0, server.send("DELETE /notes/2", None).0], [204, 404]);
}
