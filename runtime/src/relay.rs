//! The relay: a server that sends each request on through the typed client, and its answer back.

use std::future::ready;
use std::sync::Arc;

use http::StatusCode;
use http::header::{ACCEPT, CONTENT_TYPE};
use specus_client::client::{self, Call, ErrorKind};
use specus_core::BodyError;
use specus_core::operation::{ControllerDeclaration, Plan, ReadRequest, ReadResponse};

use crate::channel::{Hooks, NoHooks};
use crate::message::{Error, Rejection, Request};
use crate::resource::generated::endpoints;
use crate::resource::{Binder, Operations, Running, running};
use crate::router::Routes;
use crate::security::{Checking, Credentials, Guard, checking};

type Start<C> = dyn Fn(&C, &mut Request, &mut Binder<'_>) -> Option<Running<'static>> + Send + Sync;

/// One operation of a relay, where `C` is its controller's client. Only generated code makes one.
pub struct Relayed<C>(Box<Start<C>>);

impl<C: Send + Sync + 'static> Relayed<C> {
    /// Takes the client's method.
    pub fn by<I: ReadRequest, R: ReadResponse>(method: fn(&C, I) -> Call<R>) -> Self {
        Self(Box::new(move |client, request, binder| {
            let input = I::read(&mut binder.source(request))?;
            let call = on_behalf(method(client, input), request, binder);
            running(Box::new(async { call.await.map_err(failure) }), binder)
        }))
    }

    /// The routes of a controller, with its operations in the order of its trait.
    pub fn routes(controller: &'static ControllerDeclaration, client: C, operations: Vec<Self>) -> Routes {
        let schemes = controller.operations().next().and_then(|operation| operation.api().schemes);
        let relay = Arc::new(Relay { client, operations });
        let address = Arc::as_ptr(&relay).addr();
        endpoints(controller, relay, schemes, address)
    }
}

struct Relay<C> {
    client: C,
    operations: Vec<Relayed<C>>,
}

impl<C: Send + Sync> Operations for Relay<C> {
    fn hooks(&self) -> &dyn Hooks {
        &NoHooks
    }

    fn start<'a>(
        &'a self,
        index: usize,
        request: &'a mut Request,
        binder: &mut Binder<'_>,
    ) -> Option<Running<'a>> {
        self.operations.get(index)?.0(&self.client, request, binder)
    }
}

/// What a caller has shown for one scheme. It is the server behind the relay that judges it.
struct Shown {
    username: Option<String>,
    /// `None` for a certificate, which cannot be passed on.
    secret: Option<String>,
}

impl<C: Send + Sync> Guard for Relay<C> {
    fn check<'a>(
        &'a self,
        _: usize,
        _: &'a Request,
        credentials: &'a Credentials<'a>,
        _: &'a [&'a str],
    ) -> Option<Checking<'a>> {
        let (username, secret) = match credentials {
            Credentials::Text(text) => (None, Some(text.to_string())),
            Credentials::Basic(basic) => (Some(basic.username.clone()), Some(basic.password.clone())),
            Credentials::Certificates(_) => (None, None),
        };
        Some(checking(ready(Ok(Shown { username, secret }))))
    }
}

/// Gives a call what the typed input does not hold of the request.
fn on_behalf<R>(call: Call<R>, request: &Request, binder: &mut Binder<'_>) -> Call<R> {
    let caller = binder.caller::<Shown>();
    let shown = caller.iter().flat_map(|caller| caller.iter());
    let mut call = call.__on_behalf(
        shown.filter_map(|(scheme, it)| Some((scheme, it.username.as_deref(), it.secret.as_deref()?))),
    );
    let accepted = Vec::from_iter(request.headers().get_all(ACCEPT).iter().map(|line| line.as_bytes()));
    if !accepted.is_empty() {
        call = call.header(ACCEPT, accepted.join(b", ".as_slice()));
    }
    match request.headers().get(CONTENT_TYPE).filter(|_| has_choice(binder.state.reader.plan, request)) {
        Some(content_type) => call.header(CONTENT_TYPE, content_type),
        None => call,
    }
}

/// Whether the body's Rust type leaves its media type open.
fn has_choice(plan: &Plan, request: &Request) -> bool {
    plan.closest(request.body()).is_some_and(|(declared, index)| {
        declared.contains('*') || plan.accepted.iter().filter(|(_, other)| *other == index).count() > 1
    })
}

fn failure(error: client::Error) -> Error {
    let status = match error.kind() {
        // A stream is checked only as it is sent on, and its fault is the caller's.
        ErrorKind::Transport if BodyError::find(&error).is_some() => return error.into(),
        ErrorKind::InvalidInput => StatusCode::BAD_REQUEST,
        ErrorKind::Timeout => StatusCode::GATEWAY_TIMEOUT,
        _ => StatusCode::BAD_GATEWAY,
    };
    tracing::warn!(target: "specus::request", ?error, "not relayed");
    Rejection::new(status, error.to_string()).into()
}

impl<C> std::fmt::Debug for Relayed<C> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Relayed").finish_non_exhaustive()
    }
}
