//! A router that has started: all that is fixed, in the form that requests need.

use std::net::SocketAddr;
use std::sync::Arc;

use http::Method;

use super::Settings;
use super::segment::Captures;
use super::tree::Tree;
use crate::channel::{Endpoint, Handler};
use crate::message::Shutdown;
use crate::{Cors, PeerCertificates, Request};

pub(crate) struct App {
    pub(crate) settings: Settings,
    /// How many links stand before the router. Every target begins with them.
    pub(crate) front: usize,
    pub(super) tree: Tree,
    pub(super) leaves: Vec<Leaf>,
    pub(super) targets: Vec<Target>,
    pub(super) not_found: Target,
    #[cfg(feature = "docs-page")]
    pub(crate) published: crate::export::Published,
}

/// What the requests of one connection share. Counting references here and not on the [`App`] keeps
/// the cores from contending for one counter.
pub(crate) struct Connection {
    pub(crate) app: Arc<App>,
    pub(crate) peer: Option<SocketAddr>,
    pub(crate) certificates: Option<PeerCertificates>,
    /// `None` under another server than ours.
    pub(crate) shutdown: Option<Shutdown>,
}

/// What there is for one shape of path.
pub(super) struct Leaf {
    pub(super) operations: Vec<Choice>,
    /// The target of all other methods: a hand-written chain, or the 405.
    pub(super) otherwise: usize,
}

pub(super) struct Choice {
    pub(super) method: Method,
    pub(super) endpoint: Arc<dyn Endpoint>,
    pub(super) target: usize,
}

/// One whole chain, from the first middleware on.
pub(crate) struct Target {
    pub(crate) links: Vec<Arc<dyn Handler>>,
    pub(crate) template: Option<String>,
    pub(crate) names: Vec<String>,
    pub(crate) operation_id: Option<String>,
    pub(crate) body_limit: Option<u64>,
    pub(crate) cors: Option<Cors>,
}

/// How far a request has come.
#[derive(Clone, Default)]
pub(crate) struct Position {
    pub(super) leaf: Option<usize>,
    /// `None` where no route matches.
    pub(crate) target: Option<usize>,
    /// The next link to run.
    pub(crate) link: usize,
    pub(crate) captures: Captures,
}

impl App {
    #[inline]
    pub(crate) fn target(&self, index: Option<usize>) -> &Target {
        index.and_then(|index| self.targets.get(index)).unwrap_or(&self.not_found)
    }

    pub(crate) fn route(&self, request: &mut Request) {
        request.routed_uri = None;
        let (path, position) = request.path_and_position();
        position.captures.clear();
        position.leaf = self.tree.find(path, &mut position.captures);
        request.position.target = self.choose(request, request.method());
        if let Some(limit) = self.target(request.position.target).body_limit {
            request.body_mut().set_limit(limit);
        }
    }

    /// The target for a method on the request's path.
    pub(crate) fn choose(&self, request: &Request, method: &Method) -> Option<usize> {
        let leaf = self.leaves.get(request.position.leaf?)?;
        let get = || leaf.best(request, &Method::GET);
        let chosen = leaf.best(request, method).or_else(|| (method == Method::HEAD).then(get).flatten());
        Some(chosen.unwrap_or(leaf.otherwise))
    }

    /// The generated operations on the request's path, with their methods.
    pub(crate) fn operations(&self, request: &Request) -> impl Iterator<Item = (&Method, &Target)> {
        let leaf = request.position.leaf.and_then(|index| self.leaves.get(index));
        let choices = leaf.into_iter().flat_map(|leaf| &leaf.operations);
        choices.map(|choice| (&choice.method, self.target(Some(choice.target))))
    }
}

impl Leaf {
    fn best(&self, request: &Request, method: &Method) -> Option<usize> {
        let candidates = || self.operations.iter().filter(|choice| choice.method == method);
        let mut all = candidates();
        let first = all.next()?;
        if all.next().is_none() {
            return Some(first.target);
        }
        // Reversed, since of equals the last is taken.
        candidates().rev().max_by_key(|choice| choice.endpoint.affinity(request)).map(|choice| choice.target)
    }
}
