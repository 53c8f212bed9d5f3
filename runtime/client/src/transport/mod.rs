//! What carries one request to a server, and its response back.
//!
//! A transport follows no redirect and repeats nothing: `exchange` decides on both.

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
mod fetch;
#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
mod native;

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use specus_core::{BoxError, ByteStream, Bytes, http};
use tower_service::Service;

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
pub(crate) use self::fetch::{Certificate, is_timeout, is_unsent};
#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
pub(crate) use self::native::{Certificate, is_timeout, is_unsent};
use crate::error::{Error, ErrorKind};

pub(crate) type Request = http::Request<ByteStream>;
pub(crate) type Response = http::Response<ByteStream>;
pub(crate) type BoxFuture<T> = Pin<Box<dyn Future<Output = T> + Send>>;
type Sending = BoxFuture<Result<Response, BoxError>>;

/// Marks a request with a credential outside `Authorization` and `Cookie`. HTTP libraries know only of
/// those two, and would take any other along on a redirect.
#[derive(Clone, Copy)]
pub(crate) struct HoldsKey;

/// What carries a client's requests.
///
/// The default is reqwest with rustls, or `fetch` in WebAssembly. A `reqwest::Client` of your own converts
/// into one, and [`new`](Self::new) takes any tower service. It is itself the service that a layer wraps.
#[derive(Clone)]
pub struct Transport(Arc<dyn Fn(Request) -> Sending + Send + Sync>);

/// A tower service from HTTP requests to HTTP responses, such as a `Router`. All such services have it.
#[diagnostic::on_unimplemented(
    note = "it must be a tower `Service<http::Request<ByteStream>>` that is `Clone`, `Send` and `Sync`"
)]
pub trait HttpService: Send + Sync + 'static {
    #[doc(hidden)]
    fn __send(&self, request: Request) -> Sending;
}

impl<S, B> HttpService for S
where
    S: Service<Request, Response = http::Response<B>, Error: Into<BoxError>, Future: Send>,
    S: Clone + Send + Sync + 'static,
    B: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    fn __send(&self, request: Request) -> Sending {
        let mut service = self.clone();
        Box::pin(async move {
            poll_fn(|context| service.poll_ready(context).map_err(Into::into)).await?;
            Ok(service.call(request).await.map_err(Into::into)?.map(ByteStream::from_body))
        })
    }
}

impl Transport {
    /// Sends each request to a clone of the service. Its URI is absolute.
    pub fn new(service: impl HttpService) -> Self {
        Self(Arc::new(move |request| service.__send(request)))
    }

    pub(crate) fn send(&self, request: Request) -> Sending {
        self.0(request)
    }
}

/// The error of a call whose transport failed.
pub(crate) fn failure(error: BoxError) -> Error {
    match error.downcast::<Error>() {
        Ok(own) => *own,
        Err(cause) if is_timeout(&*cause) => {
            Error::new(ErrorKind::Timeout, "no response came in time").caused_by(cause)
        }
        Err(cause) if is_unsent(&*cause) => {
            Error::new(ErrorKind::Transport, "the server cannot be reached").caused_by(cause)
        }
        Err(cause) => Error::new(ErrorKind::Transport, "no response came").caused_by(cause),
    }
}

impl<B> Service<http::Request<B>> for Transport
where
    B: http_body::Body<Data = Bytes, Error: Into<BoxError>> + Send + 'static,
{
    type Response = Response;
    type Error = BoxError;
    type Future = Sending;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), BoxError>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: http::Request<B>) -> Sending {
        self.send(request.map(ByteStream::from_body))
    }
}

impl fmt::Debug for Transport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transport").finish_non_exhaustive()
    }
}
