//! An async function around the rest of a chain.

use super::{Handler, Next, Outcome, Running};
use crate::message::{Request, Response, Result, caught};

/// Marks a response that has had its CORS headers and its controller's hook, but no modifier yet.
#[derive(Clone)]
pub(crate) struct HandedBack;

impl Next {
    /// Runs the rest of the chain, for a function that stands [around](super::Chain::around) it.
    ///
    /// Errors, panics and refusals have become responses by then, so the status tells how it went. The body is
    /// still a value, and modifiers are yet to run, unless a tower layer stands further on.
    pub async fn run(self, mut request: Request) -> Response {
        let connection = request.connection().clone();
        connection.app.proceed(&mut request).await
    }
}

pub(super) struct Around<F>(pub(super) F);

impl<F, Fut> Handler for Around<F>
where
    F: Fn(Request, Next) -> Fut + Send + Sync + 'static,
    Fut: Future<Output = Result<Response>> + Send + 'static,
{
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        Running::new(async move {
            let (lent, slot) = request.lend_with_modifiers();
            // Caught here, so that the request comes back from a panic too.
            let response = caught(async move { (self.0)(lent, Next(())).await }).await;
            request.reclaim(&slot);
            response.map(Outcome::Respond)
        })
    }
}
