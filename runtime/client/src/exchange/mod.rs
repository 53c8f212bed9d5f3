//! One call on the wire: its attempts, with their credentials, redirects and retries, within its timeout.

mod attempts;
mod draft;
mod span;

use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use specus_core::operation::{ReadResponse, ResponseReader};
use tracing::Instrument;

use self::draft::Progress;
pub(crate) use self::draft::{Draft, Payload};
use crate::clock;
use crate::declared::Operation;
use crate::error::{Error, ErrorKind, Result};
use crate::settings::Settings;
use crate::transport::Response;

pub(crate) struct Exchange {
    pub(crate) settings: Arc<Settings>,
    pub(crate) operation: &'static Operation,
    pub(crate) draft: Draft,
}

impl Exchange {
    /// The response, as soon as its head has come.
    pub(crate) async fn raw(&mut self) -> Result<Response> {
        let watch = self.watch();
        watch.run(pin!(self.attempts(&watch.span))).await
    }

    /// The response, with as much of its body as its type needs.
    pub(crate) async fn receive(&mut self) -> Result<ResponseReader> {
        let watch = self.watch();
        let receiving = async {
            let response = self.attempts(&watch.span).await?;
            Ok(ResponseReader::receive(self.operation.plan.outputs, response, &self.settings.reading).await)
        };
        watch.run(pin!(receiving)).await
    }

    fn watch(&mut self) -> Watch {
        Watch {
            route: self.operation.route,
            span: span::of(self.operation, &self.draft.url),
            timeout: self.settings.timeout,
            progress: (!self.settings.is_deadline).then(|| self.draft.watch()).flatten(),
        }
    }
}

/// The typed response, and the reader, which still has its head.
pub(crate) fn typed<R: ReadResponse>(
    mut reader: ResponseReader,
    route: &'static str,
) -> Result<(R, ResponseReader)> {
    match reader.read() {
        Ok(typed) => Ok((typed, reader)),
        Err(error) => Err(Error::unreadable(error, reader.into_response()).of_route(route)),
    }
}

/// What stands around all the attempts of a call.
struct Watch {
    route: &'static str,
    span: tracing::Span,
    timeout: Option<Duration>,
    progress: Option<Progress>,
}

impl Watch {
    async fn run<T>(&self, work: impl Future<Output = Result<T>> + Unpin) -> Result<T> {
        let (mut work, mut expiry) = (work.instrument(self.span.clone()), pin!(self.expiry()));
        let outcome = poll_fn(|context| match std::pin::Pin::new(&mut work).poll(context) {
            Poll::Pending => expiry.as_mut().poll(context).map(Err),
            ready => ready,
        });
        outcome
            .await
            .map_err(|error| error.of_route(self.route))
            .inspect_err(|it| span::failed(&self.span, it))
    }

    async fn expiry(&self) -> Error {
        let Some(timeout) = self.timeout else { return std::future::pending().await };
        loop {
            clock::sleep(timeout).await;
            if !self.progress.as_ref().is_some_and(Progress::take) {
                return Error::new(ErrorKind::Timeout, format!("the call took longer than {timeout:?}"));
            }
        }
    }
}
