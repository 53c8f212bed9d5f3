//! Transactions.

use std::ops::Deref;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tokio::sync::Mutex;

use super::connection::{Connection, Outcome};
use super::{Context, Rows, Statement};
use crate::{Error, Result};

/// Queries that take effect together or not at all. It stands wherever a [`Context`] can.
///
/// Dropping it without [`commit`](Self::commit) rolls it back. So does any error from the database, on
/// SQLite as on PostgreSQL, and a query that is dropped while it runs or passes its time limit: further
/// queries and the commit then fail.
///
/// ```
/// # use specus_store::{Context, Managed};
/// # #[derive(specus::Model, Managed)]
/// # struct City { #[managed(primary_key)] id: i64, name: String }
/// async fn found_both(db: &Context) -> specus_store::Result<()> {
///     let transaction = db.begin().await?;
///     for name in ["Roma", "Ostia"] {
///         City::query(&transaction).set(City::NAME, name).insert().await?;
///     }
///     transaction.commit().await
/// }
/// # fn main() {}
/// ```
#[derive(Debug)]
#[must_use = "a transaction is rolled back unless it is committed"]
pub struct Transaction {
    context: Context,
    /// Otherwise it has joined another.
    is_outermost: bool,
    is_committed: bool,
}

/// The connection of a transaction, which the queries inside it take in turn.
pub(super) struct Session {
    /// Empty once the transaction is over.
    open: Mutex<Option<Connection>>,
    /// Set where the connection is in use at the moment that the transaction is dropped.
    abandoned: AtomicBool,
}

impl Transaction {
    pub(super) fn new(context: Context, is_outermost: bool) -> Self {
        Self { context, is_outermost, is_committed: false }
    }

    /// Makes its writes last.
    pub async fn commit(mut self) -> Result<()> {
        if let Some(session) = &self.context.session {
            let mut slot = session.open.lock().await;
            match session.take(&mut slot)? {
                open if !self.is_outermost => *slot = Some(open),
                open => open.commit(self.context.statement_timeout()).await?,
            }
        }
        self.is_committed = true;
        Ok(())
    }
}

impl Deref for Transaction {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.context
    }
}

/// Queries hold clones of the context, and must not keep the transaction alive.
impl Drop for Transaction {
    fn drop(&mut self) {
        if let Some(session) = self.context.session.as_ref().filter(|_| !self.is_committed) {
            session.abandoned.store(true, Ordering::SeqCst);
            if let Ok(mut slot) = session.open.try_lock() {
                *slot = None;
            }
        }
    }
}

impl Session {
    pub(super) fn new(open: Connection) -> Self {
        Self { open: Mutex::new(Some(open)), abandoned: AtomicBool::new(false) }
    }

    fn take(&self, slot: &mut Option<Connection>) -> Result<Connection> {
        let open = slot.take().filter(|_| !self.abandoned.load(Ordering::SeqCst));
        open.ok_or_else(|| {
            Error::misuse("the transaction is over: it was committed, dropped, or ended by an error")
        })
    }

    /// The connection is put back only after a success, so an error or a cancellation rolls back.
    /// PostgreSQL would otherwise answer the commit of a failed transaction as if all were well.
    pub(super) async fn run(
        &self,
        statement: Statement,
        limit: Option<Duration>,
    ) -> Result<sqlx::Result<Rows>> {
        let mut slot = self.open.lock().await;
        let Outcome::InTime(open, rows) = self.take(&mut slot)?.run(statement, limit).await else {
            return Err(Error::timed_out(limit));
        };
        if rows.is_ok() && !self.abandoned.load(Ordering::SeqCst) {
            *slot = Some(open);
        }
        Ok(rows)
    }
}
