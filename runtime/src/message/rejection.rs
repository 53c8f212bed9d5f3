//! Refusals, and their default format: RFC 9457 problems.

use std::borrow::Cow;

use http::header::{ALLOW, CONTENT_TYPE, RETRY_AFTER};
use http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode};
use specus_common::Json;

use specus_core::fault::MOST_FAULTS;
use specus_core::{BodyError, Fault};

use super::{Response, add_methods};

/// Why a request is refused.
///
/// It is sent as an RFC 9457 problem, unless [`Router::format_rejections`](crate::Router::format_rejections)
/// gives another format. The runtime's own never repeat a value that the client sent.
///
/// ```
/// # use specus::{Fault, Rejection, Result};
/// fn check_stay(first_day: u32, last_day: u32) -> Result<()> {
///     if last_day < first_day {
///         return Err(Rejection::invalid([Fault::body("/lastDay", "must not be before the first")]).into());
///     }
///     Ok(())
/// }
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Rejection {
    status: StatusCode,
    detail: Cow<'static, str>,
    faults: Vec<Fault>,
    headers: Vec<(HeaderName, HeaderValue)>,
}

/// An entry of a problem's `errors`.
fn to_json(fault: &Fault) -> Json {
    let members = [
        ("in", Some(fault.location.as_str())),
        ("name", fault.name.as_deref()),
        ("pointer", fault.pointer.as_deref()),
        ("detail", Some(&*fault.detail)),
    ];
    Json::object(members.into_iter().filter_map(|(key, text)| Some((key, Json::from(text?)))))
}

impl Rejection {
    /// A refusal with a sentence for the client.
    pub fn new(status: StatusCode, detail: impl Into<Cow<'static, str>>) -> Self {
        Self { status, detail: detail.into(), faults: Vec::new(), headers: Vec::new() }
    }

    /// A 400 that lists faults, up to 20.
    pub fn invalid(faults: impl IntoIterator<Item = Fault>) -> Self {
        let faults: Vec<_> = faults.into_iter().take(MOST_FAULTS).collect();
        let detail = match faults.len() {
            1 => "1 value is invalid".to_owned(),
            MOST_FAULTS => format!("at least {MOST_FAULTS} values are invalid"),
            count => format!("{count} values are invalid"),
        };
        Self { faults, ..Self::new(StatusCode::BAD_REQUEST, detail) }
    }

    /// A 405 whose `Allow` lists the methods, and `HEAD` with `GET`.
    pub(crate) fn method_not_allowed(methods: impl IntoIterator<Item = Method>) -> Self {
        let mut allowed = Vec::new();
        add_methods(&mut allowed, methods);
        let names: Vec<_> = allowed.iter().map(Method::as_str).collect();
        let mut rejection = Self::new(StatusCode::METHOD_NOT_ALLOWED, "this path has no such method");
        rejection.headers.extend(HeaderValue::try_from(names.join(", ")).map(|allow| (ALLOW, allow)));
        rejection
    }

    /// The refusal for a body that is the client's fault, or has come at a bad time.
    pub(crate) fn from_body(error: &BodyError) -> Self {
        match error {
            BodyError::Invalid(faults) => Self::invalid(faults.iter().cloned()),
            BodyError::Busy => Self::new(error.status(), error.to_string())
                .with_header(RETRY_AFTER, HeaderValue::from_static("1")),
            _ => Self::new(error.status(), error.to_string()),
        }
    }

    /// Replaces the status.
    pub fn with_status(mut self, status: StatusCode) -> Self {
        self.status = status;
        self
    }

    /// Adds a header, which is sent whatever the format.
    pub fn with_header(mut self, name: HeaderName, value: HeaderValue) -> Self {
        self.headers.push((name, value));
        self
    }

    /// The status.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The sentence for the client, if there is more to say than the status.
    pub fn detail(&self) -> Option<&str> {
        Some(&*self.detail).filter(|detail| !detail.is_empty())
    }

    /// The bad parameters and the body's faults.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The default format: an `application/problem+json` response.
    pub fn to_problem(&self) -> Response {
        self.to_problem_of(None)
    }

    /// The same with the id of its request, which a client can quote to the people who run the server.
    pub(crate) fn to_problem_of(&self, request_id: Option<&str>) -> Response {
        let mut problem =
            Json::object([("title", Json::from(self.status.canonical_reason().unwrap_or("Error")))]);
        problem.set("status", i64::from(self.status.as_u16()));
        if let Some(detail) = self.detail() {
            problem.set("detail", detail);
        }
        if !self.faults.is_empty() {
            problem.set("errors", Json::Array(self.faults.iter().map(to_json).collect()));
        }
        if let Some(id) = request_id {
            problem.set("requestId", id);
        }
        let mut response = Response::new(self.status);
        *response.headers_mut() = self.headers.iter().cloned().collect();
        response.body = problem.to_string().into_bytes().into();
        response.with_header(CONTENT_TYPE, HeaderValue::from_static("application/problem+json"))
    }

    pub(super) fn take_headers(&mut self) -> HeaderMap {
        std::mem::take(&mut self.headers).into_iter().collect()
    }
}

impl From<StatusCode> for Rejection {
    fn from(status: StatusCode) -> Self {
        Self::new(status, "")
    }
}
