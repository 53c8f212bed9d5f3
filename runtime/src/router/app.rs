//! A router that has started: all that is fixed, in the form that requests need.

use std::net::SocketAddr;
use std::sync::Arc;

use foldhash::HashSet;
use http::Method;
use http::header::ACCESS_CONTROL_REQUEST_METHOD;
use specus_core::ByteStream;

use super::send;
use super::tree::Tree;
use super::walk::walk;
use crate::channel::{Cors, Endpoint, Handler};
use crate::message::{
    AppInfo, Application, BoxFuture, CapturedPath, Captures, Connection, PeerCertificates, Position, Request,
    Response, Shutdown,
};

pub(crate) struct App {
    pub(crate) info: Arc<AppInfo>,
    /// How many links stand before the router. Every target begins with them.
    pub(super) front: usize,
    pub(super) tree: Tree,
    pub(super) leaves: Vec<Leaf>,
    /// One for each of the routes in `info`.
    pub(super) targets: Vec<Target>,
    #[cfg(feature = "telemetry")]
    pub(super) telemetry: Option<super::telemetry::Telemetry>,
    /// What it was compiled from, and its document as JSON, once the documentation page has asked for that.
    #[cfg(feature = "docs-page")]
    pub(crate) published: (Arc<super::Setup>, std::sync::OnceLock<bytes::Bytes>),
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
pub(super) struct Target {
    pub(super) links: Vec<Arc<dyn Handler>>,
    pub(super) cors: Option<Cors>,
}

impl Application for App {
    fn resume<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, http::Response<ByteStream>> {
        Box::pin(walk(self, request, send::finish))
    }

    fn proceed<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Response> {
        Box::pin(walk(self, request, send::hand_back))
    }
}

impl App {
    /// Runs `did_add_to_channel`, once for each value however often it is linked.
    pub(crate) fn tell_controllers(&self) {
        let mut told = HashSet::default();
        let (not_found, routes) = self.targets.split_at_checked(1).unwrap_or_default();
        for link in routes.iter().chain(not_found).flat_map(|target| &target.links) {
            if told.insert(link.address()) {
                link.hooks().did_add_to_channel();
            }
        }
    }

    /// What the requests of one connection share.
    pub(crate) fn connect(
        self: &Arc<Self>,
        peer: Option<SocketAddr>,
        certificates: Option<PeerCertificates>,
        shutdown: Option<Shutdown>,
    ) -> Connection {
        Connection {
            info: self.info.clone(),
            app: self.clone(),
            peer,
            certificates,
            shutdown,
            is_secure: None,
        }
    }

    /// Makes a request of a message, and routes it.
    #[inline]
    pub(crate) fn receive(
        &self,
        connection: &Arc<Connection>,
        message: http::Request<ByteStream>,
    ) -> Request {
        let mut request = Request::new(connection.clone(), message);
        self.route(&mut request);
        request
    }

    #[inline]
    pub(super) fn target(&self, route: usize) -> &Target {
        static NONE: Target = Target { links: Vec::new(), cors: None };
        self.targets.get(route).unwrap_or(&NONE)
    }

    pub(super) fn route(&self, request: &mut Request) {
        request.routed_uri = None;
        let (path, position) = request.path_and_position();
        position.captures.clear();
        let found = self.tree.find(path, &mut position.captures);
        position.leaf = found.map(|found| found.leaf);
        if let Some(found) = found.filter(|found| found.may_have_others && !position.captures.is_empty()) {
            self.reconsider(request, found.leaf);
        }
        request.position.route = self.choose(request, request.method());
        if let Some(limit) = request.route_info().body_limit {
            request.body_mut().set_limit(limit);
        }
    }

    /// Where templates cross, moves a request that its first template rules out to the next one that does
    /// not. If there is none, it stays to be refused by the first.
    #[inline(never)]
    fn reconsider(&self, request: &mut Request, first: usize) {
        let asked = request
            .headers()
            .get(ACCESS_CONTROL_REQUEST_METHOD)
            .filter(|_| request.method() == Method::OPTIONS);
        let method = asked.map_or(request.method().as_str().as_bytes(), |asked| asked.as_bytes());
        let is_asked = |choice: &Choice| choice.method.as_str().as_bytes() == method;
        let is_open = |leaf: usize, captures: &Captures| {
            let operations = self.leaves.get(leaf).map_or(&[][..], |leaf| &leaf.operations);
            // Without the method, any operation can show that the path is this one's, for a 405.
            let has_method = operations.iter().any(is_asked);
            let mut candidates = operations.iter().filter(|it| !has_method || is_asked(it));
            candidates.any(|choice| !self.is_ruled_out(choice, request, captures))
        };
        let is_handwritten = self.leaves.get(first).is_none_or(|leaf| leaf.operations.is_empty());
        let mut captures = Captures::new();
        // Most paths turn out to have no other shape, and then no variable needs to be read.
        let path = request.uri().path();
        if is_handwritten
            || self.tree.find_where(path, &mut captures, |leaf, _| leaf != first).is_none()
            || is_open(first, &request.position.captures)
        {
            return;
        }
        captures.clear();
        let other =
            self.tree.find_where(path, &mut captures, |leaf, found| leaf != first && is_open(leaf, found));
        if let Some(other) = other {
            (request.position.leaf, request.position.captures) = (Some(other.leaf), captures);
        }
    }

    fn is_ruled_out(&self, choice: &Choice, request: &Request, captures: &Captures) -> bool {
        let names = self.info.routes.get(choice.target).map_or(&[][..], |route| &route.names);
        choice.endpoint.is_ruled_out(request, &CapturedPath { path: request.uri().path(), names, captures })
    }

    /// Whether a path has a route, and whether that takes the method.
    #[cfg(feature = "mock")]
    pub(crate) fn finds(&self, method: &Method, path: &str) -> Option<bool> {
        let leaf = self.leaves.get(self.tree.find(path, &mut Captures::new())?.leaf)?;
        let takes = |own: &Method| own == method || own == Method::GET && method == Method::HEAD;
        Some(leaf.operations.is_empty() || leaf.operations.iter().any(|choice| takes(&choice.method)))
    }

    /// The route for a method on the request's path.
    pub(super) fn choose(&self, request: &Request, method: &Method) -> usize {
        let Some(leaf) = request.position.leaf.and_then(|index| self.leaves.get(index)) else {
            return Position::NOT_FOUND;
        };
        let get = || self.best(leaf, request, &Method::GET);
        let chosen =
            self.best(leaf, request, method).or_else(|| (method == Method::HEAD).then(get).flatten());
        chosen.unwrap_or(leaf.otherwise)
    }

    /// The generated operations on the request's path, with their methods.
    pub(super) fn operations(&self, request: &Request) -> impl Iterator<Item = (&Method, &Target)> {
        let leaf = request.position.leaf.and_then(|index| self.leaves.get(index));
        let choices = leaf.into_iter().flat_map(|leaf| &leaf.operations);
        choices.map(|choice| (&choice.method, self.target(choice.target)))
    }

    fn best(&self, leaf: &Leaf, request: &Request, method: &Method) -> Option<usize> {
        let candidates = || leaf.operations.iter().filter(|choice| choice.method == method);
        let mut all = candidates();
        let first = all.next()?;
        if all.next().is_none() {
            return Some(first.target);
        }
        let merit = |choice: &&Choice| {
            (!self.is_ruled_out(choice, request, &request.position.captures), choice.endpoint.score(request))
        };
        // Reversed, since of equals the last is taken.
        candidates().rev().max_by_key(merit).map(|choice| choice.target)
    }
}
