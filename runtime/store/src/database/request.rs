//! One transaction for all the queries of a request.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use specus::{Next, Request, Response};
use tokio::sync::OnceCell;

use super::{Access, Context, Transaction};
use crate::Result;

tokio::task_local! {
    /// The innermost of the request that this task is answering.
    static CURRENT: Arc<Scope>;
}

/// A request's transaction on one database.
struct Scope {
    database: Context,
    /// It begins with the first query, so that nothing is held while a slow client sends its body.
    transaction: OnceCell<Transaction>,
    /// Whether a read begins it too. In SQLite, a transaction has to wait for every other.
    begins_with_a_read: bool,
    /// Set if it could not begin. No later query may then begin it, and be committed without the first.
    has_failed: AtomicBool,
    /// That of another database, further out in the chain.
    outer: Option<Arc<Scope>>,
}

impl Context {
    /// Runs the rest of a chain in one transaction, which is committed if the answer's status is below 400, and
    /// otherwise rolled back. Give it to [`Chain::around_with`](specus::Chain::around_with):
    ///
    /// ```
    /// # use specus_store::Context;
    /// # fn example(router: &mut specus::Router, context: &Context) {
    /// router.after_security().around_with(context.clone(), Context::transact);
    /// # }
    /// ```
    ///
    /// Every query that the request's task runs on this database is part of it, by whichever clone of the
    /// context. `docs/reference/store.md` has the details.
    pub async fn transact(self, request: Request, next: Next) -> specus::Result<Response> {
        if self.scope().is_some() {
            return Ok(next.run(request).await);
        }
        let scope = Arc::new(Scope {
            database: self,
            transaction: OnceCell::new(),
            begins_with_a_read: !request.method().is_safe(),
            has_failed: AtomicBool::new(false),
            outer: CURRENT.try_with(Arc::clone).ok(),
        });
        let response = CURRENT.scope(scope.clone(), next.run(request)).await;
        let scope = Arc::into_inner(scope).ok_or("a query that began in the request has outlived it")?;
        if response.status().as_u16() < 400 {
            if scope.has_failed.into_inner() {
                return Err(
                    "the request's transaction could not begin, and yet the answer is a success".into()
                );
            }
            if let Some(transaction) = scope.transaction.into_inner() {
                transaction.commit().await?;
            }
        }
        Ok(response)
    }

    /// This context inside the transaction of the current request, unless there is none or it has one already.
    /// `access` is `None` for a transaction that is to join it.
    pub(super) async fn joined(&self, access: Option<Access>) -> Result<Option<Self>> {
        let Some(scope) = self.scope().filter(|_| self.session.is_none()) else { return Ok(None) };
        if matches!(access, Some(Access::Read))
            && !scope.begins_with_a_read
            && !scope.transaction.initialized()
        {
            return Ok(None);
        }
        let begun = scope.transaction.get_or_try_init(|| scope.database.begin_alone()).await;
        let transaction = begun.inspect_err(|_| scope.has_failed.store(true, Ordering::SeqCst))?;
        let mut joined = self.clone();
        joined.session.clone_from(&transaction.session);
        Ok(Some(joined))
    }

    fn scope(&self) -> Option<Arc<Scope>> {
        let innermost = CURRENT.try_with(Arc::clone).ok();
        std::iter::successors(innermost, |scope| scope.outer.clone())
            .find(|scope| scope.database.is_same_database(self))
    }
}
