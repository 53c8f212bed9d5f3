//! Holds a request against an operation's security requirements.

use std::any::Any;

use http::StatusCode;
use http::header::WWW_AUTHENTICATE;
use smallvec::SmallVec;

use specus_core::operation::{Demand, Requirements};

use super::Credentials;
use super::scheme::{self, Shown};
use crate::message::{BoxFuture, Identities, Rejection, Request, Response, Result};

type Identity = Box<dyn Any + Send + Sync>;

/// A running method of a `Security` trait.
pub type Checking<'a> = BoxFuture<'a, Result<Identity>>;

/// Starts the method of the scheme of that index.
pub type Check<C> =
    for<'a> fn(&'a C, usize, &'a Request, &'a Credentials<'a>, &'a [&'a str]) -> Option<Checking<'a>>;

/// Erases the types of a method's future and identity.
pub fn checking<'a, I: Send + Sync + 'static>(
    method: impl Future<Output = Result<I>> + Send + 'a,
) -> Checking<'a> {
    Box::pin(async { Ok(Box::new(method.await?) as Identity) })
}

/// Whoever judges credentials.
pub(crate) trait Guard: Send + Sync {
    fn check<'a>(
        &'a self,
        scheme: usize,
        request: &'a Request,
        credentials: &'a Credentials<'a>,
        scopes: &'a [&'a str],
    ) -> Option<Checking<'a>>;
}

enum Verdict {
    Unasked,
    Granted(Identity),
    Refused(Box<Response>),
}

/// The identities of the first alternative that holds; none for an anonymous request.
pub(crate) async fn check(
    requirements: &Requirements,
    guard: &dyn Guard,
    request: &Request,
) -> Result<Identities> {
    let mut asked: SmallVec<[_; 2]> =
        requirements.demands.iter().map(|it| (scheme::read(it.scheme, request), Verdict::Unasked)).collect();
    for alternative in &requirements.alternatives {
        let complete = alternative.iter().all(|&at| !matches!(asked[at].0, Shown::Nothing));
        let mut holds = complete;
        // Half an alternative lets nobody in, but where anyone may enter it can keep its sender out.
        for &at in alternative.iter().filter(|_| complete || requirements.optional) {
            let (shown, verdict) = &mut asked[at];
            if matches!(verdict, Verdict::Unasked) {
                *verdict = ask(&requirements.demands[at], guard, request, shown).await?;
            }
            if matches!(verdict, Verdict::Refused(_)) {
                holds = false;
                break;
            }
        }
        if holds {
            let identity = |&at: &usize| match std::mem::replace(&mut asked[at].1, Verdict::Unasked) {
                Verdict::Granted(identity) => Some((requirements.demands[at].scheme.name, identity)),
                _ => None,
            };
            return Ok(alternative.iter().filter_map(identity).collect());
        }
    }
    let refusals = asked.into_iter().enumerate().filter_map(|(at, (_, verdict))| match verdict {
        Verdict::Refused(response) => Some((Some(at), *response)),
        _ => None,
    });
    // A 403 says more than a 401: somebody was recognised.
    match refusals.min_by_key(|(_, response)| response.status() != StatusCode::FORBIDDEN) {
        Some((refused, response)) => Err(challenge(requirements, response, refused).into()),
        None if requirements.optional => Ok(Identities::new()),
        None => Err(challenge(requirements, unauthorized("credentials are missing"), None).into()),
    }
}

/// Tells the client how to authenticate, unless the user's method has.
fn challenge(requirements: &Requirements, mut response: Response, refused: Option<usize>) -> Response {
    if response.headers().contains_key(WWW_AUTHENTICATE) {
        return response;
    }
    let refused = refused.and_then(|at| requirements.demands.get(at));
    for Demand { index, scheme, .. } in &requirements.demands {
        let scopes = refused.filter(|demand| demand.index == *index).map(|demand| demand.scopes.as_slice());
        if let Some(challenge) = scheme::challenge(scheme, response.status(), scopes)
            && !response.headers().get_all(WWW_AUTHENTICATE).iter().any(|known| *known == challenge)
        {
            response.headers_mut().append(WWW_AUTHENTICATE, challenge);
        }
    }
    response
}

/// An error that is no refusal, such as a database that is down, ends the request at once.
async fn ask(demand: &Demand, guard: &dyn Guard, request: &Request, shown: &Shown<'_>) -> Result<Verdict> {
    let credentials = match shown {
        Shown::Nothing => return Ok(Verdict::Unasked),
        Shown::Malformed => {
            return Ok(Verdict::Refused(Box::new(unauthorized("the credentials are malformed"))));
        }
        Shown::Credentials(credentials) => credentials,
    };
    let method = guard.check(demand.index, request, credentials, &demand.scopes);
    let response = match method.ok_or("no method checks this security scheme")?.await {
        Ok(identity) => return Ok(Verdict::Granted(identity)),
        Err(error) => error.known_response(request)?,
    };
    match response.status() {
        StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN => Ok(Verdict::Refused(Box::new(response))),
        _ => Err(response.into()),
    }
}

fn unauthorized(detail: &'static str) -> Response {
    Rejection::new(StatusCode::UNAUTHORIZED, detail).into()
}
