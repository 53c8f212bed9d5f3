//! A controller's declaration, served without an implementation.

use std::future::ready;
use std::sync::Arc;

use http::StatusCode;
use http::header::CONTENT_TYPE;
use specus_common::{Json, Object};

use super::endpoint::endpoints;
use super::{ControllerDeclaration, Declared};
use crate::bind::{Binder, Form};
use crate::body::PayloadKind;
use crate::mock::{Responder, prefers};
use crate::resource::dispatch::Target;
use crate::resource::hooks::NoHooks;
use crate::resource::{Hooks, Running};
use crate::security::{Checking, Credentials, Guard, checking};
use crate::{Body, Request, Response, Result, Routes};

struct Mock {
    operations: Vec<Declared>,
    responder: Arc<Responder>,
}

impl ControllerDeclaration {
    /// Routes that refuse as real ones do. What is not refused is echoed, or left to the responder.
    pub(crate) fn mock_routes(&'static self, responder: Arc<Responder>) -> Routes {
        let operations: Vec<_> = self.operations().collect();
        let schemes = operations.first().and_then(|operation| operation.api().schemes());
        let address = Arc::as_ptr(&responder).addr();
        endpoints(self, Arc::new(Mock { operations, responder }), schemes, address)
    }
}

impl Target for Mock {
    fn hooks(&self) -> &dyn Hooks {
        &NoHooks
    }

    fn start<'a>(
        &'a self,
        index: usize,
        request: &'a mut Request,
        binder: &mut Binder<'_>,
    ) -> Option<Running<'a>> {
        let operation = *self.operations.get(index)?;
        let (parameters, body) = binder.fill_for_echo(request);
        let form =
            binder.plan.body.zip(binder.plan.form_of(request)).and_then(|(body, form)| body.forms.get(form));
        let streams =
            form.is_some_and(|form| !matches!(form.kind, PayloadKind::Model(_) | PayloadKind::Bytes));
        binder.is_sound().then(|| -> Running<'a> {
            Box::pin(async move {
                if prefers(request.headers(), "echo").is_some() {
                    return Ok(echo(operation, parameters, body).await?.into());
                }
                // A stream is checked only as it is read.
                if let Some(body) = body.filter(|_| streams) {
                    body.echo().await?;
                }
                Ok(self.responder.respond(request, operation).into())
            })
        })
    }
}

/// Any well-formed credential will do.
impl Guard for Mock {
    fn check<'a>(
        &'a self,
        _: usize,
        _: &'a Request,
        _: &'a Credentials<'a>,
        _: &'a [&'a str],
    ) -> Option<Checking<'a>> {
        Some(checking(ready(Ok(()))))
    }
}

impl Declared {
    /// How a response's body travels in one of its media types.
    pub(crate) fn form(self, status: &str, media_type: &str) -> Option<&'static Form> {
        let mut variants = self.plan(self.api().schemes()).outputs.variants().iter();
        let variant = variants.find(|variant| variant.key.eq_ignore_ascii_case(status))?;
        variant.forms.iter().find(|form| form.produced(&[]).contains(&media_type))
    }
}

async fn echo(operation: Declared, mut parameters: Object, body: Option<Body>) -> Result<Response> {
    let mut echo = Json::object([("operation", operation.id().unwrap_or(operation.name()).into())]);
    for location in ["path", "query", "header", "cookie"] {
        if let Some(values) = parameters.remove(location) {
            echo.set(location, values);
        }
    }
    if let Some(body) = body {
        echo.set("body", body.echo().await?);
    }
    let mut response = Response::new(StatusCode::OK);
    response.body = echo.to_string().into_bytes().into();
    Ok(response.with_header(CONTENT_TYPE, "application/json").with_header("Preference-Applied", "echo"))
}
