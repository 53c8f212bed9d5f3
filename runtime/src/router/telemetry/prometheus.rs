//! The route that Prometheus scrapes, in its text format.

use std::any::Any;
use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::sync::Arc;

use super::measure::{ACTIVE_HELP, Arrival, BOUNDS_IN_MS, DURATION_HELP, METHODS};
use super::registry::{Histogram, Registry};
use crate::channel::Chain;
use crate::message::{AppInfo, Request, Response, Result};
use crate::router::{App, Router};

const DURATION: &str = "http_server_request_duration_seconds";
const ACTIVE: &str = "http_server_active_requests";

impl Router {
    /// Measures every request, and serves the metrics for Prometheus at
    /// `path`, which is in no exported document. It gives the chain before that route, where an
    /// [`Authorizer`](crate::Authorizer) can keep strangers out.
    ///
    /// ```
    /// # let mut router = specus::Router::new();
    /// router.mount_metrics("/metrics");
    /// ```
    pub fn mount_metrics(&mut self, path: impl Into<String>) -> &mut Chain {
        self.setup_mut().telemetry.is_scraped = true;
        self.route_auxiliary(path.into(), |request| Box::pin(std::future::ready(scrape(request))))
    }

    /// Adds metrics of your own to [that route](Self::mount_metrics). `render` gives them in Prometheus's text
    /// format, as every library for it can.
    pub fn extend_metrics(&mut self, render: impl Fn() -> String + Send + Sync + 'static) -> &mut Self {
        self.setup_mut().telemetry.further_metrics.push(Arc::new(render));
        self
    }
}

fn scrape(request: &Request) -> Result<Response> {
    let app = (&**request.application() as &dyn Any)
        .downcast_ref::<App>()
        .ok_or("the request is not a router's")?;
    let telemetry = app.telemetry.as_ref().ok_or("the router measures nothing")?;
    let mut text = String::new();
    if let Some(registry) = &telemetry.registry {
        durations(registry, &app.info, &mut text)?;
        active(registry, &mut text)?;
    }
    for further in telemetry.wishes.further_metrics.iter().map(|render| render()) {
        text.extend(further.lines().flat_map(|line| [line, "\n"]));
    }
    Ok(Response::ok(text).with_content_type("text/plain; version=0.0.4; charset=utf-8"))
}

fn durations(registry: &Registry, info: &AppInfo, text: &mut String) -> fmt::Result {
    // Two forms of one route can have the same labels, which may stand only once.
    let mut all: BTreeMap<String, Histogram> = BTreeMap::new();
    for (exchange, part) in registry.histograms() {
        let whole = all.entry(labels(exchange.attributes(info))).or_default();
        whole.buckets.iter_mut().zip(part.buckets).for_each(|(sum, count)| *sum += count);
        whole.microseconds = whole.microseconds.wrapping_add(part.microseconds);
    }
    writeln!(text, "# HELP {DURATION} {DURATION_HELP}\n# TYPE {DURATION} histogram")?;
    for (labels, Histogram { buckets, microseconds }) in all {
        let bounds = BOUNDS_IN_MS.iter().map(|bound| (f64::from(*bound) / 1e3).to_string());
        let mut count = 0;
        for (bound, within) in bounds.chain(["+Inf".to_owned()]).zip(buckets) {
            count += within;
            writeln!(text, "{DURATION}_bucket{{{labels},le=\"{bound}\"}} {count}")?;
        }
        writeln!(text, "{DURATION}_sum{{{labels}}} {}", microseconds as f64 / 1e6)?;
        writeln!(text, "{DURATION}_count{{{labels}}} {count}")?;
    }
    Ok(())
}

fn active(registry: &Registry, text: &mut String) -> fmt::Result {
    writeln!(text, "# HELP {ACTIVE} {ACTIVE_HELP}\n# TYPE {ACTIVE} gauge")?;
    for arrival in
        (0..METHODS.len()).flat_map(|method| [false, true].map(|is_secure| Arrival { method, is_secure }))
    {
        let count = registry.active(arrival);
        if count != 0 || registry.histograms().any(|(exchange, _)| exchange.arrival == arrival) {
            writeln!(text, "{ACTIVE}{{{}}} {count}", labels(arrival.attributes().into_iter()))?;
        }
    }
    Ok(())
}

/// Spells attributes as OpenTelemetry's own exporter for Prometheus does.
fn labels<'a>(attributes: impl Iterator<Item = (&'static str, &'a str)>) -> String {
    let escaped = |value: &str| value.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    Vec::from_iter(
        attributes.map(|(name, value)| format!("{}=\"{}\"", name.replace('.', "_"), escaped(value))),
    )
    .join(",")
}
