//! The span of a request.

use std::time::Instant;

use http::Version;
use tracing::{Span, field};

use specus_core::ByteStream;

use super::App;
use crate::message::{OperationInfo, Request};

/// The fields have OpenTelemetry's names. The path, query and headers stay out: they hold credentials.
pub(super) async fn traced(app: &App, request: &mut Request) -> http::Response<ByteStream> {
    let span = tracing::info_span!(
        target: "specus::request",
        "request",
        otel.kind = "server",
        otel.name = name(request),
        otel.status_code = field::Empty,
        http.request.method = request.method().as_str(),
        http.route = request.route(),
        http.response.status_code = field::Empty,
        network.protocol.version = match request.parts().version {
            Version::HTTP_10 => "1.0",
            Version::HTTP_2 => "2",
            Version::HTTP_3 => "3",
            _ => "1.1",
        },
        client.address = request.peer_addr().map(|peer| field::display(peer.ip())),
        operation.id = request.operation().map(OperationInfo::id),
        request.id = request.id(),
        trace_id = field::Empty,
        span_id = field::Empty,
    );
    let mut end = End { span: span.clone(), started: Instant::now(), responded: false };
    let routed = request.position.route;
    #[cfg(feature = "telemetry")]
    let response = super::telemetry::respond_in_trace(app, request, &span).await;
    #[cfg(not(feature = "telemetry"))]
    let response = tracing::Instrument::instrument(super::walk::respond(app, request), span.clone()).await;
    if request.position.route != routed {
        span.record("otel.name", name(request));
        span.record("http.route", request.route());
        span.record("operation.id", request.operation().map(OperationInfo::id));
    }
    span.record("http.response.status_code", response.status().as_u16());
    if response.status().is_server_error() {
        span.record("otel.status_code", "ERROR");
    }
    end.responded = true;
    response
}

fn name(request: &Request) -> String {
    match request.route() {
        Some(route) => format!("{} {route}", request.method()),
        None => request.method().to_string(),
    }
}

/// Logs the end of a request when it is dropped, so also that of one whose client has gone.
struct End {
    span: Span,
    started: Instant,
    responded: bool,
}

impl Drop for End {
    fn drop(&mut self) {
        let _inside = self.span.enter();
        let how = if self.responded { "responded" } else { "abandoned" };
        tracing::info!(target: "specus::request", duration = ?self.started.elapsed(), "{how}");
    }
}
