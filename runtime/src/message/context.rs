//! What a request knows of the connection that brought it, and of the application that has it.

use std::any::Any;
use std::net::SocketAddr;
use std::ops::Range;
use std::pin::Pin;
use std::sync::Arc;

use http::Method;
use smallvec::SmallVec;
use specus_core::ByteStream;

use super::{OperationInfo, PeerCertificates, Request, Response, Settings, Shutdown};

pub(crate) type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;

/// What the requests of one connection share. Counting references here, and not on what all connections
/// share, keeps the cores from contending for one counter.
pub(crate) struct Connection {
    pub(crate) info: Arc<AppInfo>,
    pub(crate) app: Arc<dyn Application>,
    pub(crate) peer: Option<SocketAddr>,
    pub(crate) certificates: Option<PeerCertificates>,
    /// `None` under another server than ours.
    pub(crate) shutdown: Option<Shutdown>,
    /// Whether it speaks TLS, if it is ours.
    #[cfg_attr(not(feature = "telemetry"), expect(dead_code, reason = "only metrics ask"))]
    pub(crate) is_secure: Option<bool>,
}

/// A router that has started, as the layers below it can call it.
pub(crate) trait Application: Any + Send + Sync {
    /// Runs the request's chain from where it stands, as a tower layer's inner service must.
    fn resume<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, http::Response<ByteStream>>;

    /// The same, but it stops before the response's modifiers, while the body is still a value.
    fn proceed<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Response>;
}

/// The settings and the routes of a router that has started, without its controllers.
pub(crate) struct AppInfo {
    pub(crate) settings: Settings,
    /// By [`Position::route`].
    pub(crate) routes: Vec<RouteInfo>,
}

/// What a request can ask of the route that it has matched.
#[derive(Default)]
pub(crate) struct RouteInfo {
    pub(crate) template: Option<String>,
    /// Those of its path variables.
    pub(crate) names: Vec<String>,
    /// Its one generated operation, or else its hand-written ones, each with its method.
    pub(crate) operations: Vec<(Option<Method>, OperationInfo)>,
    pub(crate) body_limit: Option<u64>,
    /// Whether it is one of the runtime's own, such as a health check, and so no part of the API.
    pub(crate) is_auxiliary: bool,
}

/// What the methods of `Security` returned, by scheme, before their type is known again.
pub(crate) type Identities = SmallVec<[(&'static str, Box<dyn Any + Send + Sync>); 1]>;

/// Where the variables are in the request's path, from left to right.
pub(crate) type Captures = SmallVec<[Range<usize>; 3]>;

/// How far a request has come.
#[derive(Clone, Default)]
pub(crate) struct Position {
    /// The shape of path that it has matched.
    pub(crate) leaf: Option<usize>,
    /// The chain that it is on.
    pub(crate) route: usize,
    /// The next link to run.
    pub(crate) link: usize,
    pub(crate) captures: Captures,
}

impl Position {
    /// The first route is that of requests which match no path.
    pub(crate) const NOT_FOUND: usize = 0;
}
