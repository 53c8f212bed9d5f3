//! The span of a call.

use specus_core::StatusCode;
use specus_core::http::Uri;
use tracing::{Span, field};

use crate::declared::Operation;
use crate::error::Error;

/// The fields have OpenTelemetry's names. The path, query and headers stay out: they hold credentials.
pub(super) fn of(operation: &Operation, url: &str) -> Span {
    let uri = || url.parse::<Uri>().ok();
    tracing::info_span!(
        target: "specus::client",
        "call",
        otel.kind = "client",
        otel.name = operation.route,
        otel.status_code = field::Empty,
        http.request.method = operation.method.as_str(),
        http.request.resend_count = field::Empty,
        http.response.status_code = field::Empty,
        url.template = operation.path,
        server.address = uri().as_ref().and_then(Uri::host),
        server.port = uri().as_ref().and_then(Uri::port_u16),
        operation.id = operation.declared.id.as_deref(),
        error.type = field::Empty,
    )
}

pub(super) fn resent(span: &Span, count: u32, cause: &str) {
    span.record("http.request.resend_count", count);
    tracing::debug!(target: "specus::client", cause, "sending again");
}

pub(super) fn responded(span: &Span, status: StatusCode) {
    span.record("http.response.status_code", status.as_u16());
    if status.is_client_error() || status.is_server_error() {
        span.record("otel.status_code", "ERROR").record("error.type", status.as_str());
    }
    tracing::debug!(target: "specus::client", "responded");
}

pub(super) fn failed(span: &Span, error: &Error) {
    span.record("otel.status_code", "ERROR").record("error.type", field::debug(error.kind()));
    tracing::debug!(target: "specus::client", parent: span, %error, "failed");
}
