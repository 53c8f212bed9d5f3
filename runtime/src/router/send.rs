//! What happens to a response on its way out: CORS headers, the hook, modifiers, encoding.

use std::panic::{AssertUnwindSafe, catch_unwind};

use http::header::CONTENT_LENGTH;
use http::{Method, StatusCode};

use specus_core::model::Direction;
use specus_core::{Body, ByteStream};

use super::App;
use crate::channel::{Finished, HandedBack, Hooks};
use crate::message::{Error, Request, Response, Result, last_resort};

pub(super) fn finish(
    app: &App,
    request: &mut Request,
    responder: Option<&dyn Hooks>,
    mut response: Response,
) -> http::Response<ByteStream> {
    let extensions = &mut response.parts.extensions;
    if extensions.is_empty() || extensions.remove::<Finished>().is_none() {
        let is_new = extensions.is_empty() || extensions.remove::<HandedBack>().is_none();
        render(app, request, &mut response);
        let amended = guarded(|| {
            if is_new {
                amend(app, request, responder, &mut response);
            }
            modify(request, &mut response)
        });
        if let Err(error) = amended {
            return failed(app, request, &error);
        }
    }
    encode(app, request, response)
}

/// Takes a response as far as a function around the chain is to see it. What is sure to end in a 500 is one by
/// then, so that no transaction is committed for it.
pub(super) fn hand_back(
    app: &App,
    request: &mut Request,
    responder: Option<&dyn Hooks>,
    mut response: Response,
) -> Response {
    let extensions = response.extensions();
    if extensions.get::<Finished>().is_some() || extensions.get::<HandedBack>().is_some() {
        return response;
    }
    render(app, request, &mut response);
    let amended = guarded(|| {
        amend(app, request, responder, &mut response);
        response.fault.take().map_or_else(|| check(app, &mut response.body), |fault| Err(fault.into()))
    });
    if let Err(error) = amended {
        return error.internal(request);
    }
    response.extensions_mut().insert(HandedBack);
    response
}

#[inline]
fn amend(app: &App, request: &Request, responder: Option<&dyn Hooks>, response: &mut Response) {
    if let Some(policy) = &app.target(request.position.route).cors {
        policy.grant(request, response.headers_mut());
    }
    if let Some(responder) = responder {
        responder.will_send_response(request, response);
    }
}

#[inline]
fn modify(request: &mut Request, response: &mut Response) -> Result<()> {
    if request.modifiers.is_empty() {
        return Ok(());
    }
    std::mem::take(&mut request.modifiers).into_iter().try_for_each(|modify| modify(response))
}

/// Gives a refusal its body, in the user's format or ours.
#[inline]
fn render(app: &App, request: &Request, response: &mut Response) {
    if response.rejection.is_some() && response.body.is_empty() {
        render_rejection(app, request, response);
    }
}

#[cold]
fn render_rejection(app: &App, request: &Request, response: &mut Response) {
    let Some(rejection) = response.rejection.take() else { return };
    let rejection = rejection.with_status(response.status());
    let mut rendered = match &app.info.settings.rejections {
        Some(format) => guarded(|| Ok(format(&rejection, request))).unwrap_or_else(|error| {
            error.log(request);
            rejection.to_problem_of(request.id())
        }),
        None => rejection.to_problem_of(request.id()),
    };
    if let Some(again) = rendered.rejection.take().filter(|_| rendered.body.is_empty()) {
        let headers = std::mem::take(rendered.headers_mut());
        rendered = again.to_problem_of(request.id());
        rendered.headers_mut().extend(headers);
    }
    response.parts.headers.extend(rendered.parts.headers);
    response.parts.status = rendered.parts.status;
    response.body = rendered.body;
    response.fault = response.fault.take().or(rendered.fault);
}

#[inline]
pub(super) fn encode(app: &App, request: &Request, mut response: Response) -> http::Response<ByteStream> {
    match encode_body(app, request, &mut response) {
        Ok(body) => http::Response::from_parts(response.parts, body),
        Err(error) => failed(app, request, &error),
    }
}

fn encode_body(app: &App, request: &Request, response: &mut Response) -> Result<ByteStream> {
    // A hook may have put a refusal in the response's place.
    render(app, request, response);
    if let Some(fault) = response.fault.take() {
        return Err(fault.into());
    }
    let mut body = std::mem::take(&mut response.body);
    if matches!(response.status(), StatusCode::NO_CONTENT | StatusCode::NOT_MODIFIED) {
        body = Body::empty();
    } else if body.is_empty() {
        // The answer to HEAD describes the body that GET would have.
        if request.method() == Method::HEAD {
            return Ok(ByteStream::empty());
        }
        // An HTTP/2 client takes any other response for broken that has less than its length.
        response.headers_mut().remove(CONTENT_LENGTH);
    }
    guarded(|| {
        check(app, &mut body)?;
        Ok(body.encode(response.headers_mut(), &app.info.settings.codecs, Direction::Response)?)
    })
}

#[inline]
fn check(app: &App, body: &mut Body) -> Result<()> {
    if app.info.settings.check_responses
        && let Err(faults) = body.check(Direction::Response)
    {
        let faults: Vec<_> = faults.iter().map(|it| format!("`{}` {}", it.place(), it.detail)).collect();
        return Err(format!("the response breaks its schema: {}", faults.join("; ")).into());
    }
    Ok(())
}

/// The 500 for a response that could not be sent. Hooks and modifiers have had their turn.
#[cold]
fn failed(app: &App, request: &Request, error: &Error) -> http::Response<ByteStream> {
    let mut response = error.internal(request);
    if let Some(policy) = &app.target(request.position.route).cors {
        policy.grant(request, response.headers_mut());
    }
    match encode_body(app, request, &mut response) {
        Ok(body) => http::Response::from_parts(response.parts, body),
        Err(error) => {
            error.log(request);
            last_resort()
        }
    }
}

/// The answer to HEAD: the headers that GET would have.
pub(super) fn without_body(response: http::Response<ByteStream>) -> http::Response<ByteStream> {
    let (mut parts, body) = response.into_parts();
    if let Some(length) = body.length().filter(|length| *length > 0) {
        parts.headers.entry(CONTENT_LENGTH).or_insert(length.into());
    }
    http::Response::from_parts(parts, ByteStream::empty())
}

#[inline]
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(Error::panic(&*panic)))
}
