//! Servers on loopback sockets.

#[cfg(feature = "compression")]
mod compression;
mod connections;
mod patience;
#[cfg(unix)]
mod process;
mod protocols;
mod refusals;
mod shutdown;
#[cfg(feature = "tls")]
mod tls;

use std::io;
use std::net::SocketAddr;

use specus::{Response, Router, Server, http};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{mpsc, oneshot};
use tokio::task::JoinHandle;

use crate::chains::Says;

/// A server, which stops when this is dropped.
struct Running {
    address: SocketAddr,
    stop: oneshot::Sender<()>,
    task: JoinHandle<io::Result<()>>,
}

impl Running {
    async fn new(router: Router) -> Self {
        Self::with(router, |server| server).await
    }

    async fn with(router: Router, configure: impl FnOnce(Server) -> Server) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = listener.local_addr().unwrap();
        let (stop, stopped) = oneshot::channel();
        let server = specus::serve(listener, router).with_shutdown(async { _ = stopped.await });
        Self { address, stop, task: tokio::spawn(configure(server).into_future()) }
    }

    /// Opens a connection and writes to it.
    async fn send(&self, text: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.address).await.unwrap();
        stream.write_all(text.as_bytes()).await.unwrap();
        stream
    }

    /// Begins the shutdown, and gives its end.
    fn stop(self) -> JoinHandle<io::Result<()>> {
        self.stop.send(()).unwrap();
        self.task
    }
}

/// A router whose `/` says `salve`.
fn greeter() -> Router {
    let mut router = Router::new();
    router.route("/").link(Says("salve"));
    router
}

/// Adds `/held`. Each request to it hands the test a sender, and waits for its answer from that.
fn hold(router: &mut Router) -> mpsc::UnboundedReceiver<oneshot::Sender<Response>> {
    let (arrive, arrivals) = mpsc::unbounded_channel();
    router.route("/held").link_fn(move |_| {
        let (answer, answered) = oneshot::channel();
        arrive.send(answer).unwrap();
        async { Ok(answered.await?) }
    });
    arrivals
}

fn get(path: &str) -> String {
    format!("GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n")
}

async fn read_until(stream: &mut (impl AsyncRead + Unpin), end: &str) -> String {
    let mut text = Vec::new();
    while !text.ends_with(end.as_bytes()) {
        let byte = stream.read_u8().await;
        text.push(byte.unwrap_or_else(|error| panic!("{error} after {:?}", String::from_utf8_lossy(&text))));
    }
    String::from_utf8(text).unwrap()
}

/// All that comes until the server closes or resets the connection.
async fn read_rest(stream: &mut (impl AsyncRead + Unpin)) -> String {
    let mut text = Vec::new();
    let _ = stream.read_to_end(&mut text).await;
    String::from_utf8(text).unwrap()
}

/// An HTTP/2 client.
#[derive(Clone)]
struct Http2(h2::client::SendRequest<specus::Bytes>);

impl Http2 {
    async fn over(stream: impl AsyncRead + AsyncWrite + Unpin + Send + 'static) -> Self {
        let (sender, connection) = h2::client::handshake(stream).await.unwrap();
        tokio::spawn(connection);
        Self(sender)
    }

    async fn start(&self, path: &str) -> h2::client::ResponseFuture {
        let request = http::Request::get(format!("http://localhost{path}")).body(()).unwrap();
        self.0.clone().ready().await.unwrap().send_request(request, true).unwrap().0
    }

    async fn text(response: h2::client::ResponseFuture) -> Result<String, h2::Error> {
        let (mut body, mut text) = (response.await?.into_body(), Vec::new());
        while let Some(chunk) = body.data().await {
            text.extend(chunk?);
        }
        Ok(String::from_utf8(text).unwrap())
    }

    async fn get(&self, path: &str) -> Result<String, h2::Error> {
        Self::text(self.start(path).await).await
    }
}
