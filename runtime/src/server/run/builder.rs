//! What a program tells its ready-made `main` beyond a router.

use std::fmt;
use std::pin::Pin;
use std::process::ExitCode;

use super::call::Command;
use super::{Subject, main};
use crate::document::openapi::OpenApi;
use crate::message::{BoxFuture, Limits, Result};
use crate::router::Router;
#[cfg(feature = "tls")]
use crate::server::Tls;

/// Neither this nor what it holds has to be `Send`, since `main` awaits it.
type Making = Pin<Box<dyn Future<Output = Result<Subject>>>>;

type LimitsChange = Box<dyn FnOnce(&mut Limits) + Send>;

/// A ready-made `main` whose router is built only once it is needed. Await the result.
///
/// It has the commands of [`run`](crate::run), and also reads the environment: `PORT`, `ADDRESS`, `BASE_PATH`
/// and `LOG_FORMAT`. `build` runs after the log has been set up, and an error of its own ends the program with
/// the exit code 1. `docs/reference/running.md` has the details.
///
/// ```no_run
/// # use specus::Router;
/// # async fn connect() -> std::io::Result<()> { Ok(()) }
/// # fn router(_: ()) -> Router { Router::new() }
/// #[tokio::main]
/// async fn main() -> std::process::ExitCode {
///     specus::run_with(async || Ok(router(connect().await?)))
///         .with_limits(|limits| limits.requests = Some(1000))
///         .await
/// }
/// ```
pub fn run_with(build: impl AsyncFnOnce() -> Result<Router> + 'static) -> Run {
    Run {
        served: making(build),
        exported: None,
        options: Options { reads_environment: true, ..Options::default() },
    }
}

fn making(build: impl AsyncFnOnce() -> Result<Router> + 'static) -> Making {
    Box::pin(async move { build().await.map(Subject::Router) })
}

/// A program that runs once it is awaited: see [`run_with`].
#[must_use = "a program runs when it is awaited"]
pub struct Run {
    served: Making,
    exported: Option<Making>,
    options: Options,
}

/// How a router is served.
#[derive(Default)]
pub(super) struct Options {
    pub(super) reads_environment: bool,
    pub(super) address: Option<String>,
    pub(super) limits: Vec<LimitsChange>,
    pub(super) shutdown: Option<BoxFuture<'static, ()>>,
    #[cfg(feature = "tls")]
    pub(super) tls: Option<Box<dyn FnOnce() -> Result<Tls> + Send>>,
    #[cfg(feature = "telemetry")]
    pub(super) layers: Vec<Box<dyn tracing_subscriber::Layer<tracing_subscriber::Registry> + Send + Sync>>,
}

impl Run {
    /// Has `openapi`, and so `specus export`, describe this router in place of building the real one. Build it
    /// by the same function, from a state that needs nothing: a database in memory, or a pool that connects lazily.
    pub fn with_stand_in(mut self, build: impl AsyncFnOnce() -> Result<Router> + 'static) -> Self {
        self.exported = Some(making(build));
        self
    }

    /// Has `openapi` print this document, and build no router at all. A generated `api::openapi` needs no state,
    /// but knows nothing of routes that you have written by hand.
    pub fn with_document(mut self, document: impl FnOnce() -> OpenApi + 'static) -> Self {
        self.exported = Some(Box::pin(async move { Ok(Subject::Document(document())) }));
        self
    }

    /// Sets the address for when neither a flag nor the environment names one, in place of `127.0.0.1:8080`.
    pub fn with_address(mut self, address: impl Into<String>) -> Self {
        self.options.address = Some(address.into());
        self
    }

    /// Changes the router's limits once it is built.
    pub fn with_limits(mut self, change: impl FnOnce(&mut Limits) + Send + 'static) -> Self {
        self.options.limits.push(Box::new(change));
        self
    }

    /// Shuts down when `signal` ends, in place of SIGTERM and Ctrl-C.
    pub fn with_shutdown(mut self, signal: impl Future<Output = ()> + Send + 'static) -> Self {
        self.options.shutdown = Some(Box::pin(signal));
        self
    }

    /// Speaks TLS on every connection. `load` runs only to serve, so that an export needs no key.
    #[cfg(feature = "tls")]
    pub fn with_tls(mut self, load: impl FnOnce() -> Result<Tls> + Send + 'static) -> Self {
        self.options.tls = Some(Box::new(load));
        self
    }

    /// Adds a layer to the `tracing` subscriber that it sets up, such as `tracing-opentelemetry`'s. The layer
    /// sees all from `info` up, whatever `RUST_LOG` says.
    #[cfg(feature = "telemetry")]
    pub fn with_tracing_layer(
        mut self,
        layer: impl tracing_subscriber::Layer<tracing_subscriber::Registry> + Send + Sync,
    ) -> Self {
        self.options.layers.push(Box::new(layer.with_filter(tracing::level_filters::LevelFilter::INFO)));
        self
    }
}

impl IntoFuture for Run {
    type Output = ExitCode;
    type IntoFuture = Pin<Box<dyn Future<Output = ExitCode>>>;

    fn into_future(self) -> Self::IntoFuture {
        let Self { served, exported, options } = self;
        Box::pin(main(options, move |command| {
            exported.filter(|_| command != Command::Serve).unwrap_or(served)
        }))
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run").field("address", &self.options.address).finish_non_exhaustive()
    }
}
