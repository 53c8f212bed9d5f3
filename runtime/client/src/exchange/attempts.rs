//! Sends a request until there is a response to give to the caller.

use std::time::Duration;

use specus_core::http::header::LOCATION;
use specus_core::{HeaderMap, Method, StatusCode, http};
use tracing::Span;

use super::{Draft, Exchange, span};
use crate::clock::{self, Instant};
use crate::credential::{self, Asking, Shown};
use crate::declared::Operation;
use crate::error::{Error, ErrorKind, Result};
use crate::retry;
use crate::settings::Settings;
use crate::transport::{self, Request, Response};

impl Exchange {
    pub(super) async fn attempts(&mut self, span: &Span) -> Result<Response> {
        let (settings, operation, draft) = (&*self.settings, self.operation, &mut self.draft);
        let (started, mut repeats, mut redirects, mut is_renewed) = (Instant::now(), 0, 0, false);
        loop {
            let shown = if draft.is_at_home { credentials(settings, operation).await? } else { Vec::new() };
            let outcome = settings.transport.send(outgoing(draft, &shown)?).await;
            let delay = |is_unsent: bool, headers: Option<&HeaderMap>| {
                let by_method = || retry::is_idempotent(&draft.method, &draft.headers);
                let is_safe = is_unsent || settings.is_idempotent.unwrap_or_else(by_method);
                // The last response says more than a timeout would.
                let is_in_time = |delay: &Duration| {
                    settings.timeout.is_none_or(|timeout| started.elapsed().saturating_add(*delay) < timeout)
                };
                settings
                    .retries
                    .delay(repeats, headers)
                    .filter(|it| is_safe && draft.can_repeat() && is_in_time(it))
            };
            let (cause, delay) = match outcome {
                // One of our own is a refusal, which would come again.
                Err(error) => {
                    match delay(transport::is_unsent(&*error), None).filter(|_| !error.is::<Error>()) {
                        Some(delay) => ("no response", Some(delay)),
                        None => return Err(transport::failure(error)),
                    }
                }
                Ok(response) => {
                    let status = response.status();
                    if status == StatusCode::UNAUTHORIZED
                        && !is_renewed
                        && renew(&shown).await
                        && draft.can_repeat()
                    {
                        is_renewed = true;
                        ("a refused token", None)
                    } else if retry::is_transient(status)
                        && let Some(delay) = delay(false, Some(response.headers()))
                    {
                        ("a transient status", Some(delay))
                    } else if let Some(location) = redirection(settings, operation, &response) {
                        redirects += 1;
                        if let Err(cause) =
                            redirect(draft, status, &location, redirects > settings.limits.redirects)
                        {
                            let error = Error::new(ErrorKind::Redirect, cause);
                            return Err(error.with_response(response.map(|_| Default::default())));
                        }
                        ("a redirect", None)
                    } else {
                        span::responded(span, status);
                        return Ok(response);
                    }
                }
            };
            repeats += u32::from(delay.is_some());
            span::resent(span, repeats + redirects + u32::from(is_renewed), cause);
            if let Some(delay) = delay {
                clock::sleep(delay).await;
            }
        }
    }
}

/// Those that the operation asks for.
async fn credentials<'a>(settings: &'a Settings, operation: &'a Operation) -> Result<Vec<Shown<'a>>> {
    let (mut shown, schemes) = (Vec::new(), &settings.service.declared()?.schemes);
    for (demand, credential) in credential::choose(&operation.plan.security, &settings.credentials) {
        let token_url = schemes.get(demand.index).and_then(|scheme| scheme.token_url.as_deref());
        let (transport, base) = (&settings.transport, &settings.base);
        let asking = Asking { transport, base, token_url, scopes: &demand.scopes };
        shown.push(Shown::new(demand.scheme, credential, asking).await?);
    }
    Ok(shown)
}

/// Whether any of them has a source, which will now be asked again.
async fn renew(shown: &[Shown<'_>]) -> bool {
    let mut has_source = false;
    for credential in shown {
        has_source |= credential.refused().await;
    }
    has_source
}

/// One attempt's request. It is made within the call's span, which the trace is to continue from.
fn outgoing(draft: &mut Draft, shown: &[Shown<'_>]) -> Result<Request> {
    let (mut head, mut url) = (http::Request::new(()).into_parts().0, draft.url.clone());
    (head.method, head.headers) = (draft.method.clone(), draft.headers.clone());
    if draft.is_at_home {
        specus_core::trace::propagate(&mut head.headers);
    }
    shown.iter().try_for_each(|credential| credential.place(&mut url, &mut head))?;
    let unusable = |cause| Error::new(ErrorKind::InvalidInput, format!("the URL cannot be sent: {cause}"));
    head.uri = http::Uri::try_from(url).map_err(unusable)?;
    Ok(http::Request::from_parts(head, draft.take_body()))
}

/// Where a response redirects to, unless the operation declares that status for its caller to see.
fn redirection(settings: &Settings, operation: &Operation, response: &Response) -> Option<String> {
    let status = response.status();
    let is_declared =
        || operation.plan.outputs.variant_of(status).is_some_and(|(_, it)| it.key() != "default");
    let is_followed = matches!(status.as_u16(), 301 | 302 | 303 | 307 | 308)
        && settings.limits.redirects > 0
        && !is_declared();
    let location = is_followed.then(|| response.headers().get(LOCATION)).flatten()?;
    Some(String::from_utf8_lossy(location.as_bytes()).into_owned())
}

fn redirect(
    draft: &mut Draft,
    status: StatusCode,
    location: &str,
    is_too_many: bool,
) -> Result<(), &'static str> {
    if is_too_many {
        return Err("there are too many redirects");
    }
    // As in a browser, which is what servers expect.
    match status.as_u16() {
        303 if draft.method != Method::HEAD => draft.retrieve(),
        301 | 302 if draft.method == Method::POST => draft.retrieve(),
        _ if !draft.can_repeat() => return Err("the server redirects, but a stream cannot be sent twice"),
        _ => {}
    }
    draft.follow(location).then_some(()).ok_or("the server redirects to what is no HTTP URL")
}
