//! Parameters and bodies on the wire.

use std::pin::Pin;
use std::task::{Context, Poll};

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use specus::{ByteStream, Bytes, Router, TestClient, TestResponse, Value};

/// A router that answers `/` with its one binding, `color`, as JSON.
macro_rules! echo {
    (#[path $($options:tt)*] $type:ty) => { echo!("/:color", #[post(color)] #[path $($options)*] $type) };
    (#[$($binding:tt)*] $type:ty) => { echo!("/", #[post] #[$($binding)*] $type) };
    ($route:literal, #[$($method:tt)*] #[$($binding:tt)*] $type:ty) => {{
        struct Echo;
        #[specus::resource]
        impl Echo {
            #[$($method)*]
            fn echo(&self, #[$($binding)*] color: $type) -> specus::Response {
                specus::Response::ok(color)
            }
        }
        let mut router = specus::Router::new();
        router.route($route).link(Echo);
        router
    }};
}

mod budgets;
mod codecs;
mod forms;
mod headers;
mod limits;
#[cfg(feature = "multipart")]
mod multipart;
mod parameters;
mod requests;
mod responses;
mod round_trips;
mod senders;
mod sharing;
mod streams;
#[cfg(feature = "xml")]
mod xml;

const FORM: &str = "application/x-www-form-urlencoded";

/// The value of a 200, or else the status and each fault as `place: detail`.
fn outcome(response: TestResponse) -> Value {
    if response.status() == 200 {
        return response.value();
    }
    let problem = response.value();
    let faults = problem["errors"].as_array().into_iter().flatten().map(|fault| {
        let text = |key: &str| fault[key].as_str().unwrap_or_default().to_owned();
        format!(" {}{}: {}", text("name"), text("pointer"), text("detail"))
    });
    format!("{}{}", response.status().as_u16(), faults.collect::<String>()).into()
}

async fn ask(router: &Router, target: &str) -> Value {
    outcome(TestClient::new(router.clone()).post(target).await)
}

async fn send(router: &Router, content_type: &str, body: impl AsRef<[u8]>) -> Value {
    let request = TestClient::new(router.clone()).post("/").header("Content-Type", content_type);
    outcome(request.body(body.as_ref().to_vec()).await)
}

async fn send_stream(router: &Router, content_type: &str, body: ByteStream) -> Value {
    outcome(
        TestClient::new(router.clone()).post("/").header("Content-Type", content_type).payload(body).await,
    )
}

/// Answers with whatever `respond` makes.
async fn answer(
    mut router: Router,
    respond: impl Fn() -> specus::Response + Send + Sync + 'static,
) -> TestResponse {
    router.route("/").link_fn(move |_| std::future::ready(Ok(respond())));
    TestClient::new(router).get("/").await
}

/// A body of no declared length, in chunks of a size.
fn chunked(bytes: impl AsRef<[u8]>, size: usize) -> ByteStream {
    let chunks: Vec<_> =
        bytes.as_ref().chunks(size).map(|it| Poll::Ready(Ok(Bytes::copy_from_slice(it)))).collect();
    scripted(chunks)
}

/// A body that goes through these steps. After `Pending`, it stays silent.
fn scripted(steps: impl IntoIterator<Item = Step, IntoIter: Send + Unpin + 'static>) -> ByteStream {
    ByteStream::new(Script(steps.into_iter().peekable()))
}

type Step = Poll<Result<Bytes, &'static str>>;

struct Script<I: Iterator<Item = Step>>(std::iter::Peekable<I>);

impl<I: Iterator<Item = Step> + Unpin> futures_core::Stream for Script<I> {
    type Item = Result<Bytes, &'static str>;

    fn poll_next(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        match self.0.next_if(Poll::is_ready) {
            Some(step) => step.map(Some),
            None if self.0.peek().is_some() => Poll::Pending,
            None => Poll::Ready(None),
        }
    }
}

/// Runs a test on the same few hundred values each time.
fn for_all<S: Strategy>(values: S, test: impl AsyncFn(S::Value)) {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let config = Config { cases: 200, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&values, |value| {
        runtime.block_on(test(value));
        Ok(())
    });
    outcome.unwrap();
}
