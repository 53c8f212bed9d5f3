//! What can go wrong, and the response that each failure stands for.

use std::error::Error as StdError;
use std::fmt;
use std::time::Duration;

use specus::__private::store::Refusal;
use specus::{BoxError, Fault, Rejection, StatusCode};

/// The result of a query.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a query, a connection or a check of tables failed.
///
/// In a controller, `?` answers with the status of its [`ErrorKind`]. Such a response names the fields at
/// fault, but never a private one, a value, or what the database said.
pub struct Error(Box<Inner>);

struct Inner {
    kind: ErrorKind,
    message: String,
    source: Option<BoxError>,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// 400: a validation failed, the database refused a value or a missing one, or a filter is too large.
    Invalid,
    /// 400: a row would refer to one that does not exist.
    ForeignKey,
    /// 409: another row has a value that must be unique.
    Conflict,
    /// 503: the database cannot be reached or is too busy, or a statement passed its time limit.
    Unavailable,
    /// 500: a table does not fit its entity.
    Mismatch,
    /// 500: the program asked for what cannot be, such as a delete without a filter.
    Misuse,
    /// 500: anything else that the database reports.
    Other,
}

impl Error {
    /// The kind, to match on.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The fields at fault, as a client is told of them.
    pub fn faults(&self) -> &[Fault] {
        let refusal = self.0.source.as_ref().and_then(|source| source.downcast_ref::<Refusal>());
        refusal.map_or(&[], |refusal| refusal.rejection.faults())
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Inner { kind, message: message.into(), source: None }))
    }

    pub(crate) fn misuse(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Misuse, message)
    }

    pub(crate) fn invalid(faults: Vec<Fault>) -> Self {
        let reason = |fault: &Fault| match fault.pointer.as_deref().unwrap_or_default() {
            "" => format!("the object {}", fault.detail),
            pointer => format!("`{}` {}", pointer.trim_start_matches('/'), fault.detail),
        };
        let message = faults.iter().map(reason).collect::<Vec<_>>().join("; ");
        Self::new(ErrorKind::Invalid, message).answered_by(Rejection::invalid(faults))
    }

    pub(crate) fn unavailable(cause: impl Into<BoxError>) -> Self {
        let cause = cause.into();
        // The runtime logs only the errors that stand for no response.
        tracing::warn!(%cause, "the database is unavailable");
        let rejection = Rejection::new(StatusCode::SERVICE_UNAVAILABLE, "the database is unavailable");
        Self::new(ErrorKind::Unavailable, "the database is unavailable")
            .caused_by(cause)
            .answered_by(rejection)
    }

    pub(crate) fn timed_out(limit: Option<Duration>) -> Self {
        Self::unavailable(format!("a statement did not end within {:?}", limit.unwrap_or_default()))
    }

    /// Filters grow with what clients send, so this is the client's to mend.
    pub(crate) fn too_many_parameters(limit: usize) -> Self {
        let message = format!("the query is too large: the database takes at most {limit} separate values");
        let rejection = Rejection::new(StatusCode::BAD_REQUEST, message.clone());
        Self::new(ErrorKind::Invalid, message).answered_by(rejection)
    }

    pub(crate) fn caused_by(mut self, cause: impl Into<BoxError>) -> Self {
        self.0.source = Some(cause.into());
        self
    }

    /// The runtime finds the refusal among the sources, so users need not register this type.
    pub(crate) fn answered_by(mut self, rejection: Rejection) -> Self {
        self.0.source = Some(Box::new(Refusal { rejection, cause: self.0.source.take() }));
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.message)
    }
}

/// The message and its causes, since this is what a `main` that returns the error prints.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.message)?;
        let mut causes = std::iter::successors(self.source(), |cause| (*cause).source());
        causes.find(|cause| !cause.is::<Refusal>()).map_or(Ok(()), |cause| write!(formatter, ": {cause}"))
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(&**self.0.source.as_ref()?)
    }
}
