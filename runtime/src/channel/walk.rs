//! A request's way from the router to a response.

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::task::Poll;

use http::Method;

use super::handler::Fresh;
use super::trace::{is_traced, traced};
use super::{Handler, Outcome, send, stream};
use crate::middleware::preflight;
use crate::router::App;
use crate::{ByteStream, Error, Request, Response, Result};

/// Answers one request. It is borrowed, since an `async fn` would hold it twice.
pub(crate) async fn answer(app: &App, request: &mut Request) -> http::Response<ByteStream> {
    if is_traced() {
        // Boxed, so that the future of an untraced request does not pay for it in size.
        Box::pin(traced(app, request)).await
    } else {
        respond(app, request).await
    }
}

pub(super) async fn respond(app: &App, request: &mut Request) -> http::Response<ByteStream> {
    let head = request.method() == Method::HEAD;
    let response = match preflight(app, request) {
        Some(response) => send::encode(app, request, response),
        None => walk(app, request).await,
    };
    #[cfg(feature = "compression")]
    let response = crate::server::compress(app, request, response).await;
    let mut response = if head { send::without_body(response) } else { response };
    if response.body().as_bytes().is_none() && response.body().length() != Some(0) {
        stream::watch(request, &mut response);
    }
    response
}

/// Runs the request's chain from where it stands.
pub(super) async fn walk(app: &App, request: &mut Request) -> http::Response<ByteStream> {
    loop {
        if request.position.link == app.front && request.routed_uri.is_some() {
            // Middleware before the router may have rewritten the request.
            app.route(request);
        }
        let Some(link) = app.target(request.position.target).links.get(request.position.link) else {
            let response = Error::from("the last controller passed the request on").into_response(request);
            return send::finish(app, request, None, response);
        };
        request.position.link += 1;

        let mut fresh: Option<Box<dyn Fresh>> = None;
        let outcome = caught(async {
            fresh = link.fresh();
            match &mut fresh {
                Some(fresh) => fresh.handle_mut(request).await,
                None => link.handle(request).await,
            }
        })
        .await;
        let handler: &dyn Handler = match &fresh {
            Some(fresh) => &**fresh,
            None => &**link,
        };
        let response = match outcome {
            Ok(Outcome::Pass) => continue,
            Ok(Outcome::Respond(response)) => response,
            Err(error) => Box::pin(recover(app, handler, request, error)).await,
        };
        return send::finish(app, request, Some(handler), response);
    }
}

async fn recover(app: &App, handler: &dyn Handler, request: &Request, error: Error) -> Response {
    let answered = caught(async {
        Ok(match error.known_response(&app.settings) {
            Ok(response) => response,
            Err(error) => handler.handle_error(request, error).await,
        })
    });
    answered.await.unwrap_or_else(|panic| panic.into_response(request))
}

/// Turns a panic into an error. Whatever it interrupted belongs to one request, which then ends.
pub(super) async fn caught<T>(future: impl Future<Output = Result<T>>) -> Result<T> {
    let mut future = pin!(future);
    poll_fn(|context| {
        catch_unwind(AssertUnwindSafe(|| future.as_mut().poll(context)))
            .unwrap_or_else(|panic| Poll::Ready(Err(Error::panic(&*panic))))
    })
    .await
}
