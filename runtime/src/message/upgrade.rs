//! Taking over a connection.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll};

use http::StatusCode;
use http::header::{CONNECTION, UPGRADE};
use hyper::upgrade::OnUpgrade;
use hyper_util::rt::TokioIo;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tracing::Instrument;

use super::{Rejection, Request, Response, Result};

impl Request {
    /// Switches an HTTP/1.1 connection to `protocol`. Respond with the result, a 101; once that is sent,
    /// `session` runs in a task of its own. If the client did not ask for the protocol, the error is a 426.
    pub fn upgrade<F, Fut>(&mut self, protocol: &str, session: F) -> Result<Response>
    where
        F: FnOnce(Upgraded) -> Fut + Send + 'static,
        Fut: Future<Output = Result<()>> + Send,
    {
        let offers = self.headers().get_all(UPGRADE).iter().filter_map(|value| value.to_str().ok());
        let asked =
            offers.flat_map(|list| list.split(',')).any(|it| it.trim().eq_ignore_ascii_case(protocol));
        let switching =
            |response: Response| response.with_header(CONNECTION, "upgrade").with_header(UPGRADE, protocol);
        let Some(pending) = self.parts.extensions.remove::<OnUpgrade>().filter(|_| asked) else {
            let detail = format!("this path needs an HTTP/1.1 upgrade to {protocol}");
            return Err(switching(Rejection::new(StatusCode::UPGRADE_REQUIRED, detail).into()).into());
        };
        let task = async move {
            let Ok(connection) = pending.await else { return };
            if let Err(error) = session(Upgraded(TokioIo::new(connection))).await {
                tracing::error!(error = error.with_causes(), "an upgraded connection failed");
            }
        };
        tokio::spawn(task.in_current_span());
        Ok(switching(Response::new(StatusCode::SWITCHING_PROTOCOLS)))
    }
}

/// A connection that has left HTTP behind: see [`Request::upgrade`].
#[derive(Debug)]
pub struct Upgraded(TokioIo<hyper::upgrade::Upgraded>);

impl AsyncRead for Upgraded {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buf: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_read(cx, buf)
    }
}

impl AsyncWrite for Upgraded {
    fn poll_write(mut self: Pin<&mut Self>, cx: &mut Context<'_>, buf: &[u8]) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.0).poll_write(cx, buf)
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_shutdown(cx)
    }
}
