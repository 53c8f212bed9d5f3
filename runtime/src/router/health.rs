//! The routes by which a load balancer or an orchestrator asks how a server is.

use std::sync::Arc;

use http::StatusCode;

use super::Router;
use crate::message::{ReadinessCheck, Rejection, Request, Response, Result, Shutdown, caught};

impl Router {
    /// Serves `{path}/live` and `{path}/ready`, which are in no exported document.
    ///
    /// The first answers 200 for as long as the process serves. The second answers 503 while a check from
    /// [`ready_when`](Self::ready_when) fails, and from the moment that the server is told to stop, which is
    /// [`shutdown_delay`](crate::Limits::shutdown_delay) before it closes its listener.
    ///
    /// ```
    /// # let mut router = specus::Router::new();
    /// router.mount_health("/health");
    /// ```
    pub fn mount_health(&mut self, path: impl AsRef<str>) -> &mut Self {
        let path = path.as_ref().trim_end_matches('/');
        self.route_auxiliary(format!("{path}/live"), |_| Box::pin(async { Ok(Response::text("live\n")) }));
        self.route_auxiliary(format!("{path}/ready"), |request| Box::pin(readiness(request)));
        self
    }

    /// Has the [readiness route](Self::mount_health) run `check` with a clone of `state`, each time that it is
    /// asked. If that fails, the answer names the check, and the log has the cause.
    ///
    /// ```
    /// # #[derive(Clone)] struct Pool;
    /// # impl Pool { async fn ping(&self) -> std::io::Result<()> { Ok(()) } }
    /// # let (mut router, pool) = (specus::Router::new(), Pool);
    /// router.mount_health("/health").ready_when("database", pool, async |pool| Ok(pool.ping().await?));
    /// ```
    pub fn ready_when<S, F, Fut>(&mut self, name: impl Into<String>, state: S, check: F) -> &mut Self
    where
        S: Clone + Send + Sync + 'static,
        F: Fn(S) -> Fut + Send + Sync + 'static,
        Fut: Future<Output = Result<()>> + Send + 'static,
    {
        let check: ReadinessCheck = Arc::new(move || Box::pin(check(state.clone())));
        self.setup_mut().settings.readiness.push((name.into(), check));
        self
    }
}

async fn readiness(request: &Request) -> Result<Response> {
    let unready = |detail: String| Ok(Rejection::new(StatusCode::SERVICE_UNAVAILABLE, detail).into());
    if !request.connection().shutdown.as_ref().is_none_or(Shutdown::ask_readiness) {
        return unready("the server is shutting down".to_owned());
    }
    for (name, check) in &request.settings().readiness {
        if let Err(error) = caught(async { check().await }).await {
            tracing::warn!(check = name, error = error.with_causes(), "not ready");
            return unready(format!("the check `{name}` fails"));
        }
    }
    Ok(Response::text("ready\n"))
}
