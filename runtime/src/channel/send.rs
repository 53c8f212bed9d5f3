//! What happens to a response on its way out: CORS headers, the hook, modifiers, encoding.

use std::panic::{AssertUnwindSafe, catch_unwind};

use http::header::{CONTENT_LENGTH, CONTENT_TYPE};
use http::{HeaderValue, StatusCode};

use super::Handler;
use super::layer::Finished;
use crate::model::Direction;
use crate::router::App;
use crate::{Body, ByteStream, Error, Request, Response, Result};

pub(super) fn finish(
    app: &App,
    request: &mut Request,
    responder: Option<&dyn Handler>,
    mut response: Response,
) -> http::Response<ByteStream> {
    if response.parts.extensions.remove::<Finished>().is_some() {
        return encode(app, request, response);
    }
    let mut response = render(app, request, response);
    let amended = guarded(|| {
        if let Some(policy) = &request.target().cors {
            policy.grant(request, response.headers_mut());
        }
        if let Some(responder) = responder {
            responder.will_send_response(request, &mut response);
        }
        std::mem::take(&mut request.modifiers).into_iter().try_for_each(|modify| modify(&mut response))
    });
    match amended {
        // A hook may have put a refusal in the response's place.
        Ok(()) => encode(app, request, render(app, request, response)),
        Err(error) => failed(app, request, &error),
    }
}

/// Gives a refusal its body, in the user's format or ours.
pub(super) fn render(app: &App, request: &Request, mut response: Response) -> Response {
    let Some(rejection) = response.rejection.as_deref().filter(|_| response.body.is_empty()) else {
        return response;
    };
    let rejection = rejection.clone().with_status(response.status());
    let mut rendered = match &app.settings.rejections {
        Some(format) => guarded(|| Ok(format(&rejection, request))).unwrap_or_else(|error| {
            error.log(request);
            rejection.to_problem()
        }),
        None => rejection.to_problem(),
    };
    if let Some(again) = rendered.rejection.take().filter(|_| rendered.body.is_empty()) {
        let headers = std::mem::take(rendered.headers_mut());
        rendered = again.to_problem();
        rendered.headers_mut().extend(headers);
    }
    response.parts.headers.extend(rendered.parts.headers);
    response.parts.status = rendered.parts.status;
    response.body = rendered.body;
    response.fault = response.fault.or(rendered.fault);
    response.rejection = None;
    response
}

pub(super) fn encode(app: &App, request: &Request, response: Response) -> http::Response<ByteStream> {
    try_encode(app, response).unwrap_or_else(|error| failed(app, request, &error))
}

fn try_encode(app: &App, response: Response) -> Result<http::Response<ByteStream>> {
    let Response { mut parts, mut body, fault, .. } = response;
    if let Some(fault) = fault {
        return Err(fault.into());
    }
    if matches!(parts.status, StatusCode::NO_CONTENT | StatusCode::NOT_MODIFIED) {
        body = Body::empty();
    }
    let body = guarded(|| {
        if app.settings.check_responses
            && let Err(violations) = body.check()
        {
            let faults: Vec<_> = violations.iter().map(|v| format!("`{}` {}", v.pointer, v.detail)).collect();
            return Err(format!("the response breaks its schema: {}", faults.join("; ")).into());
        }
        Ok(body.encode(&mut parts.headers, &app.settings.codecs, Direction::Response)?)
    })?;
    Ok(http::Response::from_parts(parts, body))
}

/// The 500 for a response that could not be sent. Hooks and modifiers have had their turn.
#[cold]
fn failed(app: &App, request: &Request, error: &Error) -> http::Response<ByteStream> {
    let mut response = render(app, request, error.internal(request));
    if let Some(policy) = &request.target().cors {
        policy.grant(request, response.headers_mut());
    }
    try_encode(app, response).unwrap_or_else(|error| {
        error.log(request);
        last_resort()
    })
}

/// A 500 that depends on no code of the user's.
pub(crate) fn last_resort() -> http::Response<ByteStream> {
    let mut response = http::Response::new(r#"{"title":"Internal Server Error","status":500}"#.into());
    *response.status_mut() = StatusCode::INTERNAL_SERVER_ERROR;
    response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static("application/problem+json"));
    response
}

/// The answer to HEAD: the headers that GET would have.
pub(super) fn without_body(response: http::Response<ByteStream>) -> http::Response<ByteStream> {
    let (mut parts, body) = response.into_parts();
    if let Some(length) = body.length().filter(|length| *length > 0) {
        parts.headers.entry(CONTENT_LENGTH).or_insert(length.into());
    }
    http::Response::from_parts(parts, ByteStream::empty())
}

fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(Error::panic(&*panic)))
}
