//! Stands before the sites, so that several can share a port and each can be replaced while it serves.

use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use specus::{Controller, Outcome, Request, Response, Result, Router, http};
use tower_service::Service;

use super::log::Entry;
use super::site::{Site, best};

/// Hands each request to the site that has its path. Of several, the first is taken.
#[derive(Clone)]
pub(super) struct Front {
    sites: Arc<RwLock<Arc<Vec<Arc<Site>>>>>,
    is_quiet: bool,
}

impl Front {
    pub fn new(sites: Vec<Site>, is_quiet: bool) -> Self {
        Self { sites: Arc::new(RwLock::new(Arc::new(sites.into_iter().map(Arc::new).collect()))), is_quiet }
    }

    pub fn sites(&self) -> Arc<Vec<Arc<Site>>> {
        self.sites.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Requests that are under way end with the site that they began with.
    pub fn replace(&self, index: usize, site: Site) {
        let mut sites = self.sites.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(place) = Arc::make_mut(&mut sites).get_mut(index) {
            *place = Arc::new(site);
        }
    }

    /// A router without routes, which brings the runtime's server with its limits.
    pub fn router(&self) -> Router {
        let mut router = Router::new();
        router.before().link(self.clone());
        // A stream that a proxy is passing on may never end, and must not hold back its summary.
        router.limits_mut().shutdown_timeout = Duration::from_secs(3);
        router
    }
}

impl Controller for Front {
    async fn handle(&self, request: &mut Request) -> Result<Outcome> {
        // The body goes on in its content coding, since a proxy has to pass it on as it came.
        let mut message = http::Request::new(request.body_mut().take_as_sent()?);
        (*message.method_mut(), *message.uri_mut()) = (request.method().clone(), request.uri().clone());
        *message.headers_mut() = std::mem::take(request.headers_mut());

        let sites = self.sites();
        let found =
            best(sites.iter().filter_map(|site| site.router_for(message.method(), message.uri().path())));
        let mut router = found.map_or_else(Router::new, |(_, router)| router.clone());
        let entry = (!self.is_quiet).then(|| Entry::open(&mut message));
        let Ok(response) = router.call(message).await;
        if let Some(entry) = entry {
            entry.close(response.status());
        }
        Ok(Response::from(response).into())
    }
}
