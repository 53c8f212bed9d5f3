//! Keeps the metrics of one router in memory, without a lock.
//!
//! The routes are known when it starts, so a request finds its series by an index and a short list, where a
//! general registry would hash its labels.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicU64};
use std::time::Duration;

use super::measure::{Arrival, BOUNDS_IN_MS, Exchange, METHODS, Recorder};
use crate::message::AppInfo;

pub(super) struct Registry {
    /// The first series of each route.
    routes: Vec<OnceLock<Box<Series>>>,
    /// By method, and then by whether the connection is secure.
    active: [[AtomicI64; 2]; METHODS.len()],
}

struct Series {
    exchange: Exchange,
    buckets: [AtomicU64; BOUNDS_IN_MS.len() + 1],
    microseconds: AtomicU64,
    next: OnceLock<Box<Series>>,
}

/// The durations of one series so far.
#[derive(Default)]
pub(super) struct Histogram {
    /// How many fell into each bucket alone. The last has no upper bound.
    pub(super) buckets: [u64; BOUNDS_IN_MS.len() + 1],
    pub(super) microseconds: u64,
}

impl Registry {
    pub(super) fn new(routes: usize) -> Self {
        Self {
            routes: std::iter::repeat_with(OnceLock::new).take(routes).collect(),
            active: Default::default(),
        }
    }

    pub(super) fn histograms(&self) -> impl Iterator<Item = (&Exchange, Histogram)> {
        let all = self
            .routes
            .iter()
            .flat_map(|first| std::iter::successors(first.get(), |series| series.next.get()));
        all.map(|series| {
            let Series { exchange, buckets, microseconds, .. } = &**series;
            (
                exchange,
                Histogram {
                    buckets: buckets.each_ref().map(|it| it.load(Relaxed)),
                    microseconds: microseconds.load(Relaxed),
                },
            )
        })
    }

    pub(super) fn active(&self, arrival: Arrival) -> i64 {
        self.gauge(arrival).map_or(0, |gauge| gauge.load(Relaxed))
    }

    fn gauge(&self, Arrival { method, is_secure }: Arrival) -> Option<&AtomicI64> {
        self.active.get(method)?.get(usize::from(is_secure))
    }

    fn series(&self, exchange: &Exchange) -> Option<&Series> {
        let new = || {
            Box::new(Series {
                exchange: *exchange,
                buckets: Default::default(),
                microseconds: 0.into(),
                next: OnceLock::new(),
            })
        };
        let mut series = self.routes.get(exchange.route)?.get_or_init(new);
        while series.exchange != *exchange {
            series = series.next.get_or_init(new);
        }
        Some(series)
    }
}

impl Recorder for Registry {
    fn began(&self, arrival: Arrival) {
        self.gauge(arrival).map(|gauge| gauge.fetch_add(1, Relaxed));
    }

    fn ended(&self, exchange: &Exchange, _: &AppInfo, duration: Duration) {
        self.gauge(exchange.arrival).map(|gauge| gauge.fetch_sub(1, Relaxed));
        let Some(series) = self.series(exchange) else { return };
        // Rounded, or the sum of many quick requests would come out short.
        let microseconds = duration.as_secs() * 1_000_000 + u64::from((duration.subsec_nanos() + 500) / 1000);
        let bucket = BOUNDS_IN_MS.iter().take_while(|bound| u64::from(**bound) * 1000 < microseconds).count();
        series.buckets.get(bucket).map(|count| count.fetch_add(1, Relaxed));
        series.microseconds.fetch_add(microseconds, Relaxed);
    }
}
