//! Why a call failed.

use std::any::Any;
use std::fmt::{self, Write};

use specus_core::fault::MessageError;
use specus_core::{BodyError, BoxError, Bytes, Fault, HeaderMap, StatusCode, http};

/// The result of a call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. It keeps what came of the response, and never shows a credential or a URL's query.
///
/// ```
/// use specus_client::client::{Error, ErrorKind};
///
/// fn is_offline(error: &Error) -> bool {
///     matches!(error.kind(), ErrorKind::Transport | ErrorKind::Timeout)
/// }
/// ```
pub struct Error(Box<Inner>);

struct Inner {
    kind: ErrorKind,
    /// The method and the path's template.
    route: Option<&'static str>,
    message: String,
    faults: Vec<Fault>,
    status: Option<StatusCode>,
    raw: Option<(HeaderMap, Bytes)>,
    typed: Option<Box<dyn Any + Send + Sync>>,
    source: Option<BoxError>,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A URL, a header or another setting cannot be used. Nothing was sent.
    Setup,
    /// The input breaks the document, or cannot be written. Nothing was sent.
    InvalidInput,
    /// No token could be had, or a credential cannot be sent.
    Credentials,
    /// The connection could not be made, or broke.
    Transport,
    /// The call took too long.
    Timeout,
    /// Redirects or links to a next page lead nowhere, or do not end.
    Redirect,
    /// The operation declares no response for the status.
    UndeclaredStatus,
    /// The response cannot be read as its type, or is over a limit.
    InvalidResponse,
    /// A declared response came where a success was asked for.
    Unsuccessful,
}

impl Error {
    /// Its kind.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong with the values of the input or the response, each with its place.
    pub fn faults(&self) -> &[Fault] {
        &self.0.faults
    }

    /// The status, if a response came.
    pub fn status(&self) -> Option<StatusCode> {
        self.0.status
    }

    /// The headers of a response that could not be read as a declared one.
    pub fn headers(&self) -> Option<&HeaderMap> {
        self.0.raw.as_ref().map(|(headers, _)| headers)
    }

    /// The body of such a response. It is empty if that was cut off, or over the limit.
    pub fn body(&self) -> Option<&Bytes> {
        self.0.raw.as_ref().map(|(_, body)| body)
    }

    /// The declared response that was no success, where `R` is the operation's enum of responses.
    pub fn response<R: 'static>(&self) -> Option<&R> {
        self.0.typed.as_ref()?.downcast_ref()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let (message, faults) = (message.into(), Vec::new());
        let (route, status, raw, typed, source) = Default::default();
        Self(Box::new(Inner { kind, route, message, faults, status, raw, typed, source }))
    }

    pub(crate) fn setup(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Setup, message)
    }

    pub(crate) fn caused_by(mut self, source: impl Into<BoxError>) -> Self {
        self.0.source = Some(source.into());
        self
    }

    pub(crate) fn of_route(mut self, route: &'static str) -> Self {
        self.0.route = Some(route);
        self
    }

    pub(crate) fn with_response(mut self, response: http::Response<Bytes>) -> Self {
        let (head, body) = response.into_parts();
        (self.0.status, self.0.raw) = (Some(head.status), Some((head.headers, body)));
        self
    }

    fn with_faults(mut self, error: MessageError) -> Self {
        if let MessageError::Invalid(faults) = error {
            self.0.faults = faults;
        }
        self
    }

    pub(crate) fn invalid_input(error: MessageError) -> Self {
        Self::new(ErrorKind::InvalidInput, format!("the input cannot be sent: {error}")).with_faults(error)
    }

    /// A `BodyError` is never its source, or a server that passed this on would blame its own caller.
    pub(crate) fn unreadable(error: MessageError, response: http::Response<Bytes>) -> Self {
        let status = response.status();
        let of_body = if let MessageError::Failed(cause) = &error { BodyError::find(&**cause) } else { None };
        if let MessageError::UndeclaredStatus(_) = error {
            let message = format!("the server answered {status}, which the operation does not declare");
            return Self::new(ErrorKind::UndeclaredStatus, message).with_response(response);
        }
        let kind = of_body.map_or(ErrorKind::InvalidResponse, kind_of);
        let message = format!("the response {status} cannot be read: {error}");
        Self::new(kind, message).with_faults(error).with_response(response)
    }
}

fn kind_of(error: &BodyError) -> ErrorKind {
    match error {
        BodyError::Interrupted(_) => ErrorKind::Transport,
        BodyError::Timeout => ErrorKind::Timeout,
        _ => ErrorKind::InvalidResponse,
    }
}

/// For `?` on the items of a response that is a stream.
impl From<BodyError> for Error {
    fn from(error: BodyError) -> Self {
        Self::new(kind_of(&error), format!("the response cannot be read: {error}")).with_faults(error.into())
    }
}

/// The error for a declared response that is no success.
pub fn unsuccessful<R: fmt::Debug + Send + Sync + 'static>(status: StatusCode, response: R) -> Error {
    let mut error = Error::new(ErrorKind::Unsuccessful, excerpt(status, &response));
    error.0.status = Some(status);
    error.0.typed = Some(Box::new(response));
    error
}

/// `Debug` escapes what the server wrote, so it stays one line of a log.
fn excerpt(status: StatusCode, response: &dyn fmt::Debug) -> String {
    const LONGEST: usize = 400;
    struct Bounded(String);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let kept = text.floor_char_boundary(LONGEST.saturating_sub(self.0.len()));
            self.0.push_str(&text[..kept]);
            if kept < text.len() { Err(fmt::Error) } else { Ok(()) }
        }
    }
    let mut text = Bounded(String::new());
    let written = write!(text, "the server answered {status}: {response:?}");
    text.0 + if written.is_ok() { "" } else { "…" }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.route.iter().try_for_each(|route| write!(f, "{route}: "))?;
        f.write_str(&self.0.message)
    }
}

/// Leaves out the response's headers and body, which may hold cookies and tokens.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)?;
        let mut causes = std::iter::successors(std::error::Error::source(self), |cause| cause.source());
        causes.try_for_each(|cause| write!(f, ": {cause}"))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&**self.0.source.as_ref()?)
    }
}
