//! The request that controllers see.

use std::fmt;
use std::sync::Arc;

use bytes::Bytes;
use http::header::AsHeaderName;
use http::request::Parts;
use http::{HeaderMap, HeaderValue, Method, Uri};

use specus_core::body::IncomingBody as RequestBody;
use specus_core::operation::RequestParts;
use specus_core::{ByteStream, MediaType};
use tokio::sync::OwnedSemaphorePermit;
use tracing::Level;
use tracing::level_filters::{LevelFilter, STATIC_MAX_LEVEL};

use super::{
    Application, Connection, Identities, Limits, Position, Response, Result, ReturnSlot, RouteInfo, Settings,
};

pub(crate) type Modifier = Box<dyn FnOnce(&mut Response) -> Result<()> + Send + Sync>;

/// A request on its way along a chain.
///
/// ```
/// # use specus::{Request, Response, Result};
/// async fn describe(request: Request) -> Result<Response> {
///     let agent = request.header("User-Agent").unwrap_or("a stranger");
///     Ok(Response::text(format!("{agent} asked for {}", request.uri().path())))
/// }
/// ```
pub struct Request {
    pub(super) parts: Parts,
    pub(super) body: RequestBody,
    pub(super) connection: Arc<Connection>,
    pub(crate) position: Position,
    /// The URI that the position refers to, once `parts` may have been changed.
    pub(crate) routed_uri: Option<Box<Uri>>,
    pub(crate) modifiers: Vec<Modifier>,
    /// The callers, from when security was checked for middleware until the operation takes them.
    pub(crate) identities: Option<Box<Identities>>,
    pub(crate) id: Option<HeaderValue>,
    /// Its place among the requests in flight, where those are bounded.
    pub(crate) place: Option<Box<OwnedSemaphorePermit>>,
    /// Where the request goes when it is dropped, while a function or a layer owns it.
    pub(super) return_to: Option<ReturnSlot>,
}

impl Request {
    /// A request that has not been routed yet.
    #[inline]
    pub(crate) fn new(connection: Arc<Connection>, message: http::Request<ByteStream>) -> Self {
        let (parts, body) = message.into_parts();
        let body = connection.info.settings.request_body(body, &parts.headers);
        let position = Position::default();
        Self {
            parts,
            body,
            connection,
            position,
            routed_uri: None,
            modifiers: Vec::new(),
            identities: None,
            id: None,
            place: None,
            return_to: None,
        }
    }

    /// Its id, where the router gives requests one by `request_ids`.
    pub fn id(&self) -> Option<&str> {
        self.id.as_ref()?.to_str().ok()
    }

    /// The method.
    pub fn method(&self) -> &Method {
        &self.parts.method
    }

    /// The URI as it was sent, base path included.
    pub fn uri(&self) -> &Uri {
        &self.parts.uri
    }

    /// The headers.
    pub fn headers(&self) -> &HeaderMap {
        &self.parts.headers
    }

    /// The headers, to change what later controllers see.
    pub fn headers_mut(&mut self) -> &mut HeaderMap {
        &mut self.parts.headers
    }

    /// The first value of a header, if it is UTF-8.
    pub fn header(&self, name: impl AsHeaderName) -> Option<&str> {
        str::from_utf8(self.parts.headers.get(name)?.as_bytes()).ok()
    }

    /// The media types of the `Accept` header, the most preferred first.
    pub fn accepted_types(&self) -> Vec<MediaType<'_>> {
        specus_core::codec::accepted(&self.parts.headers)
    }

    /// The head of the request, as the `http` crate has it.
    pub fn parts(&self) -> &Parts {
        &self.parts
    }

    /// The head, to change it. A method or URI that middleware before the router sets is the one that
    /// is routed; later, the route and its variables stay as they are.
    pub fn parts_mut(&mut self) -> &mut Parts {
        self.routed_uri.get_or_insert_with(|| Box::new(self.parts.uri.clone()));
        &mut self.parts
    }

    /// The body, as far as it has been read.
    pub fn body(&self) -> &RequestBody {
        &self.body
    }

    /// The body, to read it. What middleware has buffered, an operation can still bind.
    pub fn body_mut(&mut self) -> &mut RequestBody {
        &mut self.body
    }

    /// The certificates with which the client proved itself in the TLS handshake. Where TLS ends
    /// elsewhere, middleware can [`attach`](Self::attach) them.
    pub fn peer_certificates(&self) -> Option<&PeerCertificates> {
        self.connection.certificates.as_ref().or_else(|| self.attachment())
    }

    /// The router's limits.
    pub fn limits(&self) -> &Limits {
        &self.settings().limits
    }

    /// Leaves a value for later controllers, in place of any other of its type. Attachments are the
    /// `http` crate's extensions, so tower layers share them.
    pub fn attach<T: Clone + Send + Sync + 'static>(&mut self, value: T) {
        self.parts.extensions.insert(value);
    }

    /// The attached value of a type.
    pub fn attachment<T: Send + Sync + 'static>(&self) -> Option<&T> {
        self.parts.extensions.get()
    }

    /// The attached value of a type, to change it.
    pub fn attachment_mut<T: Send + Sync + 'static>(&mut self) -> Option<&mut T> {
        self.parts.extensions.get_mut()
    }

    /// Has `modifier` alter the response, whoever makes it, before its body is encoded. Modifiers run
    /// in the order added. If one fails the rest are skipped, and the answer is a 500.
    pub fn add_response_modifier(
        &mut self,
        modifier: impl FnOnce(&mut Response) -> Result<()> + Send + Sync + 'static,
    ) {
        self.modifiers.push(Box::new(modifier));
    }

    #[inline]
    pub(crate) fn settings(&self) -> &Settings {
        &self.connection.info.settings
    }

    pub(crate) fn application(&self) -> &Arc<dyn Application> {
        &self.connection.app
    }

    /// What it shares with the other requests of its connection.
    pub(crate) fn connection(&self) -> &Arc<Connection> {
        &self.connection
    }

    #[inline]
    pub(crate) fn route_info(&self) -> &RouteInfo {
        static NONE: RouteInfo = RouteInfo {
            template: None,
            names: Vec::new(),
            operations: Vec::new(),
            body_limit: None,
            is_auxiliary: false,
        };
        self.connection.info.routes.get(self.position.route).unwrap_or(&NONE)
    }

    /// The parts in which the core finds parameters.
    #[inline]
    pub(crate) fn for_reader(&self) -> RequestParts<'_> {
        let query = self.parts.uri.query().unwrap_or_default();
        RequestParts { path: self, query, headers: &self.parts.headers, body: &self.body }
    }
}

/// Whether any subscriber may want requests' spans.
#[inline]
pub(crate) fn is_traced() -> bool {
    Level::INFO <= STATIC_MAX_LEVEL && Level::INFO <= LevelFilter::current()
}

/// Leaves out the query and the headers, which hold credentials.
impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Request")
            .field("method", self.method())
            .field("path", &self.uri().path())
            .finish_non_exhaustive()
    }
}

/// A client's certificate chain, in DER.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PeerCertificates {
    leaf: Bytes,
    issuers: Arc<[Bytes]>,
}

impl PeerCertificates {
    /// Takes a chain that has been verified, the client's own certificate first. `None` if it is empty.
    pub fn new(chain: impl IntoIterator<Item = impl Into<Bytes>>) -> Option<Self> {
        let mut chain = chain.into_iter().map(Into::into);
        Some(Self { leaf: chain.next()?, issuers: chain.collect() })
    }

    /// The client's own certificate.
    pub fn leaf(&self) -> &[u8] {
        &self.leaf
    }

    /// All the certificates, the client's own first.
    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        std::iter::once(&self.leaf).chain(self.issuers.iter()).map(|der| &**der)
    }
}
