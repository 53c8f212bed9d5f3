//! What holds for all routes of a router.

use std::error::Error as StdError;
use std::sync::Arc;

use http::HeaderMap;

use crate::body::Codecs;
use crate::{ByteStream, Limits, Rejection, Request, RequestBody, Response};

type Format = Arc<dyn Fn(&Rejection, &Request) -> Response + Send + Sync>;
type Recognizer = Arc<dyn Fn(&(dyn StdError + 'static)) -> Option<Response> + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) limits: Limits,
    pub(crate) codecs: Codecs,
    pub(crate) rejections: Option<Format>,
    pub(crate) handler_errors: Vec<Recognizer>,
    pub(crate) debug_errors: bool,
    pub(crate) check_responses: bool,
    #[cfg(feature = "compression")]
    pub(crate) compress_responses: bool,
}

impl Settings {
    #[inline]
    pub(crate) fn request_body(&self, stream: ByteStream, headers: &HeaderMap) -> RequestBody {
        #[cfg(feature = "compression")]
        let decompress = Some(crate::server::decompress as _);
        #[cfg(not(feature = "compression"))]
        let decompress = None;
        RequestBody::new(stream, headers, self.limits.for_bodies(), &self.codecs, decompress)
    }
}
