//! The typed client of `specs/shop.yaml`, against servers that say what each test has them say.

mod calls;
mod credentials;
mod paging;
mod reading;
mod redirects;
mod retries;
mod servers;
mod sockets;
mod trip;

use std::sync::{Arc, Mutex};

use specus::client::Transport;
use specus::{BoxError, ByteStream, http};
use specus_tests::shop::Client;
use tower::service_fn;

/// The code that has no server.
mod alone {
    specus::include_api!("shop_client");
}

/// It has the names that a client's own could collide with.
mod awkward {
    specus::include_api!("awkward_client");
}

type Answer = http::Response<ByteStream>;

const REX: &str = r#"{"name":"Rex"}"#;

fn answer(status: u16, headers: &[(&str, &str)], body: impl Into<ByteStream>) -> Answer {
    let response =
        headers.iter().fold(http::Response::builder(), |it, (name, value)| it.header(*name, *value));
    response.status(status).body(body.into()).unwrap()
}

fn json(status: u16, body: impl Into<ByteStream>) -> Answer {
    answer(status, &[("content-type", "application/json")], body)
}

/// The requests that a server has got.
#[derive(Clone, Default)]
struct Heard(Arc<Mutex<Vec<http::Request<String>>>>);

impl Heard {
    fn each<T>(&self, part: impl FnMut(&http::Request<String>) -> T) -> Vec<T> {
        self.0.lock().unwrap().iter().map(part).collect()
    }

    fn urls(&self) -> Vec<String> {
        self.each(|request| request.uri().to_string())
    }

    fn bodies(&self) -> Vec<String> {
        self.each(|request| request.body().clone())
    }

    /// It is empty where a request has none.
    fn headers(&self, name: &str) -> Vec<String> {
        self.each(|request| request.headers().get(name).map_or("", |it| it.to_str().unwrap()).to_owned())
    }
}

/// A server that answers by a function. Where that gives nothing, the connection breaks.
fn server(
    respond: impl FnMut(&http::Request<String>) -> Option<Answer> + Send + 'static,
) -> (Transport, Heard) {
    let (heard, respond) = (Heard::default(), Arc::new(Mutex::new(respond)));
    let notes = heard.clone();
    let service = service_fn(move |request: http::Request<ByteStream>| {
        let (notes, respond) = (notes.clone(), respond.clone());
        async move {
            let ((head, body), mut bytes) = (request.into_parts(), Vec::new());
            body.write_to(&mut bytes).await?;
            tokio::task::yield_now().await;
            let request = http::Request::from_parts(head, String::from_utf8(bytes)?);
            let response = respond.lock().unwrap()(&request);
            notes.0.lock().unwrap().push(request);
            response.ok_or(BoxError::from("the connection broke"))
        }
    });
    (Transport::new(service), heard)
}

/// A server that gives these answers in turn.
fn script(answers: impl IntoIterator<Item = Answer, IntoIter: Send + 'static>) -> (Transport, Heard) {
    let mut answers = answers.into_iter();
    server(move |_| answers.next())
}

/// A client of such a server, at `http://localhost`.
fn shop(answers: impl IntoIterator<Item = Answer, IntoIter: Send + 'static>) -> (Client, Heard) {
    let (transport, heard) = script(answers);
    (Client::over(transport), heard)
}
