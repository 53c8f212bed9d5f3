//! What a server tells of its requests beyond its log: request ids, trace context and metrics.
//!
//! All of it is off until a router asks for it, and a request then takes the way through [`observed`].

mod measure;
#[cfg(feature = "opentelemetry")]
mod meter;
mod prometheus;
mod registry;
mod request_id;

use std::sync::Arc;

use specus_core::{ByteStream, trace};
use tracing::Span;

use self::measure::{Recorder, Timing};
use self::registry::Registry;
use super::trace::traced;
use super::walk::respond;
use super::{App, Router};
use crate::message::{Request, is_traced};

/// What a router has asked for.
#[derive(Clone, Default)]
pub(super) struct Wishes {
    request_ids: bool,
    trace_context: bool,
    /// Whether there is a route for Prometheus.
    is_scraped: bool,
    /// The user's own metrics for that route.
    further_metrics: Vec<Arc<dyn Fn() -> String + Send + Sync>>,
    recorders: Vec<Arc<dyn Recorder>>,
}

/// The same for a router that has started.
pub(super) struct Telemetry {
    wishes: Wishes,
    /// What the route for Prometheus shows. It is among the recorders.
    registry: Option<Arc<Registry>>,
}

impl Wishes {
    /// `None` if there is nothing to do for a request.
    pub(super) fn started(&self, routes: usize) -> Option<Telemetry> {
        let registry = self.is_scraped.then(|| Arc::new(Registry::new(routes)));
        let mut wishes = self.clone();
        wishes.recorders.extend(registry.clone().map(|registry| registry as _));
        let is_on = wishes.request_ids || wishes.trace_context || !wishes.recorders.is_empty();
        is_on.then_some(Telemetry { wishes, registry })
    }
}

impl Router {
    /// Gives each request an [id](Request::id): that of its `X-Request-Id` if that is sound, or else a new
    /// UUID. It is in the request's span, in the log line of a failure, in the answer's `X-Request-Id`, and in a
    /// refusal's problem as `requestId`. Off by default.
    pub fn request_ids(&mut self, on: bool) -> &mut Self {
        self.setup_mut().telemetry.request_ids = on;
        self
    }

    /// Has each request continue the trace that its `traceparent` names, or start one. The ids are in the
    /// request's span, and generated clients pass the [context](crate::TraceContext) on. Off by default.
    pub fn trace_context(&mut self, on: bool) -> &mut Self {
        self.setup_mut().telemetry.trace_context = on;
        self
    }
}

pub(super) async fn observed(
    app: &App,
    telemetry: &Telemetry,
    request: &mut Request,
) -> http::Response<ByteStream> {
    let wishes = &telemetry.wishes;
    let mut timing =
        (!wishes.recorders.is_empty()).then(|| Timing::start(&wishes.recorders, &app.info, request));
    if wishes.request_ids {
        request.id = Some(request_id::taken_or_made(request.headers()));
    }
    let mut response = match is_traced() || wishes.trace_context {
        true => Box::pin(traced(app, request)).await,
        false => respond(app, request).await,
    };
    if let Some(id) = request.id.take() {
        response.headers_mut().insert(request_id::HEADER, id);
    }
    if let Some(timing) = &mut timing {
        timing.answered(request, response.status());
    }
    response
}

/// Answers a request within its trace, if the router follows those. `span` has not been entered yet.
pub(super) async fn respond_in_trace(
    app: &App,
    request: &mut Request,
    span: &Span,
) -> http::Response<ByteStream> {
    use tracing::Instrument;

    let is_followed = app.telemetry.as_ref().is_some_and(|telemetry| telemetry.wishes.trace_context);
    let context = is_followed.then(|| trace::receive(request.headers(), span));
    let responding = respond(app, request).instrument(span.clone());
    let Some(context) = context else { return responding.await };
    span.record("trace_id", format_args!("{:032x}", context.trace_id()));
    span.record("span_id", format_args!("{:016x}", context.span_id()));
    Box::pin(context.scope(responding)).await
}
