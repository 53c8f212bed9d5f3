//! The response that controllers make.

use std::fmt;

use http::header::{CONTENT_TYPE, LOCATION};
use http::response::Parts;
use http::{Extensions, HeaderMap, HeaderName, HeaderValue, StatusCode};

use specus_core::operation::OutgoingResponse;
use specus_core::{Body, BoxError, ByteStream, Payload};

use super::Rejection;

/// A status, headers and a body, which stays a value until it is sent.
///
/// The shortcuts for 4xx and 5xx are sent as problems, in the router's format, unless they are given a body.
///
/// ```
/// # use specus::Response;
/// let response = Response::created("/cities/rome").with_body(vec![753]).with_header("X-Era", "BC");
/// assert_eq!(response.status(), 201);
/// ```
#[must_use]
pub struct Response {
    pub(crate) parts: Parts,
    pub(crate) body: Body,
    /// What an empty body is to be made from, once the router's format is at hand.
    pub(crate) rejection: Option<Box<Rejection>>,
    /// Why the response cannot be sent. It is kept so that building one never fails.
    pub(crate) fault: Option<BoxError>,
}

impl Response {
    /// A response without headers or a body.
    #[inline]
    pub fn new(status: StatusCode) -> Self {
        let (mut parts, ()) = http::Response::new(()).into_parts();
        parts.status = status;
        Self { parts, body: Body::empty(), rejection: None, fault: None }
    }

    /// A typed response, as the core has written it.
    #[inline]
    pub(crate) fn of_outgoing(OutgoingResponse { status, headers, body, error }: OutgoingResponse) -> Self {
        let (mut parts, ()) = http::Response::new(()).into_parts();
        (parts.status, parts.headers) = (status, headers);
        Self { parts, body, rejection: None, fault: error }
    }

    /// Has `choose` give a body its content type. If that fails, the response cannot be sent.
    pub(crate) fn choose_content_type(
        &mut self,
        choose: impl FnOnce(&mut HeaderMap) -> Result<(), BoxError>,
    ) {
        if !self.body.is_empty()
            && let Err(error) = choose(&mut self.parts.headers)
        {
            self.fault = Some(error);
        }
    }

    /// 200, with a body. A model is sent as JSON, unless a content type is set.
    pub fn ok(body: impl Payload) -> Self {
        Self::new(StatusCode::OK).with_body(body)
    }

    /// 200, with plain text.
    pub fn text(text: impl Into<String>) -> Self {
        Self::ok(text.into()).with_header(CONTENT_TYPE, HeaderValue::from_static("text/plain; charset=utf-8"))
    }

    /// 201, with a `Location`.
    pub fn created(location: impl AsRef<str>) -> Self {
        Self::new(StatusCode::CREATED).with_header(LOCATION, location.as_ref())
    }

    /// 202.
    pub fn accepted() -> Self {
        Self::new(StatusCode::ACCEPTED)
    }

    /// 204.
    pub fn no_content() -> Self {
        Self::new(StatusCode::NO_CONTENT)
    }

    /// 304.
    pub fn not_modified() -> Self {
        Self::new(StatusCode::NOT_MODIFIED)
    }

    /// 400.
    pub fn bad_request() -> Self {
        Rejection::from(StatusCode::BAD_REQUEST).into()
    }

    /// 401.
    pub fn unauthorized() -> Self {
        Rejection::from(StatusCode::UNAUTHORIZED).into()
    }

    /// 403.
    pub fn forbidden() -> Self {
        Rejection::from(StatusCode::FORBIDDEN).into()
    }

    /// 404.
    pub fn not_found() -> Self {
        Rejection::from(StatusCode::NOT_FOUND).into()
    }

    /// 409.
    pub fn conflict() -> Self {
        Rejection::from(StatusCode::CONFLICT).into()
    }

    /// 410.
    pub fn gone() -> Self {
        Rejection::from(StatusCode::GONE).into()
    }

    /// 500.
    pub fn server_error() -> Self {
        Rejection::from(StatusCode::INTERNAL_SERVER_ERROR).into()
    }

    /// Replaces the status.
    pub fn with_status(mut self, status: StatusCode) -> Self {
        self.parts.status = status;
        self
    }

    /// Sets a header, as [`set_header`](Self::set_header) does.
    pub fn with_header(
        mut self,
        name: impl TryInto<HeaderName, Error: Into<http::Error>>,
        value: impl TryInto<HeaderValue, Error: Into<http::Error>>,
    ) -> Self {
        self.set_header(name, value);
        self
    }

    /// Sets the content type, whose codec encodes the body.
    pub fn with_content_type(self, media_type: impl TryInto<HeaderValue, Error: Into<http::Error>>) -> Self {
        self.with_header(CONTENT_TYPE, media_type)
    }

    /// Replaces the body.
    pub fn with_body(mut self, body: impl Payload) -> Self {
        self.set_body(body);
        self
    }

    /// The status.
    pub fn status(&self) -> StatusCode {
        self.parts.status
    }

    /// Replaces the status.
    pub fn set_status(&mut self, status: StatusCode) {
        self.parts.status = status;
    }

    /// The headers.
    pub fn headers(&self) -> &HeaderMap {
        &self.parts.headers
    }

    /// The headers, to change them.
    pub fn headers_mut(&mut self) -> &mut HeaderMap {
        &mut self.parts.headers
    }

    /// Sets a header, in place of any of that name. If the name or value is not allowed in HTTP, that is
    /// logged and a 500 is sent.
    pub fn set_header(
        &mut self,
        name: impl TryInto<HeaderName, Error: Into<http::Error>>,
        value: impl TryInto<HeaderValue, Error: Into<http::Error>>,
    ) {
        match (name.try_into(), value.try_into()) {
            (Ok(name), Ok(value)) => drop(self.parts.headers.insert(name, value)),
            (Ok(name), Err(_)) => {
                self.fault = Some(format!("the value of the header `{name}` is invalid").into())
            }
            (Err(error), _) => self.fault = Some(Box::new(error.into())),
        }
    }

    /// The body.
    pub fn body(&self) -> &Body {
        &self.body
    }

    /// The body, to change it while it is still a value.
    pub fn body_mut(&mut self) -> &mut Body {
        &mut self.body
    }

    /// Replaces the body. The content type stays.
    pub fn set_body(&mut self, body: impl Payload) {
        self.body = Body::new(body);
    }

    /// Values that are not sent, for modifiers and tower layers.
    pub fn extensions(&self) -> &Extensions {
        &self.parts.extensions
    }

    /// The extensions, to change them.
    pub fn extensions_mut(&mut self) -> &mut Extensions {
        &mut self.parts.extensions
    }
}

/// A 500 that depends on no code of the user's.
pub(crate) fn last_resort() -> http::Response<ByteStream> {
    let mut response = http::Response::new(r#"{"title":"Internal Server Error","status":500}"#.into());
    *response.status_mut() = StatusCode::INTERNAL_SERVER_ERROR;
    response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static("application/problem+json"));
    response
}

impl From<Rejection> for Response {
    fn from(mut rejection: Rejection) -> Self {
        let mut response = Self::new(rejection.status());
        response.parts.headers = rejection.take_headers();
        response.rejection = Some(Box::new(rejection));
        response
    }
}

impl From<http::Response<ByteStream>> for Response {
    fn from(response: http::Response<ByteStream>) -> Self {
        let (parts, stream) = response.into_parts();
        // The answer to HEAD has a type and a length, and yet no bytes.
        let bare = stream.length() == Some(0) && !parts.headers.contains_key(CONTENT_TYPE);
        Self { parts, body: if bare { Body::empty() } else { stream.into() }, rejection: None, fault: None }
    }
}

impl fmt::Debug for Response {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Response").field("status", &self.status()).finish_non_exhaustive()
    }
}
