//! Holds a request against an operation's security requirements.

use std::any::Any;

use http::StatusCode;
use http::header::WWW_AUTHENTICATE;
use smallvec::SmallVec;
use specus_common::Json;

use super::scheme::Shown;
use super::{Credentials, Identities, Scheme, Schemes};
use crate::channel::BoxFuture;
use crate::{Location, Rejection, Request, Response, Result};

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

/// An operation's `security`.
#[derive(Default)]
pub(crate) struct Requirements {
    /// Each scheme and set of scopes once, however many alternatives have it.
    demands: Vec<Demand>,
    /// Indexes into `demands`. Alternatives with a scheme that nobody checks are left out.
    alternatives: Vec<Vec<usize>>,
    /// Whether `{}` is among the alternatives.
    optional: bool,
    secured: bool,
}

struct Demand {
    index: usize,
    scheme: &'static Scheme,
    scopes: Vec<&'static str>,
}

enum Verdict {
    Unasked,
    Granted(Identity),
    Refused(Box<Response>),
}

impl Requirements {
    pub(crate) fn new(security: &'static [Json], schemes: Option<&'static Schemes>) -> Self {
        let mut all = Self { secured: !security.is_empty(), ..Self::default() };
        for requirement in security {
            let demands = requirement.members().map(|(name, scopes)| {
                let (index, scheme) = schemes?.named(name)?;
                let scopes = scopes.as_array().unwrap_or_default().iter().filter_map(Json::as_str).collect();
                Some(Demand { index, scheme, scopes })
            });
            match demands.collect::<Option<Vec<_>>>() {
                Some(demands) if demands.is_empty() => all.optional |= requirement.as_object().is_some(),
                Some(demands) => {
                    let alternative = demands.into_iter().map(|demand| all.position(demand)).collect();
                    all.alternatives.push(alternative);
                }
                None => {}
            }
        }
        all
    }

    fn position(&mut self, demand: Demand) -> usize {
        let same = |known: &Demand| known.index == demand.index && known.scopes == demand.scopes;
        self.demands.iter().position(same).unwrap_or_else(|| {
            self.demands.push(demand);
            self.demands.len() - 1
        })
    }

    pub(crate) fn is_open(&self) -> bool {
        !self.secured
    }

    /// The parts of a request that hold credentials.
    pub(crate) fn places(&self) -> impl Iterator<Item = (Location, &'static str)> {
        self.demands.iter().filter_map(|demand| demand.scheme.place())
    }

    /// The identities of the first alternative that holds; none for an anonymous request.
    pub(crate) async fn check(&self, guard: &dyn Guard, request: &Request) -> Result<Identities> {
        let mut asked: SmallVec<[_; 2]> =
            self.demands.iter().map(|it| (it.scheme.read(request), Verdict::Unasked)).collect();
        for alternative in &self.alternatives {
            let complete = alternative.iter().all(|&at| !matches!(asked[at].0, Shown::Nothing));
            let mut holds = complete;
            // Half an alternative lets nobody in, but where anyone may enter it can keep its sender out.
            for &at in alternative.iter().filter(|_| complete || self.optional) {
                let (shown, verdict) = &mut asked[at];
                if matches!(verdict, Verdict::Unasked) {
                    *verdict = self.demands[at].ask(guard, request, shown).await?;
                }
                if matches!(verdict, Verdict::Refused(_)) {
                    holds = false;
                    break;
                }
            }
            if holds {
                let identity = |&at: &usize| match std::mem::replace(&mut asked[at].1, Verdict::Unasked) {
                    Verdict::Granted(identity) => Some((self.demands[at].scheme.name, identity)),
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
            Some((refused, response)) => Err(self.challenge(response, refused).into()),
            None if self.optional => Ok(Identities::new()),
            None => Err(self.challenge(unauthorized("credentials are missing"), None).into()),
        }
    }

    /// Tells the client how to authenticate, unless the user's method has.
    fn challenge(&self, mut response: Response, refused: Option<usize>) -> Response {
        if response.headers().contains_key(WWW_AUTHENTICATE) {
            return response;
        }
        let refused = refused.and_then(|at| self.demands.get(at));
        for Demand { index, scheme, .. } in &self.demands {
            let scopes =
                refused.filter(|demand| demand.index == *index).map(|demand| demand.scopes.as_slice());
            if let Some(challenge) = scheme.challenge(response.status(), scopes)
                && !response.headers().get_all(WWW_AUTHENTICATE).iter().any(|known| *known == challenge)
            {
                response.headers_mut().append(WWW_AUTHENTICATE, challenge);
            }
        }
        response
    }
}

impl Demand {
    /// An error that is no refusal, such as a database that is down, ends the request at once.
    async fn ask(&self, guard: &dyn Guard, request: &Request, shown: &Shown<'_>) -> Result<Verdict> {
        let credentials = match shown {
            Shown::Nothing => return Ok(Verdict::Unasked),
            Shown::Malformed => {
                return Ok(Verdict::Refused(Box::new(unauthorized("the credentials are malformed"))));
            }
            Shown::Credentials(credentials) => credentials,
        };
        let method = guard.check(self.index, request, credentials, &self.scopes);
        let response = match method.ok_or("no method checks this security scheme")?.await {
            Ok(identity) => return Ok(Verdict::Granted(identity)),
            Err(error) => error.known_response(&request.app().settings)?,
        };
        match response.status() {
            StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN => Ok(Verdict::Refused(Box::new(response))),
            _ => Err(response.into()),
        }
    }
}

fn unauthorized(detail: &'static str) -> Response {
    Rejection::new(StatusCode::UNAUTHORIZED, detail).into()
}
