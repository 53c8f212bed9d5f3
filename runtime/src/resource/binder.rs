//! Has the core read a request for its operation, with the server's hooks and refusals around that.

use std::any::Any;

use http::StatusCode;
use specus_core::operation::{
    Arrival, InputPlan, Inputs, Plan, RequestReader, RequestSource, ResponseWriter, Slot,
};
use specus_core::{Fault, Location, Model, Value};

use crate::channel::Hooks;
use crate::message::{Error, Identities, Rejection, Request};
use crate::security::Caller;

/// What is known of a request once it is authorized and its body has arrived.
pub(crate) struct Admitted {
    pub(crate) reader: RequestReader,
    pub(super) identities: Identities,
}

impl Admitted {
    /// An anonymous request without a body.
    #[inline]
    pub(super) fn new(plan: &'static Plan) -> Self {
        Self { reader: RequestReader::new(plan), identities: Identities::new() }
    }
}

/// The state of binding one request.
pub struct Binder<'a> {
    pub(crate) state: Admitted,
    /// The error of a hook or of a binding, if it came before any of the reader's.
    error: Option<Error>,
    hooks: &'a dyn Hooks,
    pub(super) writer: ResponseWriter,
}

/// A binder with its request, as a derived struct reads from it.
pub struct Source<'a, 'b>(&'a mut Binder<'b>, &'a mut Request);

impl RequestSource for Source<'_, '_> {
    fn fill(&mut self, inputs: &'static Inputs, slots: &mut [Slot<'_>]) -> bool {
        self.0.fill(self.1, inputs, slots)
    }
}

impl<'a> Binder<'a> {
    #[inline]
    pub(super) fn new(state: Admitted, hooks: &'a dyn Hooks) -> Self {
        let writer = ResponseWriter::new(state.reader.plan.outputs, state.reader.plan.produces);
        Self { state, error: None, hooks, writer }
    }

    /// What a derived struct reads from.
    #[inline]
    pub fn source<'s>(&'s mut self, request: &'s mut Request) -> Source<'s, 'a> {
        Source(self, request)
    }

    /// Fills a slot for each parameter, and the last one with the body. Returns [`Self::is_sound`].
    pub fn fill(&mut self, request: &mut Request, inputs: &'static Inputs, slots: &mut [Slot<'_>]) -> bool {
        self.fill_group(request, inputs.plan(), slots);
        self.is_sound()
    }

    /// Fills the slots of a hand-written operation's own arguments.
    pub fn fill_arguments(&mut self, request: &mut Request, slots: &mut [Slot<'_>]) {
        if let Some(arguments) = self.state.reader.plan.groups.first() {
            self.fill_group(request, arguments, slots);
        }
    }

    fn fill_group(&mut self, request: &mut Request, group: &'static InputPlan, slots: &mut [Slot<'_>]) {
        self.state.reader.parameters(request.for_reader(), group, slots);
        if let (Some(body), Some(slot)) = (&group.body, slots.get_mut(group.parameters.len()))
            && let Some(value) = self.state.reader.body(request.body_mut(), body, *slot)
        {
            self.did_decode(request, value);
        }
    }

    /// Whether nothing was wrong so far.
    #[inline]
    pub fn is_sound(&self) -> bool {
        self.state.reader.is_sound() && self.error.is_none()
    }

    /// Adds a fault that the bindings found themselves.
    pub fn refuse(&mut self, fault: Fault) {
        self.state.reader.faults.push(fault);
    }

    /// Has the request end in this error, unless there was one before.
    pub fn fail(&mut self, error: impl Into<Error>) {
        if self.state.reader.error.is_none() {
            self.error.get_or_insert(error.into());
        }
    }

    /// Whether a body has arrived that no binding of the operation takes.
    #[inline]
    pub(super) fn has_unbound_body(&self) -> bool {
        self.state.reader.plan.body.is_none() && matches!(self.state.reader.arrival, Arrival::Ready(_))
    }

    /// The body as a model, if there is a valid one and the operation does not bind it.
    pub fn unbound_body<T: Model>(&mut self, request: &Request) -> Option<T> {
        let decoded = self.has_unbound_body().then(|| request.body().decode())?;
        decoded.map_err(|error| self.state.reader.body_failed(error)).ok()
    }

    /// A body that nothing binds is decoded all the same, since hooks and the operation may read it.
    pub(super) fn decode_unbound(&mut self, request: &mut Request) {
        let is_tree = request.body().media_type().is_some_and(|media| {
            media.is("application/json") || media.essence().to_ascii_lowercase().ends_with("+json")
        });
        if !is_tree && !self.state.reader.form_fills_query(request.body()) {
            let bytes = request.body().buffered().cloned().unwrap_or_default();
            self.did_decode(request, &bytes);
        } else if let Some(value) = self.unbound_body::<Value>(request) {
            self.did_decode(request, &value);
        }
    }

    fn did_decode(&mut self, request: &mut Request, body: &dyn Any) {
        if let Err(error) = self.hooks.did_decode_request_body(request, body) {
            self.fail(error);
        }
    }

    /// Who made the request, unless it is anonymous.
    pub fn caller<I: 'static>(&mut self) -> Option<Caller<I>> {
        Caller::from_identities(std::mem::take(&mut self.state.identities))
    }

    /// Why the operation does not run.
    #[cold]
    pub(super) fn into_refusal(self) -> Error {
        refusal(self.state.reader, self.error)
    }
}

/// A fault in the path means that there is no such resource. Then comes an error, and then all other faults.
#[cold]
pub(super) fn refusal(
    RequestReader { mut faults, error, .. }: RequestReader,
    earlier: Option<Error>,
) -> Error {
    if faults.iter().any(|fault| fault.location == Location::Path) {
        faults.retain(|fault| fault.location == Location::Path);
        return Rejection::invalid(faults).with_status(StatusCode::NOT_FOUND).into();
    }
    // Parameters come first, so that a body's many faults cannot crowd them out.
    faults.sort_by_key(|fault| fault.location == Location::Body);
    faults.dedup();
    earlier.or(error.map(Error::from)).unwrap_or_else(|| match faults.is_empty() {
        true => "the operation's arguments do not match its declaration".into(),
        false => Rejection::invalid(faults).into(),
    })
}
