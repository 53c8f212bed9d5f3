//! Metrics through OpenTelemetry's API, for whichever exporter the user has set up.

use std::sync::Arc;
use std::time::Duration;

use opentelemetry::KeyValue;
use opentelemetry::metrics::{Histogram, Meter, UpDownCounter};

use super::measure::{ACTIVE_HELP, Arrival, BOUNDS_IN_MS, DURATION_HELP, Exchange, Recorder, STATUS};
use crate::message::AppInfo;
use crate::router::Router;

struct Instruments {
    duration: Histogram<f64>,
    active: UpDownCounter<i64>,
}

impl Router {
    /// Measures every request, and records the metrics with a meter of
    /// OpenTelemetry's.
    pub fn record_metrics(&mut self, meter: &Meter) -> &mut Self {
        let duration = meter.f64_histogram("http.server.request.duration").with_unit("s");
        let bounds = BOUNDS_IN_MS.map(|bound| f64::from(bound) / 1e3).to_vec();
        let active = meter.i64_up_down_counter("http.server.active_requests").with_unit("{request}");
        self.setup_mut().telemetry.recorders.push(Arc::new(Instruments {
            duration: duration.with_description(DURATION_HELP).with_boundaries(bounds).build(),
            active: active.with_description(ACTIVE_HELP).build(),
        }));
        self
    }
}

impl Instruments {
    fn count(&self, arrival: Arrival, change: i64) {
        self.active.add(change, &arrival.attributes().map(|(name, value)| KeyValue::new(name, value)));
    }
}

impl Recorder for Instruments {
    fn began(&self, arrival: Arrival) {
        self.count(arrival, 1);
    }

    fn ended(&self, exchange: &Exchange, info: &AppInfo, duration: Duration) {
        self.count(exchange.arrival, -1);
        let attribute = |(name, value): (&'static str, &str)| match exchange.status {
            Some(status) if name == STATUS => KeyValue::new(name, i64::from(status.as_u16())),
            _ => KeyValue::new(name, value.to_owned()),
        };
        self.duration
            .record(duration.as_secs_f64(), &Vec::from_iter(exchange.attributes(info).map(attribute)));
    }
}
