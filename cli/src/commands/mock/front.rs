//! Stands before the sites, so that several can share a port and each can be replaced while it serves.

use std::convert::Infallible;
use std::pin::Pin;
use std::sync::{Arc, PoisonError, RwLock};
use std::task::{Context, Poll};

use specus::{ByteStream, Router, http};
use tower_service::Service;

use super::log::Entry;
use super::site::{Site, best};

/// A service that hands each request to the site that has its path. Of several, the first is taken.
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
        let (front, mut router) = (self.clone(), Router::new());
        router.before().layer(tower_layer::layer_fn(move |_| front.clone()));
        router
    }
}

impl Service<http::Request<ByteStream>> for Front {
    type Response = http::Response<ByteStream>;
    type Error = Infallible;
    type Future = Pin<Box<dyn Future<Output = Result<Self::Response, Infallible>> + Send>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, mut request: http::Request<ByteStream>) -> Self::Future {
        let sites = self.sites();
        let found =
            best(sites.iter().filter_map(|site| site.router_for(request.method(), request.uri().path())));
        let mut router = found.map_or_else(Router::new, |(_, router)| router.clone());
        if self.is_quiet {
            return router.call(request);
        }
        let entry = Entry::open(&mut request);
        let answer = router.call(request);
        Box::pin(async move { answer.await.inspect(|response| entry.close(response.status())) })
    }
}
