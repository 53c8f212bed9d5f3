//! The router as a tower service.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use bytes::Bytes;
use tower_service::Service;

use specus_core::{BoxError, ByteStream};

use crate::message::last_resort;
use crate::router::{Router, Started, answer};

/// A router with startup errors logs them and answers 500: call [`Router::check`] first.
impl<B> Service<http::Request<B>> for Router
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
        let started = self.start().cloned();
        let request = request.map(ByteStream::from_body);
        Box::pin(async move {
            Ok(match started {
                Ok(Started { app, connection }) => answer(&app, &mut app.receive(&connection, request)).await,
                Err(error) => {
                    tracing::error!("{error}");
                    last_resort()
                }
            })
        })
    }
}
