//! W3C Trace Context: the headers `traceparent` and `tracestate`, which a server reads and a client writes.
//!
//! It lies in the core since neither of those two knows the other.

#[cfg(feature = "opentelemetry")]
mod opentelemetry;

use std::cell::RefCell;
use std::future::poll_fn;
use std::hash::{BuildHasher, RandomState};
use std::pin::pin;

use http::{HeaderMap, HeaderName, HeaderValue};
use tracing::Span;

const PARENT: HeaderName = HeaderName::from_static("traceparent");
const STATE: HeaderName = HeaderName::from_static("tracestate");

/// Twice what the standard wants passed on. A longer `tracestate` is dropped.
const LONGEST_STATE: usize = 1024;

const SAMPLED: u8 = 1;
const RANDOM: u8 = 2;

thread_local! {
    /// It is set only while a future is polled, which makes it that future's, on any runtime.
    static CURRENT: RefCell<Option<TraceContext>> = const { RefCell::new(None) };
}

/// A place in a distributed trace: the trace, and one of its spans.
///
/// A generated client sends the [current](Self::current) one with each call. For any other HTTP client,
/// [`write`](Self::write) it into the headers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TraceContext {
    trace_id: u128,
    span_id: u64,
    flags: u8,
    state: Option<HeaderValue>,
}

impl TraceContext {
    /// That of the current span, if OpenTelemetry records it, or else that of the request being answered.
    pub fn current() -> Option<Self> {
        #[cfg(feature = "opentelemetry")]
        if let Some(recorded) = opentelemetry::of(&Span::current()) {
            return Some(recorded);
        }
        CURRENT.with_borrow(Clone::clone)
    }

    /// The id of the trace. Headers and logs spell it as `{:032x}`.
    pub fn trace_id(&self) -> u128 {
        self.trace_id
    }

    /// The id of the span. Headers and logs spell it as `{:016x}`.
    pub fn span_id(&self) -> u64 {
        self.span_id
    }

    /// Whether the trace is being recorded.
    pub fn is_sampled(&self) -> bool {
        self.flags & SAMPLED != 0
    }

    /// Sets `traceparent` and `tracestate`, so that the receiver continues the trace.
    pub fn write(&self, headers: &mut HeaderMap) {
        let parent = format!("00-{:032x}-{:016x}-{:02x}", self.trace_id, self.span_id, self.flags);
        headers.extend(HeaderValue::try_from(parent).ok().map(|parent| (PARENT, parent)));
        headers.remove(STATE);
        headers.extend(self.state.clone().map(|state| (STATE, state)));
    }

    /// Runs a future with this as the current context. A task that you spawn has none without it.
    pub async fn scope<T>(self, future: impl Future<Output = T>) -> T {
        /// Puts the outer context back, also after a panic.
        struct Entered<'a>(&'a mut Option<TraceContext>);

        impl Drop for Entered<'_> {
            fn drop(&mut self) {
                *self.0 = CURRENT.replace(self.0.take());
            }
        }
        let (mut future, mut other) = (pin!(future), Some(self));
        poll_fn(|context| {
            other = CURRENT.replace(other.take());
            let _entered = Entered(&mut other);
            future.as_mut().poll(context)
        })
        .await
    }

    /// The context that these headers carry. One that is malformed or repeated counts as none.
    fn read(headers: &HeaderMap) -> Option<Self> {
        let mut parents = headers.get_all(PARENT).iter();
        let (Some(parent), None) = (parents.next(), parents.next()) else { return None };
        let mut fields = parent.to_str().ok()?.split('-');
        let mut number = |digits: usize| {
            let is_digit = |byte: u8| matches!(byte, b'0'..=b'9' | b'a'..=b'f');
            let field = fields.next().filter(|field| field.len() == digits && field.bytes().all(is_digit))?;
            u128::from_str_radix(field, 16).ok()
        };
        let (version, trace_id, span_id, flags) = (number(2)?, number(32)?, number(16)?, number(2)?);
        // Later versions may add fields.
        if version == 0xff || trace_id == 0 || span_id == 0 || version == 0 && fields.next().is_some() {
            return None;
        }
        let states = headers.get_all(STATE).iter().map(HeaderValue::as_bytes).filter(|it| !it.is_empty());
        let state =
            Some(Vec::from_iter(states).join(&b',')).filter(|it| (1..=LONGEST_STATE).contains(&it.len()));
        let state = state.and_then(|state| state.try_into().ok());
        Some(Self { trace_id, span_id: span_id as u64, flags: flags as u8 & (SAMPLED | RANDOM), state })
    }
}

/// The context of a server's span, which must not have been entered yet. It continues the trace that the
/// request's headers name, or starts one.
pub fn receive(headers: &HeaderMap, span: &Span) -> TraceContext {
    let parent = TraceContext::read(headers);
    #[cfg(feature = "opentelemetry")]
    if let Some(recorded) = opentelemetry::adopt(span, parent.as_ref()) {
        return recorded;
    }
    let _ = span;
    let span_id = (random_id() as u64).max(1);
    match parent {
        Some(parent) => TraceContext { span_id, ..parent },
        None => TraceContext { trace_id: random_id().max(1), span_id, flags: SAMPLED, state: None },
    }
}

/// Has an outgoing request continue the current trace, unless its sender has named one.
pub fn propagate(headers: &mut HeaderMap) {
    if let Some(current) = TraceContext::current().filter(|_| !headers.contains_key(PARENT)) {
        current.write(headers);
    }
}

/// Bits for an id, which is no secret. The standard library seeds each thread's hashers from the system, and
/// gives each new one other keys.
pub fn random_id() -> u128 {
    let keys = RandomState::new();
    u128::from(keys.hash_one(0_u8)) << 64 | u128::from(keys.hash_one(1_u8))
}
