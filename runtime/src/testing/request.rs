//! A test's request.

use std::pin::Pin;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bytes::Bytes;
use http::header::{AUTHORIZATION, CONTENT_LENGTH, CONTENT_TYPE};

use super::{TestClient, TestResponse, header, or_fail};
use crate::message::Request;
use crate::router::{Started, answer};
use specus_core::model::Direction;
use specus_core::{Body, ByteStream, Payload};

/// A request of a [`TestClient`]. Awaiting it sends it and reads the whole response.
#[must_use = "a request is sent when it is awaited"]
pub struct TestRequest {
    client: TestClient,
    message: http::Request<Body>,
    /// Whether the body is sent with no other headers than the test's own.
    raw: bool,
}

impl TestRequest {
    pub(super) fn new(client: TestClient, message: http::Request<Body>) -> Self {
        Self { client, message, raw: true }
    }

    /// Adds a header, beside any of that name.
    #[track_caller]
    pub fn header(mut self, name: impl AsRef<str>, value: impl AsRef<[u8]>) -> Self {
        let (name, value) = header(name.as_ref(), value.as_ref());
        self.message.headers_mut().append(name, value);
        self
    }

    /// Adds `Authorization: Bearer`.
    #[track_caller]
    pub fn bearer(self, token: &str) -> Self {
        self.header(AUTHORIZATION, format!("Bearer {token}"))
    }

    /// Adds `Authorization: Basic`.
    pub fn basic(self, username: &str, password: &str) -> Self {
        self.header(AUTHORIZATION, format!("Basic {}", STANDARD.encode(format!("{username}:{password}"))))
    }

    /// Attaches a value, as middleware would: a peer's `SocketAddr` or `PeerCertificates`, for example.
    pub fn attach<T: Clone + Send + Sync + 'static>(mut self, value: T) -> Self {
        self.message.extensions_mut().insert(value);
        self
    }

    /// Sends a serde value as JSON, whether or not the operation would accept it. A `Content-Type`
    /// that was set before stays, such as `application/merge-patch+json`.
    #[track_caller]
    pub fn json(self, value: &(impl serde::Serialize + ?Sized)) -> Self {
        let mut request = self.body(or_fail(serde_json::to_vec(value), "the value has no JSON form"));
        let json = http::HeaderValue::from_static("application/json");
        request.message.headers_mut().entry(CONTENT_TYPE).or_insert(json);
        request
    }

    /// Sends exactly these bytes. They have a type only if a header gives one.
    pub fn body(mut self, bytes: impl Into<Bytes>) -> Self {
        *self.message.body_mut() = bytes.into().into();
        Self { raw: true, ..self }
    }

    /// Sends a model or a stream, encoded for the `Content-Type` header, by default as JSON.
    pub fn payload(mut self, payload: impl Payload) -> Self {
        *self.message.body_mut() = Body::new(payload);
        Self { raw: false, ..self }
    }

    /// Sends the request, and gives the response as soon as it has a head, for a body that may not end.
    pub async fn stream(self) -> http::Response<ByteStream> {
        let app = or_fail(self.client.router.start(), "the test client has no router").app.clone();
        let mut response = answer(&app, &mut self.into_request()).await;
        // A server leaves this to hyper.
        let bodiless = matches!(response.status().as_u16(), ..200 | 204 | 304);
        if let Some(length) = response.body().length().filter(|_| !bodiless) {
            response.headers_mut().entry(CONTENT_LENGTH).or_insert(length.into());
        }
        response
    }

    /// The request as the first controller would get it, for calling an operation or a hook directly.
    ///
    /// ```
    /// # use specus::{Router, TestClient};
    /// let request = TestClient::new(Router::new()).get("/").header("X-Tenant", "Ostia").into_request();
    /// assert_eq!(request.header("X-Tenant"), Some("Ostia"));
    /// ```
    #[track_caller]
    pub fn into_request(self) -> Request {
        let Started { app, connection } =
            or_fail(self.client.router.start(), "the test client has no router");
        let (mut parts, body) = self.message.into_parts();
        let own = std::mem::replace(&mut parts.headers, self.client.headers.clone());
        parts.headers.extend(own);
        let body = if self.raw {
            body.as_bytes().cloned().map_or_else(ByteStream::empty, ByteStream::from)
        } else {
            let encoded = body.encode(&mut parts.headers, &app.info.settings.codecs, Direction::Request);
            or_fail(encoded, "the request's body cannot be encoded")
        };
        if let Some(length) = body.length().filter(|length| *length > 0) {
            parts.headers.entry(CONTENT_LENGTH).or_insert(length.into());
        }
        app.receive(connection, http::Request::from_parts(parts, body))
    }
}

impl IntoFuture for TestRequest {
    type Output = TestResponse;
    type IntoFuture = Pin<Box<dyn Future<Output = TestResponse> + Send>>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(async move { TestResponse::read(self.stream().await).await })
    }
}

impl std::fmt::Debug for TestRequest {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.message.method(), self.message.uri())
    }
}
