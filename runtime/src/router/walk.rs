//! A request's way from the router to a response.

use http::Method;
use specus_core::ByteStream;

use super::preflight::preflight;
use super::trace::traced;
use super::{App, send, stream};
use crate::channel::{Fresh, Hooks, Outcome};
use crate::message::{Error, Request, Response, caught, is_traced};

/// Answers one request. It is borrowed, since an `async fn` would hold it twice.
pub(crate) async fn answer(app: &App, request: &mut Request) -> http::Response<ByteStream> {
    #[cfg(feature = "telemetry")]
    if let Some(telemetry) = &app.telemetry {
        return Box::pin(super::telemetry::observed(app, telemetry, request)).await;
    }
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
        None => walk(app, request, send::finish).await,
    };
    #[cfg(feature = "compression")]
    let response = crate::message::compress(request, response).await;
    let mut response = if head { send::without_body(response) } else { response };
    if response.body().as_bytes().is_none() && response.body().length() != Some(0) {
        stream::watch(request, &mut response);
    }
    response
}

/// Runs the request's chain from where it stands. `end` gets the response, with the hooks of whoever made it.
pub(super) async fn walk<T>(
    app: &App,
    request: &mut Request,
    end: impl FnOnce(&App, &mut Request, Option<&dyn Hooks>, Response) -> T,
) -> T {
    loop {
        if request.position.link == app.front && request.routed_uri.is_some() {
            // Middleware before the router may have rewritten the request.
            app.route(request);
        }
        let Some(link) = app.target(request.position.route).links.get(request.position.link) else {
            let response = Error::from("the last controller passed the request on").into_response(request);
            return end(app, request, None, response);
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
        let hooks: &dyn Hooks = match &fresh {
            Some(fresh) => fresh.hooks(),
            None => link.hooks(),
        };
        let response = match outcome {
            Ok(Outcome::Pass) => continue,
            Ok(Outcome::Respond(response)) => response,
            Err(error) => Box::pin(recover(hooks, request, error)).await,
        };
        return end(app, request, Some(hooks), response);
    }
}

async fn recover(hooks: &dyn Hooks, request: &Request, error: Error) -> Response {
    let answered = caught(async {
        Ok(match error.known_response(request) {
            Ok(response) => response,
            Err(error) => hooks.handle_error(request, error).await,
        })
    });
    answered.await.unwrap_or_else(|panic| panic.into_response(request))
}
