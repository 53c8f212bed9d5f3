//! The way from a request to its operation's running function, for every controller.
//!
//! Whatever has to wait (a hook, security, the body) comes first, so that binding needs no future.

use std::future::ready;

use http::StatusCode;
use http::header::ACCEPT;

use super::hooks::NoHooks;
use super::written::ResourceDeclaration;
use super::{Hooks, Plan, Running};
use crate::bind::{Admitted, Arrival, Binder};
use crate::security::Guard;
use crate::{Error, Outcome, Rejection, Request, Result};

/// A controller, with the types of its operations erased.
pub(crate) trait Target: Send + Sync {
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
    target: &'a dyn Target,
    choice: Choice<'a>,
    request: &'a mut Request,
) -> Running<'a> {
    let chosen = match target.hooks().will_process_at_once(request) {
        None => None,
        Some(Ok(Outcome::Pass)) => match choice.make(request) {
            Ok(chosen) => Some(chosen),
            Err(error) => return refused(error),
        },
        Some(other) => return Box::pin(ready(other)),
    };
    match chosen {
        Some(chosen) if chosen.plan.security.is_open() && request.body().is_empty() => {
            start(target, chosen, Admitted::default(), request)
        }
        _ => Box::pin(async move {
            let (chosen, admitted) = admit(target.hooks(), choice, chosen, request).await?;
            start(target, chosen, admitted, request).await
        }),
    }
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
    let mut admitted = Admitted::default();
    if let Choice::Routed(_, guard) = choice
        && !chosen.plan.security.is_open()
    {
        admitted.identities = chosen.plan.security.check(guard, request).await?;
    }
    if !request.body().is_empty() {
        receive_body(hooks, chosen.plan, request, &mut admitted).await?;
    }
    Ok((chosen, admitted))
}

/// Checks the path and the content type, and then has the body arrive as far as its type needs.
async fn receive_body(
    hooks: &dyn Hooks,
    plan: &'static Plan,
    request: &mut Request,
    admitted: &mut Admitted,
) -> Result<()> {
    try_path(plan, request)?;
    let form = plan.form_of(request);
    // A chunked body may turn out to be none.
    if !request.body_mut().has_content().await? {
        return Ok(());
    }
    let form = form.ok_or_else(|| unsupported(plan))?;
    hooks.will_decode_request_body(request)?;
    let received = match plan.body.and_then(|body| body.forms.get(form)) {
        Some(form) => request.body_mut().prepare(form.kind).await,
        None => async { request.body_mut().read().await.and(request.body().make_room().await) }.await,
    };
    match received {
        // What was sent may have been nothing, compressed.
        Ok(()) if request.body().is_empty() => {}
        Ok(()) => admitted.body = Arrival::Ready(form),
        Err(error) => admitted.body_failed(error),
    }
    Ok(())
}

fn try_path(plan: &'static Plan, request: &Request) -> Result<()> {
    let mut binder = Binder::new(plan, Admitted::default(), &NoHooks);
    binder.try_path(request);
    if binder.is_sound() { Ok(()) } else { Err(binder.into_refusal()) }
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
    target: &'a dyn Target,
    Chosen { index, plan }: Chosen,
    admitted: Admitted,
    request: &'a mut Request,
) -> Running<'a> {
    let unbound = plan.body.is_none() && matches!(admitted.body, Arrival::Ready(_));
    let mut binder = Binder::new(plan, admitted, target.hooks());
    binder.replier.listen_to(request, plan.negotiates);
    if unbound {
        binder.decode_unbound(request);
    }
    target.start(index, request, &mut binder).unwrap_or_else(|| refused(binder.into_refusal()))
}

#[cold]
pub(super) fn refused<'a>(error: Error) -> Running<'a> {
    Box::pin(ready(Err(error)))
}
