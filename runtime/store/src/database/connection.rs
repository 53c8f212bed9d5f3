//! Runs a statement on a connection, and cancels it if it runs over or nobody waits for it.
//!
//! Dropping one of sqlx's futures does not tell the database: the statement runs on, and the pool waits
//! for its end before it lends the connection again. So the future here owns the connection, and is
//! handed to a task that stops the statement and sees it out.

use std::pin::Pin;
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::task::JoinHandle;

use super::{Rows, Statement, postgres, sqlite};
use crate::{Error, Result};

/// How long a database may take to confirm that a statement has ended.
const CONFIRMATION: Duration = Duration::from_secs(5);

/// How long a statement that nobody waits for may still run on PostgreSQL. Most end sooner by
/// themselves, and cancelling costs a new connection.
const GRACE: Duration = Duration::from_millis(100);

/// A connection from the pool. Dropping it gives it back, and rolls back its transaction if it has one.
pub(super) enum Connection {
    Sqlite(sqlite::Connection),
    Postgres(postgres::Connection),
}

/// How a statement ended.
pub(super) enum Outcome {
    InTime(Connection, sqlx::Result<Rows>),
    /// It ran over, and its connection was given up. There are rows if it succeeded all the same.
    Late(Option<Rows>),
}

type Work = Pin<Box<dyn Future<Output = (Connection, sqlx::Result<Rows>)> + Send>>;

/// A statement that has not ended, which is cancelled if this is dropped.
struct Running {
    work: Option<Work>,
    canceller: Option<Canceller>,
}

enum Canceller {
    Sqlite(sqlite::Interrupt),
    Postgres(postgres::Canceller),
}

impl Connection {
    pub(super) async fn run(mut self, statement: Statement, limit: Option<Duration>) -> Outcome {
        let canceller = match &self {
            Self::Sqlite(connection) => Canceller::Sqlite(connection.interrupt()),
            Self::Postgres(connection) => Canceller::Postgres(connection.canceller(&statement)),
        };
        let work = Box::pin(async move {
            let rows = match &mut self {
                Self::Sqlite(connection) => connection.run(statement).await,
                Self::Postgres(connection) => connection.run(statement).await,
            };
            (self, rows)
        });
        let mut running = Running { work: None, canceller: Some(canceller) };
        let work = running.work.insert(work);
        let ended = match limit {
            Some(limit) => tokio::time::timeout(limit, work).await.ok(),
            None => Some(work.await),
        };
        if let Some((connection, rows)) = ended {
            running.work = None;
            return Outcome::InTime(connection, rows);
        }
        // A write may have been committed just before it was cancelled, which its caller should know.
        let Some(task) = running.cancel(Duration::ZERO) else { return Outcome::Late(None) };
        Outcome::Late(tokio::time::timeout(CONFIRMATION, task).await.ok().and_then(Result::ok).flatten())
    }

    pub(super) async fn commit(self, limit: Option<Duration>) -> Result<()> {
        if let Self::Sqlite(connection) = self {
            return Ok(connection.commit().await?);
        }
        // Deferred constraints and triggers can make PostgreSQL's commit wait as any statement can.
        match self.run("COMMIT".to_owned().into(), limit).await {
            Outcome::InTime(_, Err(error)) => return Err(error.into()),
            Outcome::Late(None) => return Err(Error::timed_out(limit)),
            Outcome::InTime(Self::Postgres(mut connection), Ok(_)) => connection.end_transaction(),
            Outcome::InTime(..) | Outcome::Late(_) => {}
        }
        Ok(())
    }
}

impl Running {
    fn cancel(&mut self, grace: Duration) -> Option<JoinHandle<Option<Rows>>> {
        let (work, canceller) = (self.work.take()?, self.canceller.take()?);
        let runtime = Handle::try_current().ok()?;
        Some(match canceller {
            Canceller::Sqlite(interrupt) => {
                // Here and not in the task, which a runtime that is shutting down would never start.
                interrupt.raise();
                runtime.spawn(async { work.await.1.ok() })
            }
            Canceller::Postgres(canceller) => runtime.spawn(async move {
                let ended = tokio::time::timeout(CONFIRMATION, canceller.cancel(work, grace)).await;
                if ended.is_err() {
                    tracing::warn!("a statement could not be cancelled, so its connection is closed");
                }
                ended.ok()?.1.ok()
            }),
        })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.cancel(GRACE);
    }
}
