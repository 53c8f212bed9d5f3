//! An async function as a controller.
//!
//! Stable Rust cannot require `Send` of a closure's future that borrows its argument, so the function
//! gets the request by value, and it comes back when the function drops it.

use super::{Handler, Outcome, Running};
use crate::message::{Request, Result, caught};

pub(super) struct Function<F>(pub(super) F);

impl<F, Fut, O> Handler for Function<F>
where
    F: Fn(Request) -> Fut + Send + Sync + 'static,
    Fut: Future<Output = Result<O>> + Send + 'static,
    O: Into<Outcome>,
{
    fn handle<'a>(&'a self, request: &'a mut Request) -> Running<'a> {
        Running::new(async move {
            let (lent, slot) = request.lend();
            // Caught here, so that the request comes back from a panic too.
            let outcome = caught(async move { (self.0)(lent).await.map(Into::into) }).await;
            match (request.reclaim(&slot), outcome) {
                (false, Ok(Outcome::Pass)) => {
                    Err("a function passed on a request that it still holds".into())
                }
                (_, outcome) => outcome,
            }
        })
    }
}
