//! A controller's declaration, served without an implementation.

use std::future::ready;
use std::sync::Arc;

use http::StatusCode;
use http::header::CONTENT_TYPE;
use specus_common::{Json, Object};

use specus_core::Body;
use specus_core::body::PayloadKind;
use specus_core::operation::{ControllerDeclaration, OperationRef};

use super::body::is_json;
use super::pairs::Sent;
use super::prefer::Preferences;
use super::responder::{Responder, Shared};
use crate::channel::{Hooks, NoHooks};
use crate::message::{Request, Response, Result};
use crate::resource::generated::endpoints;
use crate::resource::{Binder, Operations, Running};
use crate::router::Routes;
use crate::security::{Checking, Credentials, Guard, checking};

/// A responder for each operation.
struct Mocked(Vec<Responder>);

/// Routes that refuse as real ones do. What is not refused is echoed, or left to the responder.
pub(super) fn routes(controller: &'static ControllerDeclaration, shared: &Arc<Shared>) -> Routes {
    let responders = controller.operations().map(|operation| Responder::new(operation, shared.clone()));
    let schemes = controller.operations().next().and_then(|operation| operation.api().schemes);
    endpoints(controller, Arc::new(Mocked(responders.collect())), schemes, Arc::as_ptr(shared).addr())
}

impl Operations for Mocked {
    fn hooks(&self) -> &dyn Hooks {
        &NoHooks
    }

    fn start<'a>(
        &'a self,
        index: usize,
        request: &'a mut Request,
        binder: &mut Binder<'_>,
    ) -> Option<Running<'a>> {
        let responder = self.0.get(index)?;
        let reader = &mut binder.state.reader;
        let (parameters, body) =
            (reader.echo_parameters(request.for_reader()), reader.echo_body(request.body_mut()));
        let index = reader.plan.representation_of(request.body());
        let representation =
            reader.plan.body.zip(index).and_then(|(body, index)| body.representations.get(index));
        let streams =
            representation.is_some_and(|it| !matches!(it.kind, PayloadKind::Model(_) | PayloadKind::Bytes));
        binder.is_sound().then(|| -> Running<'a> {
            Running::new(async move {
                let preferences = Preferences::of(request.headers())?;
                if preferences.echo {
                    return Ok(echo(responder.operation, parameters, body).await?.into());
                }
                let mut sent = Sent { parameters, body: None, json: None };
                // A stream is checked only as it is read.
                if let Some(body) = body.filter(|_| streams || responder.reads_body()) {
                    (sent.body, sent.json) = (Some(body.echo().await?), as_written(request));
                }
                Ok(responder.respond(request, preferences, &sent).unwrap_or_else(Response::from).into())
            })
        })
    }
}

/// Any well-formed credential will do.
impl Guard for Mocked {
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

/// The body, if it is JSON.
fn as_written(request: &Request) -> Option<Json> {
    request.body().media_type().filter(|media| is_json(media.as_str()))?;
    Json::parse(&request.body().text().ok()?).ok()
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
