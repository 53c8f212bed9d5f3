//! How much a client may ask of the server.

use std::time::Duration;

use specus_core::codec::BodyLimits;

/// The limits of a router and its server. Change them through
/// [`Router::limits_mut`](crate::Router::limits_mut).
///
/// ```
/// let mut router = specus::Router::new();
/// router.limits_mut().buffered_body = 64 << 10;
/// router.limits_mut().connections = 500;
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of a body that is read whole, both as it is sent and after decompression: 10 MiB. Beyond
    /// it, 413.
    pub buffered_body: usize,
    /// Bytes of a streamed body or a file part: 1 GiB. Beyond it, 413.
    pub streamed_body: u64,
    /// Bytes of memory that one body may decode into. Unless you set it, it is 256 MiB, or 25 times the
    /// body's limit if that is more. Beyond it, 413.
    pub decoded_body: Option<usize>,
    /// Bytes of memory for the bodies of all requests together, and what they decode into: 512 MiB.
    /// Beyond it, a large body waits for up to [`body_timeout`](Self::body_timeout), and then gets 503.
    /// Small requests go on.
    pub all_bodies: usize,
    /// Steps of work for each byte of a request, and for each byte of one more MiB: 32. Patterns, checks,
    /// decompressing and reading a value again all count, at about two nanoseconds a step. Beyond it, 400.
    pub work_per_byte: u32,
    /// Nesting of JSON, XML or `deepObject`: 128. Beyond it, 400.
    pub depth: usize,
    /// Fields of a query or form: 10,000. Beyond it, 400.
    pub fields: usize,
    /// Parts of a multipart body: 1,000. Beyond it, 400.
    pub parts: usize,
    /// Silence within a request's body: 30 s. Beyond it, 408.
    pub body_timeout: Duration,
    /// The least bytes a second, on average, of a body that is read whole: 240. Below it, 408. Zero
    /// allows any rate.
    pub body_rate: u32,
    /// Time that a body has beyond what its rate earns: 30 s, or [`body_timeout`](Self::body_timeout) if
    /// that is longer.
    pub body_grace: Duration,
    /// Time for a request's head, a TLS handshake, or a client that has stopped reading: 30 s. Beyond it,
    /// the connection is closed.
    pub head_timeout: Duration,
    /// Time that a connection may lie idle between requests, after which it is closed. Unless you set
    /// it, it is 75 s, or [`head_timeout`](Self::head_timeout) if you changed that. Keep it above your
    /// load balancer's, or that will send requests on connections that are just closing.
    pub idle_timeout: Option<Duration>,
    /// Open connections: 10,000. Further ones wait to be accepted.
    pub connections: usize,
    /// Requests that are being answered at once, until each has its response's head: no limit. Beyond it,
    /// 503. Health, metrics and documentation routes do not count.
    pub requests: Option<usize>,
    /// Time for an operation to read its body and make the head of its response: no limit. Beyond it, the
    /// operation is dropped where it waits, and the answer is 504. A chain's
    /// [`timeout`](crate::Chain::timeout) replaces it.
    pub operation_timeout: Option<Duration>,
    /// Time at shutdown for which the [readiness route](crate::Router::mount_health) fails while all else is
    /// served as before: 5 s. There is no wait if nobody has ever asked that route, or upon Ctrl-C.
    pub shutdown_delay: Duration,
    /// Time for requests under way to finish at shutdown: 30 s. Beyond it, they are cut off.
    pub shutdown_timeout: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        let bodies = BodyLimits::default();
        Self {
            buffered_body: bodies.buffered,
            streamed_body: bodies.streamed,
            decoded_body: bodies.decoded,
            all_bodies: 512 << 20,
            work_per_byte: bodies.work,
            depth: bodies.depth,
            fields: bodies.fields,
            parts: bodies.parts,
            body_timeout: bodies.silence,
            body_rate: bodies.rate,
            body_grace: bodies.grace,
            head_timeout: Duration::from_secs(30),
            idle_timeout: None,
            connections: 10_000,
            requests: None,
            operation_timeout: None,
            shutdown_delay: Duration::from_secs(5),
            shutdown_timeout: Duration::from_secs(30),
        }
    }
}

impl Limits {
    /// How long a connection may lie idle. A program that set only the head's limit meant this too.
    pub(crate) fn idle(&self) -> Duration {
        let head = Some(self.head_timeout).filter(|head| *head != Self::default().head_timeout);
        self.idle_timeout.or(head).unwrap_or(Duration::from_secs(75))
    }

    pub(crate) fn for_bodies(&self) -> BodyLimits {
        BodyLimits {
            buffered: self.buffered_body,
            streamed: self.streamed_body,
            decoded: self.decoded_body,
            depth: self.depth,
            fields: self.fields,
            parts: self.parts,
            work: self.work_per_byte,
            rate: self.body_rate,
            grace: self.body_grace,
            silence: self.body_timeout,
        }
    }
}
