//! Answers a CORS preflight, for which no chain runs.

use http::{Method, StatusCode, header};

use super::App;
use crate::channel::Offer;
use crate::message::{Position, Rejection, Request, Response, vary};

/// Answers the request if it is a preflight under a policy. Without one it is an ordinary `OPTIONS`.
pub(super) fn preflight(app: &App, request: &Request) -> Option<Response> {
    if request.method() != Method::OPTIONS || !request.headers().contains_key(header::ORIGIN) {
        return None;
    }
    let method = request.headers().get(header::ACCESS_CONTROL_REQUEST_METHOD)?;
    let method = Method::from_bytes(method.as_bytes()).ok()?;
    let chosen = app.choose(request, &method);
    let target = app.target(chosen);
    let policy = target.cors.as_ref()?;

    let mut offer = Offer::default();
    target.links.iter().for_each(|link| link.offer(request, &mut offer));
    for (method, sibling) in app.operations(request) {
        offer.methods([method.clone()]);
        sibling.links.iter().for_each(|link| link.offer(request, &mut offer));
    }
    let answer = match chosen {
        Position::NOT_FOUND => Err(Rejection::new(StatusCode::NOT_FOUND, "no path matches")),
        _ => policy
            .preflight(request, &method, offer)
            .map_err(|why| Rejection::new(StatusCode::FORBIDDEN, why)),
    };
    let mut response = answer.unwrap_or_else(Response::from);
    for name in ["Origin", "Access-Control-Request-Method", "Access-Control-Request-Headers"] {
        vary(response.headers_mut(), name);
    }
    Some(response)
}
