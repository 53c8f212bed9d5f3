//! The command line that `specus::run` gives the example.
#![allow(clippy::unwrap_used)]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Stdio};

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_by-hand"));
    command.args(arguments).env_remove("RUST_LOG");
    command
}

/// The exit code, standard output and standard error.
fn run(arguments: &[&str]) -> (Option<i32>, String, String) {
    let output = command(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

/// What the server logs for one request.
fn log_of(mut command: Command) -> String {
    let mut server = command.stderr(Stdio::piped()).spawn().unwrap();
    let (mut stderr, mut greeting) = (BufReader::new(server.stderr.take().unwrap()), String::new());
    stderr.read_line(&mut greeting).unwrap();
    let mut stream =
        TcpStream::connect(greeting.trim().strip_prefix("listening on http://").unwrap()).unwrap();
    stream.write_all(b"GET /cities HTTP/1.0\r\n\r\n").unwrap();
    stream.read_to_end(&mut Vec::new()).unwrap();
    server.kill().and_then(|()| server.wait()).unwrap();
    std::io::read_to_string(stderr).unwrap()
}

#[test]
fn serving_says_where_it_listens_and_logs_by_rust_log() {
    assert_eq!(log_of(command(&["--address=127.0.0.1:0"])), "");
    let mut verbose = command(&["serve", "--address", "127.0.0.1:0"]);
    verbose.env("RUST_LOG", "specus=info");
    assert!(log_of(verbose).contains("http.response.status_code=401"));
}

#[test]
fn an_address_in_use_is_a_failure_that_names_it() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    let (code, _, error) = run(&["serve", "--address", &address]);
    assert_eq!(code, Some(1));
    assert!(error.starts_with(&format!("error: cannot listen on {address}: ")), "{error}");
}

#[test]
fn the_document_is_printed_as_json_or_yaml() {
    let (code, json, _) = run(&["openapi"]);
    assert!(code == Some(0) && json.starts_with('{') && json.contains(r#""title": "Atlas""#), "{json}");
    assert!(run(&["openapi", "--format", "yaml"]).1.starts_with("openapi: "));
}

#[test]
fn a_wrong_call_exits_with_2_and_the_usage() {
    for (arguments, cause) in [
        (&["sreve"][..], "there is no command `sreve`"),
        (&["serve", "--address"], "`--address` needs a value"),
        (&["serve", "--port", "80"], "unexpected argument `--port`"),
        (&["openapi", "--format=xml"], "not `xml`"),
    ] {
        let (code, _, error) = run(arguments);
        assert!(code == Some(2) && error.contains(cause) && error.contains("Commands:"), "{error}");
    }
    assert_eq!(run(&["--help"]).0, Some(0));
}
