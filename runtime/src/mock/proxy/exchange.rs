//! One request's way through the proxy, and its response's way back.

use std::time::Duration;

use http::header::{ACCESS_CONTROL_REQUEST_METHOD, CONTENT_ENCODING};
use http::{Method, StatusCode};
use specus_core::fault::MessageError;
use specus_core::operation::{OperationRef, ResponseReader};
use specus_core::{Body, BodyError, ByteStream, Fault};

use super::tap::{Check, Tap};
use super::{Finding, FindingKind, Proxy};
use crate::channel::{Endpoint, Outcome};
use crate::message::{Error, Rejection, Request, Response};

#[derive(Clone)]
pub(super) struct Exchange {
    proxy: Proxy,
    operation: Option<OperationRef>,
    method: Method,
    path: String,
    /// Once the response has come.
    status: Option<StatusCode>,
}

impl Exchange {
    pub(super) fn new(proxy: &Proxy, operation: Option<OperationRef>, request: &Request) -> Self {
        let (method, path) = (request.method().clone(), request.uri().path().to_owned());
        Self { proxy: proxy.clone(), operation, method, path, status: None }
    }

    /// Passes on a request that no operation is for, unless it is to get the `refusal`.
    pub(super) async fn undeclared(
        self,
        refusal: Rejection,
        request: &mut Request,
    ) -> Result<Response, Rejection> {
        // A browser asks this by itself, and documents do not declare it.
        if self.method != Method::OPTIONS || !request.headers().contains_key(ACCESS_CONTROL_REQUEST_METHOD) {
            self.count(None);
            self.find(FindingKind::BadRequest, refusal.detail().unwrap_or_default(), &[]);
            if self.proxy.refuses {
                return Err(refusal);
            }
        }
        let body = self.take_body(request)?;
        Ok(self.send(request, body).await?.into())
    }

    /// Passes on a request and its response, and checks both.
    pub(super) async fn checked(
        self,
        endpoint: &dyn Endpoint,
        request: &mut Request,
    ) -> Result<Response, Error> {
        self.count(None);
        let tap = Tap::new(self.take_body(request)?, request.limits().buffered_body.saturating_add(1));
        *request.body_mut() = request.settings().request_body(tap.copy(), request.headers());
        let bound = endpoint.handle(request).await;
        // What was decoded is of no more use, and a stream may go on for long.
        *request.body_mut() = Default::default();
        if let Some(failure) = tap.failure() {
            return Err(failure.into());
        }
        let check = match bound {
            Ok(Outcome::Respond(response)) => self.stream_check(response.body, &tap),
            Ok(Outcome::Pass) => None,
            Err(error) => {
                let refusal = error.into_response(request);
                if self.judge_request(&refusal) && self.proxy.refuses {
                    return Ok(refusal);
                }
                None
            }
        };
        let response = self.send(request, tap.pass_on(check)).await?;
        Ok(Self { status: Some(response.status()), ..self }
            .answer(endpoint.operation(), request, response)
            .await?)
    }

    /// Reports why a server would refuse the request, and says whether that is the document's doing.
    fn judge_request(&self, refusal: &Response) -> bool {
        let faults = refusal.rejection.as_deref().map_or(&[][..], Rejection::faults);
        let detail = match refusal.status().as_u16() {
            413 | 503 => "its body is over the proxy's limits".to_owned(),
            _ if !faults.is_empty() => MessageError::Invalid(faults.to_vec()).to_string(),
            _ => {
                refusal.rejection.as_deref().and_then(Rejection::detail).unwrap_or("it cannot be read").into()
            }
        };
        let is_bad = !matches!(refusal.status().as_u16(), 408 | 413 | 500..);
        self.find(if is_bad { FindingKind::BadRequest } else { FindingKind::Unchecked }, &detail, faults);
        is_bad
    }

    async fn answer(
        self,
        operation: OperationRef,
        request: &Request,
        response: http::Response<ByteStream>,
    ) -> Result<Response, Rejection> {
        // The router takes a HEAD for its GET, but the document has not promised that the server does.
        if self.method != operation.method() && matches!(response.status().as_u16(), 405 | 501) {
            return Ok(response.into());
        }
        let (head, source) = response.into_parts();
        // The limits on time are there to protect a server from its clients. A real one may take as long as it likes.
        let mut settings = request.settings().clone();
        let limits = &mut settings.limits;
        (limits.body_timeout, limits.body_rate) = (Duration::from_secs(u32::MAX.into()), 0);
        (limits.streamed_body, settings.pool) = (u64::MAX, None);
        let tap = Tap::new(source, request.limits().buffered_body.saturating_add(1));
        let has_body = self.method != Method::HEAD && !matches!(head.status.as_u16(), 204 | 205 | 304);
        let body = has_body.then(|| settings.request_body(tap.copy(), &head.headers));
        let outputs = operation.plan(operation.api().schemes).outputs;
        let checked = ResponseReader::check(outputs, head.clone(), body).await;
        if let Some(failure) = tap.failure() {
            return Err(self.unanswered(failure.into()));
        }
        let check = match checked {
            Ok(stream) => self.stream_check(stream, &tap),
            Err(error) => match self.judge(error) {
                Some(detail) if self.proxy.refuses => {
                    let detail = format!(
                        "the server's {} response breaks the document: {detail}",
                        head.status.as_u16()
                    );
                    return Err(Rejection::new(StatusCode::BAD_GATEWAY, detail));
                }
                _ => None,
            },
        };
        Ok(http::Response::from_parts(head, tap.pass_on(check)).into())
    }

    /// Reports why a message was not read to its end, and gives that if it breaks the document.
    fn judge(&self, error: MessageError) -> Option<String> {
        let bad = if self.status.is_some() { FindingKind::BadResponse } else { FindingKind::BadRequest };
        let detail = error.to_string();
        match error {
            MessageError::Invalid(faults) => self.find(bad, &detail, &faults),
            MessageError::UndeclaredStatus(_) => self.find(bad, &detail, &[]),
            // The tap says this when it has no more room.
            MessageError::Failed(cause) if matches!(BodyError::find(&*cause), Some(BodyError::Busy)) => {
                self.find(FindingKind::Unchecked, "its body is over the proxy's limits", &[]);
                return None;
            }
            _ => {
                self.find(FindingKind::Unchecked, &detail, &[]);
                return None;
            }
        }
        Some(detail)
    }

    /// Reads the items of a typed stream, up to the first that is wrong.
    fn stream_check(&self, items: Body, tap: &Tap) -> Option<Check> {
        let (exchange, tap) = (self.clone(), tap.clone());
        (!items.is_empty()).then(|| -> Check {
            Box::pin(async move {
                let Err(error) = items.echo().await else { return Ok(()) };
                match tap.failure() {
                    Some(failure) if exchange.status.is_some() => drop(exchange.unanswered(failure.into())),
                    Some(_) => {}
                    None if exchange.judge(error.clone().into()).is_some() && exchange.proxy.refuses => {
                        return Err(error);
                    }
                    None => {}
                }
                Ok(())
            })
        })
    }

    fn take_body(&self, request: &mut Request) -> Result<ByteStream, Rejection> {
        request.body_mut().take_as_sent().map_err(|error| {
            let is_coded = request.headers().contains_key(CONTENT_ENCODING);
            let cause = if is_coded { "its content coding is not known" } else { "its body cannot be read" };
            self.find(FindingKind::Unanswered, &format!("the request was not passed on, as {cause}"), &[]);
            Rejection::from_body(&error)
        })
    }

    async fn send(
        &self,
        request: &Request,
        body: ByteStream,
    ) -> Result<http::Response<ByteStream>, Rejection> {
        let upstream = &self.proxy.upstream;
        let message = upstream
            .message(request, self.operation.map(OperationRef::path), body)
            .map_err(|cause| self.unanswered(cause.into()))?;
        upstream.send(message).await.map_err(|cause| match BodyError::find(&*cause) {
            // It is the request's own stream that has ended the exchange.
            Some(error) => Rejection::from_body(error),
            None => self.unanswered(cause.into()),
        })
    }

    fn unanswered(&self, cause: Error) -> Rejection {
        let cause = cause.with_causes();
        self.find(FindingKind::Unanswered, &cause, &[]);
        Rejection::new(StatusCode::BAD_GATEWAY, format!("the server did not answer: {cause}"))
    }

    fn find(&self, kind: FindingKind, detail: &str, faults: &[Fault]) {
        self.count(Some(kind));
        let (method, path, status) = (self.method.clone(), self.path.clone(), self.status);
        (self.proxy.report)(&Finding {
            kind,
            method,
            path,
            status,
            detail: detail.into(),
            faults: faults.into(),
        });
    }

    /// Counts a finding, or else the call.
    fn count(&self, kind: Option<FindingKind>) {
        let mut summary = self.proxy.counts();
        let tally = summary.tally(self.operation.map(|operation| (operation.method(), operation.path())));
        match kind {
            Some(kind) => tally.count(kind),
            None => tally.calls += 1,
        }
    }
}
