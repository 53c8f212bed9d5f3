//! What the proxy has to say of one message.

use std::fmt;

use http::{Method, StatusCode};
use specus_core::Fault;

/// A message that breaks the document, or that the proxy could not judge. It is displayed as one line.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Finding {
    /// What it is about.
    pub kind: FindingKind,
    /// The request's method.
    pub method: Method,
    /// The request's path. The query is left out, since it may hold a credential.
    pub path: String,
    /// The response's status, if it is about a response.
    pub status: Option<StatusCode>,
    /// What is wrong, with the place of each fault.
    pub detail: String,
    /// The values that are wrong, if that is the trouble.
    pub faults: Vec<Fault>,
}

/// What a [`Finding`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// A generated server would refuse the request, or the document has no operation for it.
    BadRequest,
    /// The response breaks the document.
    BadResponse,
    /// The server could not be reached, or its response broke off.
    Unanswered,
    /// A body was passed on unread: it is over the limits, or in a content coding that is not known.
    Unchecked,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = self.status.map_or("request".into(), |status| format!("{} response", status.as_u16()));
        write!(f, "{} {}: ", self.method, self.path)?;
        match self.kind {
            FindingKind::BadRequest | FindingKind::BadResponse => {
                write!(f, "the {message} breaks the document")
            }
            FindingKind::Unanswered => write!(f, "the server did not answer"),
            FindingKind::Unchecked => write!(f, "the {message} was not checked"),
        }?;
        write!(f, ": {}", self.detail)
    }
}
