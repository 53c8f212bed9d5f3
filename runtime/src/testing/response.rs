//! The response that a test gets.

use std::fmt;

use bytes::Bytes;
use http::header::AsHeaderName;
use http::response::Parts;
use http::{HeaderMap, StatusCode};
use http_body_util::BodyExt;
use serde::de::DeserializeOwned;

use super::or_fail;
use specus_core::ByteStream;

/// A response to a [`TestClient`](crate::TestClient), read to its end.
pub struct TestResponse {
    parts: Parts,
    /// The error is why the body was cut off.
    body: Result<Bytes, String>,
}

impl TestResponse {
    pub(super) async fn read(response: http::Response<ByteStream>) -> Self {
        let (parts, body) = response.into_parts();
        let body = BodyExt::collect(body).await.map(|all| all.to_bytes()).map_err(|error| error.to_string());
        Self { parts, body }
    }

    /// The status.
    pub fn status(&self) -> StatusCode {
        self.parts.status
    }

    /// The headers.
    pub fn headers(&self) -> &HeaderMap {
        &self.parts.headers
    }

    /// The first value of a header, if it is UTF-8.
    pub fn header(&self, name: impl AsHeaderName) -> Option<&str> {
        str::from_utf8(self.parts.headers.get(name)?.as_bytes()).ok()
    }

    /// Whether the body came to its end. Reading one that was cut off panics.
    pub fn is_complete(&self) -> bool {
        self.body.is_ok()
    }

    /// The body.
    #[track_caller]
    pub fn bytes(&self) -> &Bytes {
        or_fail(self.body.as_ref(), "the body was cut off")
    }

    /// The body, which must be UTF-8.
    #[track_caller]
    pub fn text(&self) -> &str {
        or_fail(str::from_utf8(self.bytes()), "the body is not text")
    }

    /// The body, which must be JSON of a serde type. Models are such types.
    #[track_caller]
    pub fn json<T: DeserializeOwned>(&self) -> T {
        or_fail(serde_json::from_slice(self.bytes()), &format!("unexpected {self:?}"))
    }

    /// The body, which must be JSON.
    #[track_caller]
    pub fn value(&self) -> serde_json::Value {
        self.json()
    }
}

impl fmt::Debug for TestResponse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TestResponse")
            .field("status", &self.parts.status)
            .field("headers", &self.parts.headers)
            .field("body", &self.body)
            .finish()
    }
}
