//! When a request is sent again, and after how long.

use std::time::Duration;

use specus_core::http::header::{DATE, RETRY_AFTER};
use specus_core::{HeaderMap, Method, StatusCode};

use crate::clock;

/// How often, and after how long, a call is repeated.
///
/// It is repeated after a 408, 429, 502, 503 or 504, or when no response came, but only where that is safe:
/// the method is idempotent, the request has an `Idempotency-Key`, or no connection was made. A body that
/// is a stream cannot be sent twice.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Retries {
    most: u32,
    first_delay: Duration,
    longest_delay: Duration,
}

/// Two repeats.
impl Default for Retries {
    fn default() -> Self {
        Self::new(2)
    }
}

impl Retries {
    /// No call is repeated.
    pub const NONE: Self = Self::new(0);

    /// Up to that many repeats after the first attempt.
    pub const fn new(most: u32) -> Self {
        Self { most, first_delay: Duration::from_millis(250), longest_delay: Duration::from_secs(30) }
    }

    /// Sets the delay before the first repeat: 250 ms. Each further one is twice as long, and up to half of
    /// each is left out by chance.
    pub const fn first_delay(self, delay: Duration) -> Self {
        Self { first_delay: delay, ..self }
    }

    /// Sets the longest delay: 30 s. If `Retry-After` asks for more, the caller gets that response.
    pub const fn longest_delay(self, delay: Duration) -> Self {
        Self { longest_delay: delay, ..self }
    }

    /// How long to wait after `repeats` of them, or `None` to give up. `headers` are the response's.
    pub(crate) fn delay(&self, repeats: u32, headers: Option<&HeaderMap>) -> Option<Duration> {
        let full = self.first_delay.saturating_mul(2_u32.saturating_pow(repeats)).min(self.longest_delay);
        let backoff = full - (full / 2).mul_f64(clock::random());
        let delay = headers.and_then(retry_after).map_or(backoff, |asked| asked.max(backoff));
        (repeats < self.most && delay <= self.longest_delay).then_some(delay)
    }
}

pub(crate) fn is_transient(status: StatusCode) -> bool {
    matches!(status.as_u16(), 408 | 429 | 502 | 503 | 504)
}

/// Whether a request may reach the server twice.
pub(crate) fn is_idempotent(method: &Method, headers: &HeaderMap) -> bool {
    method.is_idempotent() || method == "QUERY" || headers.contains_key("idempotency-key")
}

fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let text = |name| headers.get(name)?.to_str().ok().map(str::trim);
    let asked = text(RETRY_AFTER)?;
    if let Some(seconds) = asked.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0) {
        return Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    }
    // The server's own clock may differ from ours.
    let now =
        text(DATE).and_then(|date| httpdate::parse_http_date(date).ok()).unwrap_or_else(clock::wall_time);
    httpdate::parse_http_date(asked).ok()?.duration_since(now).ok()
}
