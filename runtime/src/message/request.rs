//! The request that controllers see.

use std::fmt;
use std::net::SocketAddr;
use std::sync::Arc;

use bytes::Bytes;
use http::header::AsHeaderName;
use http::request::Parts;
use http::{HeaderMap, Method, Uri};

use super::Loan;
use crate::router::{App, Connection, Position, Target};
use crate::{ByteStream, Limits, MediaType, RequestBody, Response, Result};

pub(crate) type Modifier = Box<dyn FnOnce(&mut Response) -> Result<()> + Send + Sync>;

/// A request on its way along a chain.
pub struct Request {
    pub(super) parts: Parts,
    pub(super) body: RequestBody,
    pub(super) connection: Arc<Connection>,
    pub(crate) position: Position,
    /// The URI that the position refers to, once `parts` may have been changed.
    pub(crate) routed_uri: Option<Box<Uri>>,
    pub(crate) modifiers: Vec<Modifier>,
    /// Where the request goes when it is dropped, while it is on loan.
    pub(super) home: Option<Loan>,
}

impl Request {
    #[inline]
    pub(crate) fn routed(connection: &Arc<Connection>, message: http::Request<ByteStream>) -> Self {
        let (app, connection) = (&connection.app, connection.clone());
        let (parts, body) = message.into_parts();
        let body = app.settings.request_body(body, &parts.headers);
        let position = Position::default();
        let mut request =
            Self { parts, body, connection, position, routed_uri: None, modifiers: Vec::new(), home: None };
        app.route(&mut request);
        request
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
        crate::codec::accepted(&self.parts.headers)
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

    /// The address of the other end of the connection. Under another server than ours, it is the
    /// `SocketAddr` in the request's extensions, if there is one.
    pub fn peer_addr(&self) -> Option<SocketAddr> {
        self.connection.peer.or_else(|| self.attachment().copied())
    }

    /// The certificates with which the client proved itself in the TLS handshake. Where TLS ends
    /// elsewhere, middleware can [`attach`](Self::attach) them.
    pub fn peer_certificates(&self) -> Option<&PeerCertificates> {
        self.connection.certificates.as_ref().or_else(|| self.attachment())
    }

    /// The router's limits.
    pub fn limits(&self) -> &Limits {
        &self.connection.app.settings.limits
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

    /// Names the operation in the request's span, where the route alone does not tell it.
    pub(crate) fn record_operation(&self, id: &str) {
        if crate::channel::is_traced() {
            tracing::Span::current().record("operation.id", id);
        }
    }

    pub(crate) fn app(&self) -> &Arc<App> {
        &self.connection.app
    }

    #[inline]
    pub(crate) fn target(&self) -> &Target {
        self.connection.app.target(self.position.target)
    }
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
