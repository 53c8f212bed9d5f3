//! Sending requests to a router without a socket.

mod request;
mod response;

use std::net::{Ipv4Addr, SocketAddr};

use http::{HeaderMap, HeaderName, HeaderValue, Method};

pub use request::TestRequest;
pub use response::TestResponse;

use crate::router::Router;

/// Sends requests to a router in the same process, through all that a server would run.
///
/// As befits a test, it panics on a mistake: a startup error, an invalid header, a body that is not
/// what was asked for.
///
/// ```
/// # use specus::{Response, Router, TestClient};
/// # #[tokio::main(flavor = "current_thread")] async fn main() {
/// let mut router = Router::new();
/// router.route("/ping").link_fn(async |_| Ok(Response::text("pong")));
///
/// let client = TestClient::new(router);
/// let response = client.get("/ping").header("Accept", "text/plain").await;
/// assert_eq!(response.status(), 200);
/// assert_eq!(response.text(), "pong");
/// # }
/// ```
#[derive(Debug, Clone)]
pub struct TestClient {
    router: Router,
    headers: HeaderMap,
}

impl TestClient {
    /// Starts the router. Its requests come from 127.0.0.1.
    #[track_caller]
    pub fn new(router: Router) -> Self {
        or_fail(router.start().map(drop), "the test client has no router");
        Self { router, headers: HeaderMap::new() }
    }

    /// Sends a header with every request that does not set it itself.
    #[must_use]
    #[track_caller]
    pub fn with_header(mut self, name: impl AsRef<str>, value: impl AsRef<[u8]>) -> Self {
        let (name, value) = header(name.as_ref(), value.as_ref());
        self.headers.append(name, value);
        self
    }

    /// A request with any method. `target` is a path, with or without a query. Await it to send it.
    #[track_caller]
    pub fn request(&self, method: impl AsRef<str>, target: impl AsRef<str>) -> TestRequest {
        let request = http::Request::builder().method(method.as_ref()).uri(target.as_ref());
        let request = request.extension(SocketAddr::from((Ipv4Addr::LOCALHOST, 0)));
        TestRequest::new(
            self.clone(),
            or_fail(request.body(specus_core::Body::empty()), "the request is invalid"),
        )
    }

    /// A `GET` request.
    #[track_caller]
    pub fn get(&self, target: impl AsRef<str>) -> TestRequest {
        self.request(Method::GET, target)
    }

    /// A `HEAD` request.
    #[track_caller]
    pub fn head(&self, target: impl AsRef<str>) -> TestRequest {
        self.request(Method::HEAD, target)
    }

    /// A `POST` request.
    #[track_caller]
    pub fn post(&self, target: impl AsRef<str>) -> TestRequest {
        self.request(Method::POST, target)
    }

    /// A `PUT` request.
    #[track_caller]
    pub fn put(&self, target: impl AsRef<str>) -> TestRequest {
        self.request(Method::PUT, target)
    }

    /// A `PATCH` request.
    #[track_caller]
    pub fn patch(&self, target: impl AsRef<str>) -> TestRequest {
        self.request(Method::PATCH, target)
    }

    /// A `DELETE` request.
    #[track_caller]
    pub fn delete(&self, target: impl AsRef<str>) -> TestRequest {
        self.request(Method::DELETE, target)
    }

    /// An `OPTIONS` request.
    #[track_caller]
    pub fn options(&self, target: impl AsRef<str>) -> TestRequest {
        self.request(Method::OPTIONS, target)
    }
}

#[track_caller]
fn header(name: &str, value: &[u8]) -> (HeaderName, HeaderValue) {
    let name = or_fail(HeaderName::try_from(name), "the header is invalid");
    (name, or_fail(HeaderValue::from_bytes(value), "the header is invalid"))
}

#[track_caller]
#[expect(clippy::panic, reason = "that is how a test fails")]
fn or_fail<T>(result: Result<T, impl std::fmt::Display>, what: &str) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{what}: {error}"),
    }
}
