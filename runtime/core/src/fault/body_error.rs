//! What can go wrong with a body.

use std::borrow::Cow;
use std::error::Error;
use std::sync::Arc;
use std::{fmt, io};

use http::StatusCode;

use super::{BoxError, Fault};

/// Why a body cannot be read or written.
///
/// Where `?` passes it on, and it is no failure of the server's, the answer has its [`status`](Self::status).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum BodyError {
    /// 400: it is malformed, or breaks its schema.
    Invalid(Vec<Fault>),
    /// 400: the connection ended before the body did.
    Interrupted(Arc<dyn Error + Send + Sync>),
    /// 408: it stopped coming, or comes too slowly.
    Timeout,
    /// 413: it is over the limit.
    #[non_exhaustive]
    TooLarge {
        /// The limit, in bytes.
        limit: u64,
        /// Whether that is the limit on the memory that it decodes into, and not on its own size.
        decoded: bool,
    },
    /// 415: its type, charset or coding cannot be read. The text says which.
    Unsupported(Cow<'static, str>),
    /// 500: the server failed, or a stream of its own did.
    Failed(Arc<dyn Error + Send + Sync>),
    /// 503: the bodies of other requests have taken the memory that it needs.
    Busy,
}

impl BodyError {
    /// The status that answers it.
    pub fn status(&self) -> StatusCode {
        match self {
            Self::Invalid(_) | Self::Interrupted(_) => StatusCode::BAD_REQUEST,
            Self::Timeout => StatusCode::REQUEST_TIMEOUT,
            Self::TooLarge { .. } => StatusCode::PAYLOAD_TOO_LARGE,
            Self::Unsupported(_) => StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Self::Failed(_) => StatusCode::INTERNAL_SERVER_ERROR,
            Self::Busy => StatusCode::SERVICE_UNAVAILABLE,
        }
    }

    /// The first of its kind among an error and its sources.
    #[doc(hidden)]
    pub fn find<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a Self> {
        // An `io::Error` skips what it wraps when it is asked for its source.
        let within = |error: &&'a (dyn Error + 'static)| match error.downcast_ref::<io::Error>() {
            Some(wrapper) => wrapper.get_ref().map(|inner| inner as &(dyn Error + 'static)),
            None => (*error).source(),
        };
        std::iter::successors(Some(error), within).find_map(|error| error.downcast_ref())
    }

    /// A fault of the body as a whole.
    #[cold]
    #[doc(hidden)]
    pub fn invalid(detail: impl Into<Cow<'static, str>>) -> Self {
        Self::Invalid(vec![Fault::body("", detail)])
    }

    /// It has more than `limit` bytes.
    #[cold]
    pub(crate) fn too_large(limit: u64) -> Self {
        Self::TooLarge { limit, decoded: false }
    }

    /// A failure of the server's, unless it goes back to a body.
    #[cold]
    #[doc(hidden)]
    pub fn failed(cause: impl Into<BoxError>) -> Self {
        let cause = cause.into();
        Self::find(&*cause).cloned().unwrap_or_else(|| Self::Failed(cause.into()))
    }

    /// Puts its faults under a property or index.
    #[cold]
    pub(crate) fn under(mut self, step: impl fmt::Display) -> Self {
        if let Self::Invalid(faults) = &mut self {
            let step = step.to_string();
            faults.iter_mut().for_each(|fault| fault.put_under(&step));
        }
        self
    }
}

impl fmt::Display for BodyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(faults) => faults.iter().enumerate().try_for_each(|(index, it)| {
                let separator = if index == 0 { "" } else { "; " };
                match it.place() {
                    "" => write!(f, "{separator}the body {}", it.detail),
                    pointer => write!(f, "{separator}the body's {pointer:?} {}", it.detail),
                }
            }),
            Self::Interrupted(_) => f.write_str("the body was cut off"),
            Self::Timeout => f.write_str("the body stopped coming"),
            Self::TooLarge { limit, decoded: false } => {
                write!(f, "the body is over the limit of {limit} bytes")
            }
            Self::TooLarge { limit, decoded: true } => {
                write!(f, "the body's values take more than the limit of {limit} bytes of memory")
            }
            Self::Busy => f.write_str("the server has no room for the body at present"),
            Self::Unsupported(detail) => f.write_str(detail),
            Self::Failed(cause) => write!(f, "the body failed: {cause}"),
        }
    }
}

impl Error for BodyError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Interrupted(cause) => Some(&**cause),
            Self::Failed(cause) => cause.source(),
            _ => None,
        }
    }
}
