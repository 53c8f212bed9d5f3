//! Where `tracing-opentelemetry` records spans, their ids are the ones that count.

use opentelemetry::Context;
use opentelemetry::trace::{SpanContext, TraceContextExt, TraceFlags};
use tracing::Span;
use tracing_opentelemetry::OpenTelemetrySpanExt;

use super::TraceContext;

/// The context of a span, if it is recorded.
pub(super) fn of(span: &Span) -> Option<TraceContext> {
    let context = span.context();
    let recorded = context.span();
    let ids = Some(recorded.span_context()).filter(|ids| ids.is_valid())?;
    Some(TraceContext {
        trace_id: u128::from_be_bytes(ids.trace_id().to_bytes()),
        span_id: u64::from_be_bytes(ids.span_id().to_bytes()),
        flags: ids.trace_flags().to_u8(),
        state: Some(ids.trace_state().header()).filter(|it| !it.is_empty()).and_then(|it| it.try_into().ok()),
    })
}

/// Makes a span the child of one in another process, and gives its context if it is recorded.
pub(super) fn adopt(span: &Span, parent: Option<&TraceContext>) -> Option<TraceContext> {
    if let Some(TraceContext { trace_id, span_id, flags, state }) = parent {
        let state = state.as_ref().and_then(|state| state.to_str().ok()?.parse().ok()).unwrap_or_default();
        let ids =
            SpanContext::new((*trace_id).into(), (*span_id).into(), TraceFlags::new(*flags), true, state);
        span.set_parent(Context::new().with_remote_span_context(ids)).ok()?;
    }
    of(span)
}
