//! Controllers in chains.

mod errors;
mod links;
mod responses;
mod spans;
mod tower;

use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};

use specus::{ByteStream, Bytes, Chain, Controller, Outcome, Request, Response, Result, Router, TestClient};
use tokio::sync::mpsc;

/// A client of a router whose one route is `/`.
pub fn client(link: impl FnOnce(&mut Chain)) -> TestClient {
    let mut router = Router::new();
    link(router.route("/"));
    TestClient::new(router)
}

/// Responds with a text.
pub struct Says(pub &'static str);

impl Controller for Says {
    async fn handle(&self, _: &mut Request) -> Result<Outcome> {
        Ok(Response::text(self.0).into())
    }
}

/// What happened, in order.
#[derive(Clone, Default)]
pub struct Journal(Arc<Mutex<Vec<&'static str>>>);

impl Journal {
    pub fn note(&self, event: &'static str) {
        self.0.lock().unwrap().push(event);
    }

    pub fn events(&self) -> Vec<&'static str> {
        self.0.lock().unwrap().clone()
    }

    /// Middleware that notes its name and passes the request on.
    pub fn step(&self, name: &'static str) -> impl Controller + use<> {
        struct Step(Journal, &'static str);

        impl Controller for Step {
            async fn handle(&self, _: &mut Request) -> Result<Outcome> {
                self.0.note(self.1);
                Ok(Outcome::Pass)
            }
        }
        Step(self.clone(), name)
    }
}

pub type Chunk = std::io::Result<Bytes>;

/// A stream of what is sent to it, one chunk at a time.
pub fn pipe() -> (mpsc::Sender<Chunk>, ByteStream) {
    struct Pipe(mpsc::Receiver<Chunk>);

    impl futures_core::Stream for Pipe {
        type Item = Chunk;

        fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Chunk>> {
            self.0.poll_recv(context)
        }
    }
    let (sender, receiver) = mpsc::channel(1);
    (sender, ByteStream::new(Pipe(receiver)))
}

/// Responds with a stream that fails after its first chunk.
pub async fn breaks_off(_: Request) -> Result<Response> {
    let (sender, stream) = pipe();
    tokio::spawn(async move {
        sender.send(Ok("first".into())).await.unwrap();
        tokio::time::sleep(std::time::Duration::from_millis(10)).await;
        sender.send(Err(std::io::Error::other("the spring ran dry"))).await.unwrap();
    });
    Ok(Response::ok(stream))
}
