//! Answers the requests for one operation, and keeps the answers that are always the same.

use std::sync::{Arc, OnceLock, PoisonError, RwLock};
use std::task::{Context, Poll, Waker};

use bytes::Bytes;
use http::header::ACCEPT;
use http::{HeaderMap, HeaderValue, StatusCode};
use specus_common::Json;
use specus_core::model::Direction;
use specus_core::operation::{Api, OperationRef};

use super::answer::Answering;
use super::contract::Contract;
use super::pairs::{Pair, Sent, matching, pairs};
use super::prefer::Preferences;
use super::state::State;
use super::values;
use crate::message::{Rejection, Request, Response};

/// How many answers one operation keeps. Clients choose the keys, so there has to be a limit.
const MOST_KEPT: usize = 16;

/// What all operations of a mock share.
pub(super) struct Shared {
    api: &'static Api,
    /// Made for the first request, so that the mock starts as quickly as a real server.
    contract: OnceLock<Contract>,
    state: Option<State>,
}

impl Shared {
    pub(super) fn new(api: &'static Api, state: Option<State>) -> Self {
        Self { api, contract: OnceLock::new(), state }
    }

    fn contract(&self) -> &Contract {
        self.contract.get_or_init(|| Contract::new(self.api))
    }
}

pub(super) struct Responder {
    pub(super) operation: OperationRef,
    shared: Arc<Shared>,
    /// Its Operation Object, and the examples that it pairs.
    described: OnceLock<(Json, Vec<Pair>)>,
    /// The newest is last.
    kept: RwLock<Vec<(Asked, Result<Encoded, Rejection>)>>,
}

/// All that an answer depends on, unless it varies or comes from the state.
struct Asked {
    accept: Vec<Box<[u8]>>,
    code: Option<String>,
    example: Option<String>,
    pair: Option<usize>,
}

struct Encoded {
    status: StatusCode,
    headers: HeaderMap,
    body: Option<Bytes>,
}

impl Responder {
    pub(super) fn new(operation: OperationRef, shared: Arc<Shared>) -> Self {
        Self { operation, shared, described: OnceLock::new(), kept: RwLock::default() }
    }

    /// Whether the answer can depend on the request's body.
    pub(super) fn reads_body(&self) -> bool {
        self.shared.state.is_some() || self.described().1.iter().any(|pair| !pair.bodies.is_empty())
    }

    pub(super) fn respond(
        &self,
        request: &Request,
        preferences: Preferences,
        sent: &Sent,
    ) -> Result<Response, Rejection> {
        let ((described, pairs), contract) = (self.described(), self.shared.contract());
        let answering =
            Answering { contract, operation: self.operation, described, request, seed: preferences.seed };
        let state = self.shared.state.as_ref().filter(|_| preferences.are_none());
        if let Some(response) = state.and_then(|state| state.respond(answering, sent)) {
            return response;
        }
        let Preferences { code, example, seed, .. } = preferences;
        let choose = || answering.choose(code.as_deref(), example.as_deref());
        if seed.is_some() {
            return answering.response(&choose()?, None);
        }

        let pair = matching(pairs, sent).filter(|_| example.is_none());
        let accept = || request.headers().get_all(ACCEPT).iter().map(HeaderValue::as_bytes);
        let is_same = |asked: &Asked| {
            (&asked.code, &asked.example, asked.pair) == (&code, &example, pair)
                && accept().eq(asked.accept.iter().map(|line| &**line))
        };
        let kept = self.kept.read().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, answer)) = kept.iter().find(|(asked, _)| is_same(asked)) {
            return answer.as_ref().map(Encoded::response).map_err(Rejection::clone);
        }
        drop(kept);

        let choice = choose()?;
        let paired = pair.and_then(|pair| paired(answering, code.as_deref(), &pairs.get(pair)?.name));
        let answer = paired.unwrap_or_else(|| answering.response(&choice, None));
        let answer = answer.and_then(|response| Encoded::of(response, request));
        let response = answer.as_ref().map(Encoded::response).map_err(Rejection::clone);
        let mut kept = self.kept.write().unwrap_or_else(PoisonError::into_inner);
        if kept.len() == MOST_KEPT {
            drop(kept.remove(0));
        }
        kept.push((Asked { accept: accept().map(Box::from).collect(), code, example, pair }, answer));
        response
    }

    fn described(&self) -> &(Json, Vec<Pair>) {
        self.described.get_or_init(|| {
            let described = self.shared.contract().operation(self.operation);
            let pairs = pairs(self.shared.contract(), &described);
            (described, pairs)
        })
    }
}

/// The response with the example that the request has chosen. Nobody asked for it by name, so it is passed
/// over if it breaks its schema.
fn paired(answering: Answering<'_>, code: Option<&str>, name: &str) -> Option<Result<Response, Rejection>> {
    let mut choice = answering.choose(code, Some(name)).ok()?;
    let (media_type, media) = choice.content?;
    let value = values::valid(answering.contract, media, media_type, choice.example?)?;
    choice.applied.retain(|preference| !preference.starts_with("example="));
    Some(answering.response(&choice, Some(value)))
}

impl Encoded {
    fn of(mut response: Response, request: &Request) -> Result<Self, Rejection> {
        let failed = |error| Rejection::from_body(&error);
        let (body, mut bytes) = (std::mem::take(&mut response.body), Vec::new());
        let has_body = !body.is_empty();
        let codecs = &request.settings().codecs;
        let mut stream = body.encode(response.headers_mut(), codecs, Direction::Response).map_err(failed)?;
        // The value is in memory, so no chunk of it has to be waited for.
        while let Poll::Ready(Some(chunk)) = stream.poll_chunk(&mut Context::from_waker(Waker::noop())) {
            bytes.extend_from_slice(&chunk.map_err(failed)?);
        }
        let (status, headers) = (response.status(), response.parts.headers);
        Ok(Self { status, headers, body: has_body.then(|| bytes.into()) })
    }

    fn response(&self) -> Response {
        let mut response = Response::new(self.status);
        *response.headers_mut() = self.headers.clone();
        response.body = self.body.clone().map(Into::into).unwrap_or_default();
        response
    }
}
