//! What is measured of a request, under the names of OpenTelemetry's conventions for HTTP.

use std::sync::Arc;
use std::time::{Duration, Instant};

use http::StatusCode;
use http::uri::Scheme;

use crate::message::{AppInfo, OperationInfo, Request};

/// The upper bounds of the duration's buckets, as the conventions advise them.
pub(super) const BOUNDS_IN_MS: [u32; 14] =
    [5, 10, 25, 50, 75, 100, 250, 500, 750, 1000, 2500, 5000, 7500, 10_000];

/// A client can send any method, and must not be able to make any number of series.
pub(super) const METHODS: [&str; 11] =
    ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "QUERY", "CONNECT", "TRACE", "_OTHER"];

pub(super) const DURATION_HELP: &str = "The time from a request's head to its response's head.";
pub(super) const ACTIVE_HELP: &str = "The requests that have no response yet.";

/// Where measurements go.
pub(super) trait Recorder: Send + Sync {
    fn began(&self, arrival: Arrival);

    fn ended(&self, exchange: &Exchange, info: &AppInfo, duration: Duration);
}

/// What is known of a request before it is answered.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Arrival {
    /// Its index in [`METHODS`].
    pub(super) method: usize,
    pub(super) is_secure: bool,
}

/// All that tells one series from another.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Exchange {
    pub(super) arrival: Arrival,
    /// `None` if the client left before it was answered.
    pub(super) status: Option<StatusCode>,
    pub(super) route: usize,
    operation: Option<&'static str>,
}

pub(super) const STATUS: &str = "http.response.status_code";

impl Arrival {
    pub(super) fn attributes(self) -> [(&'static str, &'static str); 2] {
        let method = METHODS.get(self.method).copied().unwrap_or_default();
        [("http.request.method", method), ("url.scheme", if self.is_secure { "https" } else { "http" })]
    }
}

impl Exchange {
    pub(super) fn attributes<'a>(
        &'a self,
        info: &'a AppInfo,
    ) -> impl Iterator<Item = (&'static str, &'a str)> {
        let status = self.status.as_ref();
        let error = status.map_or(Some("abandoned"), |it| it.is_server_error().then(|| it.as_str()));
        let optional = [
            ("http.route", info.routes.get(self.route).and_then(|route| route.template.as_deref())),
            ("operation.id", self.operation),
            (STATUS, status.map(StatusCode::as_str)),
            ("error.type", error),
        ];
        let always = self.arrival.attributes().into_iter().map(|(name, value)| (name, Some(value)));
        always.chain(optional).filter_map(|(name, value)| Some((name, value?)))
    }
}

/// Records a request when it is dropped, so also one whose client has gone.
pub(super) struct Timing<'a> {
    recorders: &'a [Arc<dyn Recorder>],
    info: &'a AppInfo,
    exchange: Exchange,
    start: Instant,
}

impl<'a> Timing<'a> {
    pub(super) fn start(recorders: &'a [Arc<dyn Recorder>], info: &'a AppInfo, request: &Request) -> Self {
        let method = METHODS.iter().position(|known| *known == request.method().as_str());
        let is_secure =
            request.connection().is_secure.unwrap_or_else(|| request.uri().scheme() == Some(&Scheme::HTTPS));
        let arrival = Arrival { method: method.unwrap_or(METHODS.len() - 1), is_secure };
        recorders.iter().for_each(|recorder| recorder.began(arrival));
        let (route, operation) = (request.position.route, request.operation().map(OperationInfo::id));
        Self {
            recorders,
            info,
            exchange: Exchange { arrival, status: None, route, operation },
            start: Instant::now(),
        }
    }

    pub(super) fn answered(&mut self, request: &Request, status: StatusCode) {
        self.exchange.status = Some(status);
        // Middleware before the router may have sent it elsewhere.
        if self.exchange.route != request.position.route {
            self.exchange.route = request.position.route;
            self.exchange.operation = request.operation().map(OperationInfo::id);
        }
    }
}

impl Drop for Timing<'_> {
    fn drop(&mut self) {
        let duration = self.start.elapsed();
        self.recorders.iter().for_each(|recorder| recorder.ended(&self.exchange, self.info, duration));
    }
}
