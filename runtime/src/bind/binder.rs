//! Fills an operation's slots from one request, and gathers what is wrong with it.

use std::any::Any;
use std::borrow::Cow;

use http::StatusCode;

use super::types::Slot;
use super::{BoundBody, BoundParameter, FormReader, InputPlan, Inputs, Replier};
use crate::codec::{Parameter, Place, Query};
use crate::model::{Budget, Direction, Node, Reading, Rules};
use crate::resource::{Hooks, Plan};
use crate::security::Identities;
use crate::{BodyError, Caller, Error, Fault, Location, Model, Rejection, Request, Value};

/// What is known of a request once it is authorized and its body has arrived.
#[derive(Default)]
pub(crate) struct Admitted {
    pub(crate) identities: Identities,
    pub(crate) body: Arrival,
    pub(crate) faults: Vec<Fault>,
    /// A refusal other than a 400, or a failure of ours.
    pub(crate) error: Option<Error>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Arrival {
    #[default]
    Absent,
    /// Ready to be decoded as the form of this index.
    Ready(usize),
    Broken,
}

impl Admitted {
    pub(crate) fn body_failed(&mut self, error: BodyError) {
        self.body = Arrival::Broken;
        match error {
            BodyError::Invalid(faults) => self.faults.extend(faults),
            other => self.fail(other),
        }
    }

    fn fail(&mut self, error: impl Into<Error>) {
        self.error.get_or_insert(error.into());
    }
}

/// The state of binding one request.
pub struct Binder<'a> {
    pub(crate) plan: &'static Plan,
    pub(crate) state: Admitted,
    hooks: &'a dyn Hooks,
    pub(crate) replier: Replier,
}

impl<'a> Binder<'a> {
    pub(crate) fn new(plan: &'static Plan, state: Admitted, hooks: &'a dyn Hooks) -> Self {
        Self { plan, state, hooks, replier: Replier::new(plan.outputs, plan.produces) }
    }

    /// Fills a slot for each parameter, and the last one with the body. Returns [`Self::is_sound`].
    pub fn fill(&mut self, request: &mut Request, inputs: &'static Inputs, slots: &mut [Slot<'_>]) -> bool {
        self.fill_group(request, inputs.plan(), slots);
        self.is_sound()
    }

    /// Fills the slots of a hand-written operation's own arguments.
    pub fn fill_arguments(&mut self, request: &mut Request, slots: &mut [Slot<'_>]) {
        if let Some(arguments) = self.plan.groups.first() {
            self.fill_group(request, arguments, slots);
        }
    }

    /// Whether nothing was wrong so far.
    pub fn is_sound(&self) -> bool {
        self.state.faults.is_empty() && self.state.error.is_none()
    }

    /// Adds a fault that the bindings found themselves.
    pub fn refuse(&mut self, fault: Fault) {
        self.state.faults.push(fault);
    }

    /// Has the request end in this error.
    pub fn fail(&mut self, error: impl Into<Error>) {
        self.state.fail(error);
    }

    /// The body as a model, if there is a valid one and the operation does not bind it.
    pub fn unbound_body<T: Model>(&mut self, request: &Request) -> Option<T> {
        if self.plan.body.is_some() || !matches!(self.state.body, Arrival::Ready(_)) {
            return None;
        }
        request.body().decode().map_err(|error| self.state.body_failed(error)).ok()
    }

    /// Who made the request, unless it is anonymous.
    pub fn caller<I: 'static>(&mut self) -> Option<Caller<I>> {
        Caller::from_identities(std::mem::take(&mut self.state.identities))
    }

    /// Why the operation does not run.
    #[cold]
    pub(crate) fn into_refusal(self) -> Error {
        let Admitted { mut faults, error, .. } = self.state;
        if faults.iter().any(|fault| fault.location == Location::Path) {
            faults.retain(|fault| fault.location == Location::Path);
            return Rejection::invalid(faults).with_status(StatusCode::NOT_FOUND).into();
        }
        // Parameters come first, so that a body's many faults cannot crowd them out.
        faults.sort_by_key(|fault| fault.location == Location::Body);
        faults.dedup();
        error.unwrap_or_else(|| match faults.is_empty() {
            true => "the operation's arguments do not match its declaration".into(),
            false => Rejection::invalid(faults).into(),
        })
    }

    /// Binds the path alone and keeps no value, so that a 404 comes before the body is read.
    pub(crate) fn try_path(&mut self, request: &Request) {
        self.state.faults.extend(self.plan.groups.iter().filter_map(|group| group.path?(request)));
        let budget = request.body().account.budget(0);
        for parameter in self.plan.parameters().filter(|parameter| parameter.location == Location::Path) {
            (parameter.ty.scratch)(&mut |slot| self.parameter(request, None, &budget, parameter, slot));
        }
    }

    /// A body that nothing binds is decoded all the same, since hooks and the operation may read it.
    pub(crate) fn decode_unbound(&mut self, request: &mut Request) {
        let is_tree = request.body().media_type().is_some_and(|media| {
            media.is("application/json") || media.essence().to_ascii_lowercase().ends_with("+json")
        });
        if is_tree || self.form_fills_query(request) {
            match request.body().decode::<Value>() {
                Ok(value) => self.did_decode(request, &value),
                Err(error) => self.state.body_failed(error),
            }
        } else {
            let bytes = request.body().buffered().cloned().unwrap_or_default();
            self.did_decode(request, &bytes);
        }
    }

    fn fill_group(&mut self, request: &mut Request, group: &'static InputPlan, slots: &mut [Slot<'_>]) {
        let mut rest = slots.iter_mut();
        self.with_query(request, group, &mut |binder, query, budget| {
            for (parameter, slot) in group.parameters.iter().zip(&mut rest) {
                binder.parameter(request, query, budget, parameter, *slot);
            }
        });
        if let (Some(body), Some(slot)) = (&group.body, rest.next()) {
            self.body(request, body, *slot);
        }
    }

    /// Runs `work` with the request's budget, and with its query if the group reads that and it is
    /// within the limits.
    pub(super) fn with_query(
        &mut self,
        request: &Request,
        group: &InputPlan,
        work: &mut dyn FnMut(&mut Self, Option<Query<'_>>, &Budget<'_>),
    ) {
        if group.parameters.is_empty() {
            return;
        }
        let has_form = group.reads_query && self.form_fills_query(request);
        let form = match has_form.then(|| request.body().form_text()) {
            Some(Ok(form)) => form,
            Some(Err(error)) => {
                self.state.body_failed(error);
                Cow::default()
            }
            None => Cow::default(),
        };
        let account = &request.body().account;
        let query = group.reads_query.then(|| {
            let query = Query::new(request.uri().query().unwrap_or_default(), &form, &account.limits);
            let fault = |detail| Fault { location: Location::Query, name: None, pointer: None, detail };
            query.map_err(|detail| self.state.faults.push(fault(detail))).ok()
        });
        let budget = account.budget(form.len());
        work(self, query.flatten(), &budget);
        if let Err(error) = account.settle(&budget) {
            self.state.fail(error);
        }
    }

    fn form_fills_query(&self, request: &Request) -> bool {
        matches!(self.state.body, Arrival::Ready(_))
            && self.plan.body.is_none()
            && request.body().media_type().is_some_and(|media| media.is(Plan::FORM))
    }

    pub(super) fn parameter(
        &mut self,
        request: &Request,
        query: Option<Query<'_>>,
        budget: &Budget<'_>,
        parameter: &BoundParameter,
        slot: Slot<'_>,
    ) {
        let style = match &parameter.style {
            // The parameter that used up the budget has the fault, and this one is not to blame.
            _ if budget.overrun().is_some() => return,
            Ok(style) => style,
            Err(cause) => return self.state.fail(cause.as_str()),
        };
        let plain = match (parameter.place, &query) {
            (Place::Path, _) => {
                request.raw_path_variable(&parameter.name).and_then(|raw| style.plainly_in_path(raw))
            }
            (Place::Query, Some(query)) => style.plainly_in_query(query),
            _ => None,
        };
        match plain {
            Some(text) => self.decode(request, budget, parameter, slot, &Node::Text(text.into())),
            None => self.styled(request, query, budget, parameter, style, slot),
        }
    }

    #[inline(never)]
    fn styled(
        &mut self,
        request: &Request,
        query: Option<Query<'_>>,
        budget: &Budget<'_>,
        parameter: &BoundParameter,
        style: &Parameter,
        slot: Slot<'_>,
    ) {
        let plan = self.plan;
        let taken = |key: &str| plan.is_taken(key, parameter);
        let found = match (parameter.place, query) {
            (Place::Path, _) => {
                request.raw_path_variable(&parameter.name).map(|raw| style.in_path(raw, budget)).transpose()
            }
            (Place::Header, _) => style.in_headers(request.headers(), budget),
            (Place::Cookie, _) => style.in_cookies(request.headers(), budget, &taken),
            (Place::Query | Place::QueryString, Some(query)) => style.in_query(query, budget, &taken),
            (Place::Query | Place::QueryString, None) => return,
        };
        let fault = |detail| Fault::parameter(parameter.location, &parameter.name, detail);
        match found {
            Ok(Some(node)) => self.decode(request, budget, parameter, slot, &node),
            Ok(None) if parameter.required => self.state.faults.push(fault("is required".into())),
            Ok(None) => parameter.fill_default(slot).unwrap_or_else(|cause| self.state.fail(cause)),
            Err(detail) => self.state.faults.push(fault(detail)),
        }
    }

    #[inline]
    fn decode(
        &mut self,
        request: &Request,
        budget: &Budget<'_>,
        parameter: &BoundParameter,
        slot: Slot<'_>,
        node: &Node<'_>,
    ) {
        let reading = Reading { direction: Direction::Request, max_depth: request.limits().depth };
        if let Err(faults) = (parameter.ty.fill)(slot, node, &parameter.rules, reading, budget) {
            self.state.faults.extend(faults.into_iter().map(|fault| Fault {
                pointer: fault.pointer.filter(|pointer| !pointer.is_empty()),
                ..Fault::parameter(parameter.location, &parameter.name, fault.detail)
            }));
        }
    }

    pub(super) fn body(&mut self, request: &mut Request, body: &'static BoundBody, slot: Slot<'_>) {
        let index = match self.state.body {
            Arrival::Ready(index) => index,
            Arrival::Broken => return,
            Arrival::Absent if !body.required => return,
            // With a declared type, nothing can be a value: an empty form, text or file.
            Arrival::Absent => match self.plan.form_of(request) {
                Some(index) => index,
                None => return self.state.faults.push(Fault::body("", "is required")),
            },
        };
        let Some(form) = body.forms.get(index) else { return };
        let mut reader =
            FormReader { body: request.body_mut(), form: index, format: &form.format, error: None };
        match ((body.ty.read)(slot, &mut reader), reader.error) {
            (_, Some(error)) => self.state.body_failed(error),
            (Some(value), None) if self.state.body != Arrival::Absent => self.did_decode(request, value),
            _ => {}
        }
    }

    fn did_decode(&mut self, request: &mut Request, body: &dyn Any) {
        if let Err(error) = self.hooks.did_decode_request_body(request, body) {
            self.state.fail(error);
        }
    }
}

impl BoundParameter {
    /// Keywords do not apply: documents use defaults such as `-1` that no client may send.
    fn fill_default(&self, slot: Slot<'_>) -> Result<(), String> {
        let Some(default) = &self.default else { return Ok(()) };
        let reading = Reading { direction: Direction::Any, max_depth: 128 };
        (self.ty.fill)(
            slot,
            &Node::Json(Cow::Borrowed(default)),
            Rules::none(),
            reading,
            &Budget::generous(default.len()),
        )
        .map_err(|_| format!("the default of `{}` is not a value of its type", self.name))
    }

    /// Finds a declaration that can serve no request.
    pub(crate) fn check(&self) -> Result<(), String> {
        let mut checked = self.style.as_ref().map(drop).map_err(Clone::clone);
        if checked.is_ok() {
            (self.ty.scratch)(&mut |slot| checked = self.fill_default(slot));
        }
        checked
    }
}
