//! The links that the router adds to a chain by itself, each only where something asks for it.

use std::sync::Arc;
use std::time::Duration;

use http::header::RETRY_AFTER;
use http::{HeaderValue, StatusCode};
use tokio::sync::Semaphore;

use crate::channel::{Endpoint, Fresh, Handler, Hooks, Offer, Outcome, Running};
use crate::message::{Rejection, Request, Result};

/// Checks a generated operation's security ahead of it, for the middleware that stands between.
pub(super) struct Authenticate(pub(super) Arc<dyn Endpoint>);

impl Handler for Authenticate {
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        self.0.authenticate(request)
    }

    fn hooks(&self) -> &dyn Hooks {
        self.0.hooks()
    }

    fn address(&self) -> usize {
        self.0.address()
    }
}

/// Refuses requests beyond the bound on those in flight. It is the first link of every chain.
pub(super) struct Bound(Arc<Semaphore>);

impl Bound {
    pub(super) fn new(requests: usize) -> Self {
        Self(Arc::new(Semaphore::new(requests.min(Semaphore::MAX_PERMITS))))
    }

    fn admit(&self, request: &mut Request) -> Result<Outcome> {
        if !request.route_info().is_auxiliary {
            let busy = |_| {
                Rejection::new(StatusCode::SERVICE_UNAVAILABLE, "the server has too many requests to answer")
                    .with_header(RETRY_AFTER, HeaderValue::from_static("1"))
            };
            request.place = Some(Box::new(self.0.clone().try_acquire_owned().map_err(busy)?));
        }
        Ok(Outcome::Pass)
    }
}

impl Handler for Bound {
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        Running::new(std::future::ready(self.admit(request)))
    }
}

/// A link with a time limit. The limit is not on the whole chain, so that middleware sees the 504.
pub(super) struct Timed<L> {
    link: L,
    limit: Duration,
}

pub(super) fn timed(link: Arc<dyn Handler>, limit: Option<Duration>) -> Arc<dyn Handler> {
    match limit {
        Some(limit) => Arc::new(Timed { link, limit }),
        None => link,
    }
}

fn within(limit: Duration, work: Running<'_>) -> Running<'_> {
    Running::new(async move {
        tokio::time::timeout(limit, work).await.unwrap_or_else(|_| {
            Err(Rejection::new(StatusCode::GATEWAY_TIMEOUT, "the operation did not end in time").into())
        })
    })
}

impl<L> Handler for Timed<L>
where
    L: std::ops::Deref<Target: Handler> + Send + Sync + 'static,
{
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        within(self.limit, self.link.handle(request))
    }

    fn hooks(&self) -> &dyn Hooks {
        self.link.hooks()
    }

    fn fresh(&self) -> Option<Box<dyn Fresh>> {
        Some(Box::new(Timed { link: self.link.fresh()?, limit: self.limit }))
    }

    fn address(&self) -> usize {
        self.link.address()
    }

    fn offer(&self, request: &Request, offer: &mut Offer) {
        self.link.offer(request, offer);
    }
}

impl Fresh for Timed<Box<dyn Fresh>> {
    fn handle_mut<'a>(&'a mut self, request: &'a mut Request) -> Running<'a> {
        within(self.limit, self.link.handle_mut(request))
    }
}
