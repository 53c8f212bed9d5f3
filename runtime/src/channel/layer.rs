//! A tower layer around the rest of a chain.

use std::convert::Infallible;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::Bytes;
use tower_service::Service;

use specus_core::{BoxError, ByteStream};

use super::{Handler, Outcome, Running};
use crate::message::{Error, Request, Response, Result, ReturnSlot, caught, last_resort};

/// The rest of a chain. A function in [`Chain::around`](super::Chain::around) [runs](Self::run) it, and
/// [`Chain::layer`](super::Chain::layer) wraps it as a service.
#[derive(Debug, Clone)]
pub struct Next(pub(super) ());

/// Carries through the layer what an `http::Request` has no place for.
#[derive(Clone)]
struct Carried(ReturnSlot);

/// Marks a response that has had its CORS headers, hooks and modifiers.
#[derive(Clone)]
pub(crate) struct Finished;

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
        let carried = parts.extensions.remove::<Carried>().and_then(|carried| carried.0.take());
        let body = ByteStream::from_body(body);
        Box::pin(async move {
            let Some(mut request) = carried else {
                tracing::error!("a layer dropped the request's extensions, or sent the request twice");
                return Ok(last_resort());
            };
            request.replace_message(parts, body);
            let mut response = request.application().clone().resume(&mut request).await;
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
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        Running::new(async move {
            let mut message = request.take_message()?;
            let (lent, slot) = request.lend_with_modifiers();
            message.extensions_mut().insert(Carried(ReturnSlot::holding(lent)));

            let mut service = self.0.clone();
            let response = caught(async move {
                poll_fn(|context| service.poll_ready(context)).await.map_err(Error::from)?;
                let response = service.call(message).await.map_err(Error::from)?;
                Ok(Response::from(response.map(ByteStream::from_body)))
            })
            .await;
            request.reclaim(&slot);
            response.map(Outcome::Respond)
        })
    }
}
