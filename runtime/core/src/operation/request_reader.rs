//! Fills an operation's slots from one request, and gathers what is wrong with it.

use std::any::Any;
use std::borrow::Cow;

use http::HeaderMap;
use specus_common::declaration::ParameterIn;

use super::{BoundBody, BoundParameter, ContentReader, InputPlan, Plan, Slot};
use crate::body::IncomingBody;
use crate::codec::{MediaType, Parameter, Query};
use crate::fault::{BodyError, BoxError, Fault, Location};
use crate::model::{Budget, Node};

/// What routing has found in a request's path.
pub trait PathVariables {
    /// A variable as it was sent, since it has to be split before it is decoded.
    fn raw(&self, name: &str) -> Option<&str>;
}

/// The parts of a request in which parameters are found.
#[derive(Clone, Copy)]
pub struct RequestParts<'a> {
    /// The variables of its path.
    pub path: &'a dyn PathVariables,
    /// Its query, without the `?`.
    pub query: &'a str,
    /// Its headers, among which are its cookies.
    pub headers: &'a HeaderMap,
    /// It has the request's limits and budget, and may be a form that adds to the query.
    pub body: &'a IncomingBody,
}

/// How far a request's body has come, by the time that it is bound.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    /// There is none.
    Absent,
    /// It is ready to be decoded as the representation of this index.
    Ready(usize),
    /// It has failed, and that has been recorded.
    Broken,
}

/// The state of reading one request.
pub struct RequestReader {
    /// The operation that the request is for.
    pub plan: &'static Plan,
    /// How far its body has come.
    pub arrival: Arrival,
    /// What is wrong with its values.
    pub faults: Vec<Fault>,
    /// The first failure that is not a value's, such as a body that is too large.
    pub error: Option<BoxError>,
}

/// What the parameters of one group are read from.
#[derive(Clone, Copy)]
pub(super) struct Sources<'a> {
    request: RequestParts<'a>,
    /// `None` if the group has no use for it, or it is beyond the limits.
    query: Option<Query<'a>>,
    budget: &'a Budget<'a>,
}

impl RequestReader {
    /// For a request without a body, until it is told otherwise.
    #[inline]
    pub fn new(plan: &'static Plan) -> Self {
        Self { plan, arrival: Arrival::Absent, faults: Vec::new(), error: None }
    }

    /// Whether nothing was wrong so far.
    #[inline]
    pub fn is_sound(&self) -> bool {
        self.faults.is_empty() && self.error.is_none()
    }

    /// Records that the body cannot be read.
    #[cold]
    pub fn body_failed(&mut self, error: BodyError) {
        self.arrival = Arrival::Broken;
        match error {
            BodyError::Invalid(faults) => self.faults.extend(faults),
            other => self.fail(other),
        }
    }

    #[cold]
    pub(super) fn fail(&mut self, error: impl Into<BoxError>) {
        self.error.get_or_insert_with(|| error.into());
    }

    /// Fills a slot for each parameter of a group.
    pub fn parameters(&mut self, request: RequestParts<'_>, group: &InputPlan, slots: &mut [Slot<'_>]) {
        self.with_sources(request, group, &mut |reader, sources| {
            for (parameter, slot) in group.parameters.iter().zip(&mut *slots) {
                reader.parameter(sources, parameter, *slot);
            }
        });
    }

    /// Reads the path alone and keeps no value, so that a 404 can come before the body is read.
    pub fn try_path(&mut self, request: RequestParts<'_>) {
        self.read_path(request, &request.body.account.budget(0));
    }

    /// Whether a request's path variables rule an operation out. Those that used up the request's budget
    /// before their verdict do not, since they might have been valid.
    pub fn rules_out(plan: &'static Plan, request: RequestParts<'_>) -> bool {
        let (mut reader, budget) = (Self::new(plan), request.body.account.budget(0));
        reader.read_path(request, &budget);
        request.body.account.settle(&budget).is_ok()
            && budget.overrun().is_none()
            && !reader.faults.is_empty()
    }

    fn read_path(&mut self, request: RequestParts<'_>, budget: &Budget<'_>) {
        let sources = Sources { request, query: None, budget };
        for parameter in self.plan.parameters().filter(|parameter| parameter.location == Location::Path) {
            (parameter.ty.scratch)(&mut |slot| self.parameter(sources, parameter, slot));
        }
    }

    /// Runs `work` with the request's budget and its query, and records what that has spent.
    pub(super) fn with_sources(
        &mut self,
        request: RequestParts<'_>,
        group: &InputPlan,
        work: &mut dyn FnMut(&mut Self, Sources<'_>),
    ) {
        if group.parameters.is_empty() {
            return group.error.iter().for_each(|error| self.fail(error.as_str()));
        }
        let has_form = group.reads_query && self.form_fills_query(request.body);
        let form = match has_form.then(|| request.body.form_text()) {
            Some(Ok(form)) => form,
            Some(Err(error)) => {
                self.body_failed(error);
                Cow::default()
            }
            None => Cow::default(),
        };
        let account = &request.body.account;
        let query = group.reads_query.then(|| {
            let fault = |detail| Fault { location: Location::Query, name: None, pointer: None, detail };
            Query::new(request.query, &form, &account.limits).map_err(|it| self.faults.push(fault(it))).ok()
        });
        let budget = account.budget(form.len());
        work(self, Sources { request, query: query.flatten(), budget: &budget });
        if let Err(error) = account.settle(&budget) {
            self.fail(error);
        }
    }

    /// Whether the body is a form that nothing binds, whose fields then count as query parameters.
    pub fn form_fills_query(&self, body: &IncomingBody) -> bool {
        matches!(self.arrival, Arrival::Ready(_))
            && self.plan.body.is_none()
            && body.media_type().is_some_and(|media| media.is(MediaType::FORM))
    }

    pub(super) fn parameter(&mut self, sources: Sources<'_>, parameter: &BoundParameter, slot: Slot<'_>) {
        let Sources { request, query, budget } = sources;
        let style = match &parameter.style {
            // The parameter that used up the budget has the fault, and this one is not to blame.
            _ if budget.overrun().is_some() => return,
            Ok(style) => style,
            Err(cause) => return self.fail(cause.as_str()),
        };
        // Most parameters are one piece of text with nothing to decode, which needs no tree.
        let plain = match (parameter.declared.location, &query) {
            (ParameterIn::Path, _) => {
                request.path.raw(parameter.name()).and_then(|it| style.plainly_in_path(it))
            }
            (ParameterIn::Query, Some(query)) => style.plainly_in_query(query),
            _ => None,
        };
        match plain {
            Some(text) => {
                parameter.decode(
                    slot,
                    &Node::Text(text.into()),
                    request.body.reading(),
                    budget,
                    &mut self.faults,
                );
            }
            None => self.styled(sources, parameter, style, slot),
        }
    }

    #[inline(never)]
    fn styled(
        &mut self,
        sources: Sources<'_>,
        parameter: &BoundParameter,
        style: &Parameter,
        slot: Slot<'_>,
    ) {
        let (Sources { request, query, budget }, plan) = (sources, self.plan);
        let taken = |key: &str| plan.is_taken(key, parameter);
        let found = match (parameter.declared.location, query) {
            (ParameterIn::Path, _) => {
                request.path.raw(parameter.name()).map(|raw| style.in_path(raw, budget)).transpose()
            }
            (ParameterIn::Header, _) => style.in_headers(request.headers, budget),
            (ParameterIn::Cookie, _) => style.in_cookies(request.headers, budget, &taken),
            (ParameterIn::Query | ParameterIn::QueryString, Some(query)) => {
                style.in_query(query, budget, &taken)
            }
            (ParameterIn::Query | ParameterIn::QueryString, None) => return,
        };
        if let Err(cause) = parameter.take(slot, found, request.body.reading(), budget, &mut self.faults) {
            self.fail(cause);
        }
    }

    /// Fills the slot of the body. If a body was sent and is valid, it lends the value, for a hook.
    pub fn body<'s>(
        &mut self,
        incoming: &mut IncomingBody,
        body: &'static BoundBody,
        slot: Slot<'s>,
    ) -> Option<&'s dyn Any> {
        let index = match self.arrival {
            Arrival::Ready(_) if body.declared.null_is_absent && incoming.is_json_null() => return None,
            Arrival::Ready(index) => index,
            Arrival::Broken => return None,
            Arrival::Absent if !body.declared.required => return None,
            // With a declared type, nothing can be a value: an empty form, text or file.
            Arrival::Absent => self.plan.representation_of(incoming).or_else(|| {
                self.faults.push(Fault::body("", "is required"));
                None
            })?,
        };
        let representation = body.representations.get(index)?;
        let mut reader = ContentReader { body: incoming, index, representation, error: None };
        let value = (body.ty.read)(slot, &mut reader);
        if let Some(error) = reader.error {
            self.body_failed(error);
        }
        value.filter(|_| matches!(self.arrival, Arrival::Ready(_)))
    }
}
