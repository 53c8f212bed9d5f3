//! The way from a request to its operation's running function, for every controller.
//!
//! Whatever has to wait (a hook, security, the body) comes first, so that binding needs no future.

use std::future::ready;

use http::StatusCode;
use http::header::ACCEPT;

use specus_core::operation::{Arrival, Plan, RequestReader};

use super::binder::{Admitted, refusal};
use super::checking::checked_error;
use super::handwritten::ResourceDeclaration;
use super::{Binder, Group, Running};
use crate::channel::{Hooks, Outcome};
use crate::message::{Error, Identities, Rejection, Request, Result};
use crate::security::{self, Guard};

/// A controller, with the types of its operations erased.
pub(crate) trait Operations: Send + Sync {
    fn hooks(&self) -> &dyn Hooks;

    /// Binds and starts the operation of that index.
    fn start<'a>(
        &'a self,
        index: usize,
        request: &'a mut Request,
        binder: &mut Binder<'_>,
    ) -> Option<Running<'a>>;
}

/// The operation that a request is for.
#[derive(Clone, Copy)]
pub(super) struct Chosen {
    /// Its place among its controller's operations.
    pub(super) index: usize,
    pub(super) plan: &'static Plan,
    /// The `Bindings` types among a hand-written operation's arguments.
    pub(super) groups: &'static [Group],
}

/// How the operation is found.
#[derive(Clone, Copy)]
pub(super) enum Choice<'a> {
    /// The router has chosen a generated one, whose credentials this guard judges.
    Routed(Chosen, &'a dyn Guard),
    /// It is one of a hand-written controller's.
    Among(&'static ResourceDeclaration),
}

impl Choice<'_> {
    fn make(self, request: &mut Request) -> Result<Chosen> {
        match self {
            Self::Routed(chosen, _) => Ok(chosen),
            Self::Among(declaration) => declaration.choose(request),
        }
    }
}

/// Serves a request. Most have nothing to wait for before their operation, and then its future is
/// the only allocation.
pub(super) fn dispatch<'a>(
    controller: &'a dyn Operations,
    choice: Choice<'a>,
    request: &'a mut Request,
) -> Running<'a> {
    let chosen = match controller.hooks().will_process_at_once(request) {
        None => None,
        Some(Ok(Outcome::Pass)) => match choice.make(request) {
            Ok(chosen) => Some(chosen),
            Err(error) => return refused(error),
        },
        Some(other) => return Running::new(ready(other)),
    };
    match chosen {
        Some(chosen) if chosen.plan.security.is_open() && request.body().is_empty() => {
            start(controller, chosen, Admitted::new(chosen.plan), request)
        }
        _ => Running::new(async move {
            let (chosen, admitted) = admit(controller.hooks(), choice, chosen, request).await?;
            start(controller, chosen, admitted, request).await
        }),
    }
}

/// Serves a request whose first hook and security are done, since middleware was to stand behind those.
pub(super) async fn resume(
    controller: &dyn Operations,
    chosen: Chosen,
    identities: Identities,
    request: &mut Request,
) -> Result<Outcome> {
    let mut admitted = Admitted { identities, ..Admitted::new(chosen.plan) };
    if !request.body().is_empty() && !chosen.plan.ignores_body {
        receive_body(controller.hooks(), chosen, request, &mut admitted.reader).await?;
    }
    start(controller, chosen, admitted, request).await
}

/// All that comes before binding. `chosen` says that the first hook and the choice are done.
pub(super) async fn admit(
    hooks: &dyn Hooks,
    choice: Choice<'_>,
    chosen: Option<Chosen>,
    request: &mut Request,
) -> Result<(Chosen, Admitted)> {
    let chosen = match chosen {
        Some(chosen) => chosen,
        None => match hooks.will_process_request(request).await? {
            Outcome::Pass => choice.make(request)?,
            Outcome::Respond(response) => return Err(response.into()),
        },
    };
    let mut admitted = Admitted::new(chosen.plan);
    if let Choice::Routed(_, guard) = choice
        && !chosen.plan.security.is_open()
    {
        admitted.identities = security::check(&chosen.plan.security, guard, request).await?;
    }
    if !request.body().is_empty() && !chosen.plan.ignores_body {
        receive_body(hooks, chosen, request, &mut admitted.reader).await?;
    }
    Ok((chosen, admitted))
}

/// Checks the path and the content type, and then has the body arrive as far as its type needs.
async fn receive_body(
    hooks: &dyn Hooks,
    Chosen { plan, groups, .. }: Chosen,
    request: &mut Request,
    reader: &mut RequestReader,
) -> Result<()> {
    reader.faults.extend(groups.iter().filter_map(|group| (group.check_path)(request)));
    reader.try_path(request.for_reader());
    if !reader.is_sound() {
        return Err(refusal(std::mem::replace(reader, RequestReader::new(plan)), None));
    }
    let index = plan.representation_of(request.body());
    // A chunked body may turn out to be none.
    if !request.body_mut().has_content().await? {
        return Ok(());
    }
    let index = index.ok_or_else(|| unsupported(plan))?;
    hooks.will_decode_request_body(request)?;
    let received = match plan.body.and_then(|body| body.representations.get(index)) {
        Some(representation) => request.body_mut().prepare(representation.kind).await,
        None => async { request.body_mut().read().await.and(request.body().make_room().await) }.await,
    };
    match received {
        // What was sent may have been nothing, compressed.
        Ok(()) if request.body().is_empty() => {}
        Ok(()) => reader.arrival = Arrival::Ready(index),
        Err(error) => reader.body_failed(error),
    }
    Ok(())
}

#[cold]
fn unsupported(plan: &Plan) -> Error {
    let status = StatusCode::UNSUPPORTED_MEDIA_TYPE;
    let accepted = plan.accepted.iter().map(|(media, _)| *media).collect::<Vec<_>>().join(", ");
    if accepted.is_empty() {
        return Rejection::new(status, "this operation takes no body").into();
    }
    let rejection = Rejection::new(status, format!("the body's content type must be one of: {accepted}"));
    match accepted.try_into() {
        Ok(accepted) => rejection.with_header(ACCEPT, accepted).into(),
        Err(_) => rejection.into(),
    }
}

/// Binds, and gives the operation's future or its refusal.
pub(super) fn start<'a>(
    controller: &'a dyn Operations,
    chosen: Chosen,
    admitted: Admitted,
    request: &'a mut Request,
) -> Running<'a> {
    if request.settings().check_responses {
        return start_checked(controller, chosen, admitted, request);
    }
    bind(controller, chosen, admitted, request).unwrap_or_else(refused)
}

/// Starts an operation whose errors are held against its declared statuses.
#[cold]
fn start_checked<'a>(
    controller: &'a dyn Operations,
    chosen: Chosen,
    admitted: Admitted,
    request: &'a mut Request,
) -> Running<'a> {
    Running::new(async move {
        let outcome = bind(controller, chosen, admitted, request)?.await;
        match outcome {
            Err(error) => Err(checked_error(error, chosen.plan.outputs, controller.hooks(), request).await),
            outcome => outcome,
        }
    })
}

#[inline(always)]
fn bind<'a>(
    controller: &'a dyn Operations,
    Chosen { index, plan, .. }: Chosen,
    admitted: Admitted,
    request: &'a mut Request,
) -> Result<Running<'a>> {
    let mut binder = Binder::new(admitted, controller.hooks());
    binder.writer.checks = request.settings().check_responses;
    if plan.negotiates {
        binder.writer.negotiate(request.headers());
    }
    if binder.has_unbound_body() {
        binder.decode_unbound(request);
    }
    controller.start(index, request, &mut binder).ok_or_else(|| binder.into_refusal())
}

#[cold]
pub(super) fn refused<'a>(error: Error) -> Running<'a> {
    Running::new(ready(Err(error)))
}
