//! What holds for all routes of a router.

use std::error::Error as StdError;
use std::sync::Arc;

use http::HeaderMap;
use specus_core::ByteStream;
use specus_core::body::{Account, IncomingBody as RequestBody, Pool};
use specus_core::codec::Codecs;

use super::peer::Peers;
use super::pool::SharedMemory;
use super::{BoxFuture, Limits, Rejection, Request, Response, Result};

type Format = Arc<dyn Fn(&Rejection, &Request) -> Response + Send + Sync>;
type Recognizer = Arc<dyn Fn(&(dyn StdError + 'static)) -> Option<Response> + Send + Sync>;
pub(crate) type ReadinessCheck = Arc<dyn Fn() -> BoxFuture<'static, Result<()>> + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) limits: Limits,
    /// It is made when the router starts, and its limits are settled.
    pub(crate) pool: Option<Arc<dyn Pool>>,
    pub(crate) codecs: Codecs,
    pub(crate) rejections: Option<Format>,
    pub(crate) handler_errors: Vec<Recognizer>,
    pub(crate) debug_errors: bool,
    pub(crate) check_responses: bool,
    /// Whether that also holds the status of any error of an operation against its declaration.
    pub(crate) check_errors: bool,
    pub(crate) peers: Peers,
    /// Each with its name.
    pub(crate) readiness: Vec<(String, ReadinessCheck)>,
    #[cfg(feature = "compression")]
    pub(crate) compress_responses: bool,
}

impl Settings {
    /// The settings of a router that starts.
    pub(crate) fn started(&self) -> Self {
        let pool = SharedMemory::new(self.limits.all_bodies, self.limits.buffered_body);
        Self { pool: Some(Arc::new(pool)), ..self.clone() }
    }

    #[inline]
    pub(crate) fn request_body(&self, stream: ByteStream, headers: &HeaderMap) -> RequestBody {
        #[cfg(feature = "compression")]
        let codings = Some(super::compression::coding as _);
        #[cfg(not(feature = "compression"))]
        let codings = None;
        let pool = self.pool.as_ref().filter(|_| stream.length() != Some(0)).cloned();
        RequestBody::new(stream, headers, Account::new(self.limits.for_bodies(), pool), &self.codecs, codings)
    }
}
