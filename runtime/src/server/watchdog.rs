//! The time limits of a connection: on a head, on idling, and on a client that does not read.

use std::pin::pin;
use std::time::Duration;

use tokio::time::sleep;

use super::activity::{Activity, Unsent};
use crate::message::{Limits, Shutdown};

/// How often a connection is looked at within a limit, which may so run over by one part.
const CHECKS: u32 = 10;

/// A client shows that it reads only when it makes room for more, and one with large buffers does so
/// seldom. So it is given the head's limit for each so many bytes that it has taken: 13 kB a second.
const PACE: f64 = 400_000.0;
/// The most that a client is believed to hold unread.
const BUFFERS: f64 = 10.0 * PACE;

/// How long an HTTP/2 client has to answer our GOAWAY.
const FAREWELL: Duration = Duration::from_secs(1);

/// How long an idle connection stays open at shutdown. A request may be on its way, and a proxy cannot
/// send it again unless it is idempotent. It is answered, with `Connection: close`.
pub(super) fn grace(limits: &Limits) -> Duration {
    Duration::from_millis(500).min(limits.shutdown_timeout / 4)
}

/// Why a connection should end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    /// It is idle, or it is told of the shutdown in a way that loses no request.
    Dismissed,
    SlowHead,
    StoppedReading,
}

pub(super) struct Watchdog<'a, F> {
    activity: &'a Activity,
    unsent: &'a Unsent,
    has_requests: F,
    limits: &'a Limits,
    shutdown: &'a Shutdown,
    idle_limit: Duration,
    is_stopping: bool,
    is_dismissed: bool,
    is_new: bool,
    sent: usize,
    /// Bytes that a client at the slowest pace would still have to read.
    buffered: f64,
    /// Time without a request under way or a byte of a response.
    quiet: Duration,
    /// How much of that was spent within a head.
    head: Option<Duration>,
}

impl<'a, F: Fn() -> bool> Watchdog<'a, F> {
    pub(super) fn new(
        activity: &'a Activity,
        unsent: &'a Unsent,
        has_requests: F,
        limits: &'a Limits,
        shutdown: &'a Shutdown,
    ) -> Self {
        Self {
            activity,
            unsent,
            has_requests,
            limits,
            shutdown,
            idle_limit: limits.idle(),
            is_stopping: false,
            is_dismissed: false,
            is_new: true,
            sent: 0,
            buffered: 0.0,
            quiet: Duration::ZERO,
            head: Some(Duration::ZERO),
        }
    }

    /// Waits until the connection should end. After [`Verdict::Dismissed`] it can be asked once more,
    /// for when that is overdue.
    pub(super) async fn verdict(&mut self) -> Verdict {
        let mut shutdown = pin!(self.shutdown.clone().begun());
        let verdict = loop {
            if self.is_stopping && !self.is_dismissed && self.activity.http2.get() {
                break Verdict::Dismissed;
            }
            let interval =
                (self.limits.head_timeout.min(self.idle_limit) / CHECKS).max(Duration::from_millis(1));
            tokio::select! {
                () = &mut shutdown, if !self.is_stopping => {
                    self.activity.closing.set(true);
                    self.is_stopping = true;
                    if !self.is_dismissed {
                        (self.idle_limit, self.quiet) = (grace(self.limits), Duration::ZERO);
                    }
                }
                () = sleep(interval) => if let Some(verdict) = self.check(interval) {
                    break verdict;
                },
            }
        };
        (self.is_dismissed, self.idle_limit, self.quiet) = (true, FAREWELL, Duration::ZERO);
        verdict
    }

    fn check(&mut self, elapsed: Duration) -> Option<Verdict> {
        let (activity, head_limit) = (self.activity, self.limits.head_timeout);
        let sent = activity.sent().wrapping_sub(self.sent);
        self.sent = self.sent.wrapping_add(sent);
        let read = PACE * elapsed.div_duration_f64(head_limit);
        self.buffered = ((self.buffered - read).max(0.0) + sent as f64).min(BUFFERS);

        if activity.requested.take() || sent > 0 || (self.has_requests)() {
            (self.is_new, self.quiet) = (false, Duration::ZERO);
            self.head = activity.in_head.get().then_some(Duration::ZERO);
            return None;
        }
        self.quiet += elapsed;
        if activity.blocked.get() || self.unsent.is_held() {
            return (self.quiet >= head_limit && self.buffered == 0.0).then_some(Verdict::StoppedReading);
        }
        // A new connection owes its first head from the start.
        if activity.in_head.get() || self.is_new && !self.is_stopping && !activity.http2.get() {
            let head = *self.head.insert(self.head.map_or(Duration::ZERO, |head| head + elapsed));
            return (head >= head_limit).then_some(Verdict::SlowHead);
        }
        self.head = None;
        // Until it has read all, an HTTP/2 client sends window updates, which a closed socket answers with
        // a reset.
        let may_be_reading = self.is_dismissed && self.buffered > 0.0;
        (self.quiet >= self.idle_limit && !may_be_reading).then_some(Verdict::Dismissed)
    }
}
