//! How an error with `#[derive(HandlerError)]` is answered without being registered.
//!
//! `?` erases the error's type, and all that can still be asked of it is its `source`. So the derive puts an
//! [`ErrorStatus`] there, which knows the type again.

use std::error::Error as StdError;
use std::fmt;

use http::StatusCode;

use super::{Rejection, Response};

type AnyError = dyn StdError + 'static;

/// What the derive implements.
pub trait DerivedError: StdError + 'static {
    /// Adds the fields that are marked as headers or as the body.
    fn amend(&self, response: &mut Response);

    /// The field that is marked as the source.
    fn marked_source(&self) -> Option<&AnyError>;
}

/// The source of an error that has a status.
#[derive(Debug)]
pub struct ErrorStatus {
    status: u16,
    /// It fails where a wrapper, such as anyhow's, passes the error's source on as its own.
    recover: fn(&AnyError) -> Option<&dyn DerivedError>,
}

impl ErrorStatus {
    /// The status of one variant of `E`.
    pub const fn new<E: DerivedError>(status: u16) -> Self {
        Self { status, recover: |error| Some(error.downcast_ref::<E>()?) }
    }

    pub(super) fn of(error: &AnyError) -> Option<&Self> {
        error.source()?.downcast_ref()
    }

    /// The response for the error whose source this is. A 5xx keeps the message to itself.
    pub(super) fn response(&self, error: &AnyError) -> Response {
        let status = self.status();
        let detail = if status.is_server_error() { String::new() } else { error.to_string() };
        let mut response = Response::from(Rejection::new(status, detail));
        if let Some(error) = (self.recover)(error) {
            error.amend(&mut response);
        }
        response
    }

    fn status(&self) -> StatusCode {
        StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }
}

impl fmt::Display for ErrorStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.status().fmt(f)
    }
}

impl StdError for ErrorStatus {}

/// An error and its sources, with the true source of a derived one in the place of its status.
pub(super) fn causes(first: Option<&AnyError>) -> impl Iterator<Item = &AnyError> {
    std::iter::successors(first, |&error| match ErrorStatus::of(error) {
        Some(status) => (status.recover)(error)?.marked_source(),
        None => error.source(),
    })
}

/// Lets a field be a source, also behind a `Box<dyn Error>`, which is no error itself.
pub trait AsSource {
    /// The field as an error.
    fn as_source(&self) -> &AnyError;
}

impl<E: StdError + 'static> AsSource for E {
    fn as_source(&self) -> &AnyError {
        self
    }
}

impl AsSource for dyn StdError + Send + Sync {
    fn as_source(&self) -> &AnyError {
        self
    }
}
