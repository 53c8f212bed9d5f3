//! The error that `?` makes of anything.

use std::any::Any;
use std::error::Error as StdError;
use std::fmt;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::task::Poll;

use http::StatusCode;

use specus_core::{BodyError, BoxError};

use super::derived::{ErrorStatus, causes};
use super::{Rejection, Request, Response, Settings};

/// The result of a controller, a hook or an operation.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What ends a chain early.
///
/// `?` makes one of a [`Response`], a [`Rejection`] or a derived [`HandlerError`](macro@crate::HandlerError),
/// which is then sent, and of any other error or message, which goes to the controller's `handle_error` unless
/// its type is [registered](crate::Router::register_error).
///
/// ```
/// # use specus::{Request, Response, Result};
/// async fn read_poem(request: Request) -> Result<Response> {
///     // A 400 if the header is missing, and a logged 500 if the file is.
///     let name = request.header("X-Name").ok_or_else(Response::bad_request)?;
///     let poem = tokio::fs::read_to_string("poem.txt").await?;
///     Ok(Response::text(format!("For {name}: {poem}")))
/// }
/// ```
pub struct Error(Box<Cause>);

enum Cause {
    Response(Response),
    Failure(BoxError),
}

/// An error that stands for a response. [Derive it](macro@crate::HandlerError), and `?` answers with that.
///
/// An implementation of your own converts into a [`Response`]. But a bare `?` has one conversion for all errors
/// in Rust, and answers 500 unless the type is [registered](crate::Router::register_error):
///
/// ```
/// use specus::{HandlerError, Response, Router};
///
/// #[derive(Debug)]
/// struct SoldOut;
/// # impl std::error::Error for SoldOut {}
/// # impl std::fmt::Display for SoldOut {
/// #     fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { f.write_str("sold out") }
/// # }
///
/// impl HandlerError for SoldOut {
///     fn response(&self) -> Response {
///         Response::conflict()
///     }
/// }
///
/// Router::new().register_error(SoldOut::response);
/// ```
pub trait HandlerError: StdError + Send + Sync + 'static {
    /// The response to send.
    fn response(&self) -> Response;
}

impl<E: HandlerError> From<E> for Response {
    fn from(error: E) -> Self {
        error.response()
    }
}

impl Error {
    /// A 501, for an operation that is yet to be written.
    pub fn not_implemented() -> Self {
        Rejection::new(StatusCode::NOT_IMPLEMENTED, "this operation is not implemented").into()
    }

    /// The first error of a type among this one and its sources.
    pub fn downcast_ref<E: StdError + 'static>(&self) -> Option<&E> {
        self.causes().find_map(|cause| cause.downcast_ref())
    }

    /// Whether a controller panicked.
    pub fn is_panic(&self) -> bool {
        self.downcast_ref::<Panic>().is_some()
    }

    /// The response that the error stands for. Any other error is logged with its causes, and gives a
    /// 500 that reveals nothing. This is what `handle_error` does by default.
    pub fn into_response(self, request: &Request) -> Response {
        self.known_response(request).unwrap_or_else(|error| error.internal(request))
    }

    pub(crate) fn panic(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<&str>().copied();
        let text = text.or_else(|| payload.downcast_ref::<String>().map(String::as_str));
        Panic(text.unwrap_or("no message").to_owned()).into()
    }

    pub(crate) fn known_response(self, request: &Request) -> Result<Response> {
        let failure = match *self.0 {
            Cause::Response(response) => return Ok(response),
            Cause::Failure(ref failure) => failure,
        };
        let Some(response) = stated_response(&**failure, request.settings()) else { return Err(self) };
        // Its message is kept from the client, so nobody else would learn of it.
        if response.status().is_server_error() && self.is_derived() {
            self.log(request);
        }
        Ok(response)
    }

    /// Whether it has a status from `#[derive(HandlerError)]`.
    pub(crate) fn is_derived(&self) -> bool {
        self.causes().any(|cause| ErrorStatus::of(cause).is_some())
    }

    /// Logs the error, and gives the 500 for it.
    pub(crate) fn internal(&self, request: &Request) -> Response {
        self.log(request);
        if request.settings().debug_errors {
            Rejection::new(StatusCode::INTERNAL_SERVER_ERROR, self.with_causes()).into()
        } else {
            Response::server_error()
        }
    }

    /// The method, route and id are repeated here, since at this level the request's span may be off.
    pub(crate) fn log(&self, request: &Request) {
        let (method, route) = (request.method().as_str(), request.route());
        tracing::error!(target: "specus::request", method, route, request.id = request.id(), error = self.with_causes(), "failed");
    }

    pub(crate) fn with_causes(&self) -> String {
        let mut texts = vec![self.to_string()];
        texts.extend(self.causes().skip(1).map(ToString::to_string));
        // A transparent error has the message of its source.
        texts.dedup();
        texts.join(": ")
    }

    fn causes(&self) -> impl Iterator<Item = &(dyn StdError + 'static)> {
        causes(match &*self.0 {
            Cause::Response(_) => None,
            Cause::Failure(failure) => Some(&**failure),
        })
    }
}

/// The response that an error or one of its sources stands for.
fn stated_response(error: &(dyn StdError + 'static), settings: &Settings) -> Option<Response> {
    let users = |cause| {
        let registered = settings.handler_errors.iter().find_map(|respond| respond(cause));
        registered.or_else(|| Some(ErrorStatus::of(cause)?.response(cause)))
    };
    let attached =
        |cause: &(dyn StdError + 'static)| Some(cause.downcast_ref::<Refusal>()?.rejection.clone().into());
    let all = || causes(Some(error));
    all().find_map(users).or_else(|| all().find_map(attached)).or_else(|| {
        let refused = BodyError::find(error).filter(|error| !matches!(error, BodyError::Failed(_)))?;
        Some(Rejection::from_body(refused).into())
    })
}

/// The `response` of a derived [`HandlerError`].
pub fn response_of(error: &(dyn StdError + 'static)) -> Response {
    let response = stated_response(error, &Settings::default()).unwrap_or_else(Response::server_error);
    if response.status().is_server_error() {
        let error = Vec::from_iter(causes(Some(error)).map(ToString::to_string)).join(": ");
        tracing::error!(target: "specus::request", error, "failed");
    }
    response
}

impl<E: Into<BoxError>> From<E> for Error {
    fn from(error: E) -> Self {
        Self(Box::new(Cause::Failure(error.into())))
    }
}

impl From<Response> for Error {
    fn from(response: Response) -> Self {
        Self(Box::new(Cause::Response(response)))
    }
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        Response::from(rejection).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Cause::Response(response) => write!(f, "the response {}", response.status()),
            Cause::Failure(failure) => failure.fmt(f),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.with_causes())
    }
}

/// Turns a panic into an error. Whatever it interrupted belongs to one request, which then ends.
pub(crate) async fn caught<T>(future: impl Future<Output = Result<T>>) -> Result<T> {
    let mut future = pin!(future);
    poll_fn(|context| {
        catch_unwind(AssertUnwindSafe(|| future.as_mut().poll(context)))
            .unwrap_or_else(|panic| Poll::Ready(Err(Error::panic(&*panic))))
    })
    .await
}

/// As the source of an error, it says how that is answered, without the error's type being registered.
#[derive(Debug)]
pub struct Refusal {
    /// The answer.
    pub rejection: Rejection,
    /// The error's own source.
    pub cause: Option<BoxError>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rejection.status().fmt(formatter)
    }
}

impl StdError for Refusal {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(&**self.cause.as_ref()?)
    }
}

#[derive(Debug)]
struct Panic(String);

impl fmt::Display for Panic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "panicked: {}", self.0)
    }
}

impl StdError for Panic {}
