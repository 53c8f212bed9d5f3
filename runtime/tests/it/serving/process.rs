//! What needs a process of its own. Each test starts this binary again, to be the server.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr, Command, Stdio};

use specus::Response;

use super::{get, greeter};

const ROLE: &str = "SPECUS_TEST_SERVER";

struct Process {
    child: Child,
    stderr: BufReader<ChildStderr>,
    address: String,
}

impl Process {
    /// In the test, starts the server. In the server, serves and exits.
    fn start() -> Self {
        if std::env::var_os(ROLE).is_some() {
            serve();
            std::process::exit(0);
        }
        let mut child = Command::new("sh")
            .args(["-c", r#"ulimit -n 32 && exec "$@""#, "sh"])
            .arg(std::env::current_exe().unwrap())
            .args(["--exact", "--nocapture", std::thread::current().name().unwrap()])
            .env(ROLE, "1")
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let stderr = BufReader::new(child.stderr.take().unwrap());
        let mut process = Self { child, stderr, address: String::new() };
        process.address = process.wait_for("127.0.0.1:").trim().to_owned();
        process
    }

    fn wait_for(&mut self, part: &str) -> String {
        (&mut self.stderr).lines().map(Result::unwrap).find(|line| line.contains(part)).expect(part)
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    fn send(&self, path: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.write_all(get(path).as_bytes()).unwrap();
        stream
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[tokio::main(flavor = "current_thread")]
async fn serve() {
    tracing_subscriber::fmt().with_writer(std::io::stderr).init();
    let mut router = greeter();
    router.route("/slow").link_fn(async |_| {
        eprintln!("working");
        tokio::time::sleep(std::time::Duration::from_millis(300)).await;
        Ok(Response::text("done"))
    });
    router.route("/endless").link_fn(async |_| {
        eprintln!("working");
        std::future::pending::<specus::Result<Response>>().await
    });
    router.limits_mut().shutdown_timeout = std::time::Duration::from_secs(600);
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    eprintln!("{}", listener.local_addr().unwrap());
    specus::serve(listener, router).await.unwrap();
}

#[test]
fn sigterm_and_ctrl_c_let_requests_finish() {
    for signal in ["TERM", "INT"] {
        let mut server = Process::start();
        let mut stream = server.send("/slow");
        server.wait_for("working");
        server.signal(signal);

        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        assert!(response.ends_with("done"), "{response}");
        assert!(server.child.wait().unwrap().success());
    }
}

#[test]
fn running_out_of_file_descriptors_does_not_end_the_server() {
    let mut server = Process::start();
    let crowd: Vec<_> = (0..48).map(|_| server.send("/")).collect();
    server.wait_for("cannot accept connections");
    drop(crowd);

    let mut status = [0; 12];
    server.send("/").read_exact(&mut status).unwrap();
    assert_eq!(&status, b"HTTP/1.1 200");
}

#[test]
fn a_second_signal_stops_the_server_at_once() {
    let mut server = Process::start();
    let mut stream = server.send("/endless");
    server.wait_for("working");
    server.signal("TERM");
    // Signals that come together are taken for one.
    while TcpStream::connect(&server.address).is_ok() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    server.signal("INT");

    stream.set_read_timeout(Some(std::time::Duration::from_secs(20))).unwrap();
    assert_eq!(stream.read(&mut [0]).unwrap(), 0);
    server.wait_for("cutting off");
    assert!(server.child.wait().unwrap().success());
}

#[test]
fn waiting_connections_are_served_at_shutdown_though_file_descriptors_are_short() {
    let mut server = Process::start();
    let crowd: Vec<_> = (0..48).map(|_| server.send("/")).collect();
    server.wait_for("cannot accept connections");
    server.signal("TERM");
    for mut stream in crowd {
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        assert!(response.ends_with("salve"), "{response}");
    }
}
