//! A controller's declaration, served without an implementation.

use std::future::ready;
use std::sync::Arc;

use http::StatusCode;
use http::header::CONTENT_TYPE;
use specus_common::{Json, Object};

use specus_core::Body;
use specus_core::body::PayloadKind;
use specus_core::operation::{ControllerDeclaration, OperationRef};

use super::{Responder, prefers};
use crate::channel::{Hooks, NoHooks};
use crate::message::{Request, Response, Result};
use crate::resource::generated::endpoints;
use crate::resource::{Binder, Operations, Running};
use crate::router::Routes;
use crate::security::{Checking, Credentials, Guard, checking};

struct Mock {
    operations: Vec<OperationRef>,
    responder: Arc<Responder>,
}

/// Routes that refuse as real ones do. What is not refused is echoed, or left to the responder.
pub(super) fn routes(controller: &'static ControllerDeclaration, responder: Arc<Responder>) -> Routes {
    let operations: Vec<_> = controller.operations().collect();
    let schemes = operations.first().and_then(|operation| operation.api().schemes);
    let address = Arc::as_ptr(&responder).addr();
    endpoints(controller, Arc::new(Mock { operations, responder }), schemes, address)
}

impl Operations for Mock {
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
        let reader = &mut binder.state.reader;
        let (parameters, body) =
            (reader.echo_parameters(request.for_reader()), reader.echo_body(request.body_mut()));
        let index = reader.plan.representation_of(request.body());
        let representation =
            reader.plan.body.zip(index).and_then(|(body, index)| body.representations.get(index));
        let streams =
            representation.is_some_and(|it| !matches!(it.kind, PayloadKind::Model(_) | PayloadKind::Bytes));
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

async fn echo(operation: OperationRef, mut parameters: Object, body: Option<Body>) -> Result<Response> {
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
