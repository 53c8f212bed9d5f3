//! A tower layer around the rest of a chain.

use std::convert::Infallible;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::Bytes;
use tower_service::Service;

use super::walk::{caught, walk};
use super::{BoxFuture, Handler, Outcome};
use crate::message::Loan;
use crate::{BoxError, ByteStream, Error, Request, Response, Result};

/// The rest of a chain, as the service that [`Chain::layer`](super::Chain::layer) wraps.
#[derive(Debug, Clone)]
pub struct Next(pub(super) ());

/// Carries through the layer what an `http::Request` has no place for.
#[derive(Clone)]
struct Passenger(Loan);

/// Marks a response that has had its CORS headers, hooks and modifiers.
#[derive(Clone)]
pub(super) struct Finished;

impl<B> Service<http::Request<B>> for Next
where
    B: http_body::Body<Data = Bytes> + Send + 'static,
    B::Error: Into<BoxError>,
{
    type Response = http::Response<ByteStream>;
    type Error = Infallible;
    type Future = Pin<Box<dyn Future<Output = Result<Self::Response, Infallible>> + Send>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: http::Request<B>) -> Self::Future {
        let (mut parts, body) = request.into_parts();
        let passenger = parts.extensions.remove::<Passenger>().and_then(|passenger| passenger.0.take());
        let body = ByteStream::from_body(body);
        Box::pin(async move {
            let Some(mut request) = passenger else {
                tracing::error!("a layer dropped the request's extensions, or sent the request twice");
                return Ok(super::send::last_resort());
            };
            request.replace_message(parts, body);
            let app = request.app().clone();
            let mut response = walk(&app, &mut request).await;
            response.extensions_mut().insert(Finished);
            Ok(response)
        })
    }
}

pub(super) struct Layered<S>(pub(super) S);

impl<S, B> Handler for Layered<S>
where
    S: Service<http::Request<ByteStream>, Response = http::Response<B>> + Clone + Send + Sync + 'static,
    S::Future: Send,
    S::Error: Into<BoxError>,
    B: http_body::Body<Data = Bytes> + Send + 'static,
    B::Error: Into<BoxError>,
{
    fn handle<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>> {
        Box::pin(async move {
            let mut message = request.take_message()?;
            let (mut lent, loan) = request.lend();
            // The chain ends inside the layer, so that is where the modifiers run. Unless it gets that
            // far, they come home.
            lent.modifiers = std::mem::take(&mut request.modifiers);
            message.extensions_mut().insert(Passenger(Loan::holding(lent)));

            let mut service = self.0.clone();
            let response = caught(async move {
                poll_fn(|context| service.poll_ready(context)).await.map_err(Error::from)?;
                let response = service.call(message).await.map_err(Error::from)?;
                Ok(Response::from(response.map(ByteStream::from_body)))
            })
            .await;
            request.reclaim(&loan);
            response.map(Outcome::Respond)
        })
    }
}
