//! The proxy: it passes messages between a client and a real server, and holds each against the document.
//!
//! A request is bound as a generated server binds it, and a response is read as strictly. Both work on a copy
//! of the bytes, so what travels on is what came.

mod exchange;
mod finding;
mod routes;
mod summary;
mod tap;
mod upstream;

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use self::finding::{Finding, FindingKind};
pub use self::summary::{Summary, Tally};
pub use self::upstream::InvalidUrl;
use self::upstream::Upstream;

/// A real server that answers in the mock's place. See `docs/reference/mock.md`.
///
/// Clones share their connections and their [`summary`](Self::summary), so keep one to ask for that.
///
/// ```
/// use specus::mock::Proxy;
///
/// let proxy = Proxy::new("http://127.0.0.1:8000")?.on_finding(|finding| eprintln!("{finding}"));
/// // Serve `api::mock_builder().proxy(proxy.clone()).router()`, and send it requests.
/// assert!(proxy.summary().is_clean());
/// # Ok::<(), specus::mock::InvalidUrl>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Proxy {
    upstream: Arc<Upstream>,
    refuses: bool,
    report: Arc<dyn Fn(&Finding) + Send + Sync>,
    summary: Arc<Mutex<Summary>>,
}

impl Proxy {
    /// For the server at an `http` or `https` URL. A path in it goes before that of each request, unless
    /// the request has it as its base path.
    pub fn new(url: &str) -> Result<Self, InvalidUrl> {
        Ok(Self {
            upstream: Arc::new(Upstream::new(url)?),
            refuses: false,
            report: Arc::new(|finding| tracing::warn!(target: "specus::proxy", "{finding}")),
            summary: Arc::default(),
        })
    }

    /// Has it stop what breaks the document. Such a request gets the refusal of a generated server, and such a
    /// response becomes a 502. Off by default.
    pub fn refusing(self, refuses: bool) -> Self {
        Self { refuses, ..self }
    }

    /// Has `report` told of each finding as it is made. By default each is logged as a warning.
    pub fn on_finding(self, report: impl Fn(&Finding) + Send + Sync + 'static) -> Self {
        Self { report: Arc::new(report), ..self }
    }

    /// What has passed so far, by operation.
    #[must_use]
    pub fn summary(&self) -> Summary {
        self.counts().clone()
    }

    fn counts(&self) -> MutexGuard<'_, Summary> {
        self.summary.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Proxy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Proxy").field("refuses", &self.refuses).finish_non_exhaustive()
    }
}
