//! An async function as a controller.
//!
//! Stable Rust cannot require `Send` of a closure's future that borrows its argument, so the function
//! gets the request by value, on loan.

use super::walk::caught;
use super::{BoxFuture, Handler, Outcome};
use crate::{Request, Result};

pub(super) struct Function<F>(pub(super) F);

impl<F, Fut, O> Handler for Function<F>
where
    F: Fn(Request) -> Fut + Send + Sync + 'static,
    Fut: Future<Output = Result<O>> + Send + 'static,
    O: Into<Outcome>,
{
    fn handle<'a>(&'a self, request: &'a mut Request) -> BoxFuture<'a, Result<Outcome>> {
        Box::pin(async move {
            let (lent, loan) = request.lend();
            // Caught here, so that the request comes home from a panic too.
            let outcome = caught(async move { (self.0)(lent).await.map(Into::into) }).await;
            match (request.reclaim(&loan), outcome) {
                (false, Ok(Outcome::Pass)) => {
                    Err("a function passed on a request that it still holds".into())
                }
                (_, outcome) => outcome,
            }
        })
    }
}
