//! PostgreSQL.

mod cancel;
mod cell;

use std::cell::Cell;
use std::time::Duration;

use sqlx::pool::PoolConnection;
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{Connection as _, Executor, PgConnection, PgPool, Postgres, Row};

pub(super) use cancel::Canceller;
use cell::cell;

use super::{Rows, Statement};

super::runner!(PgConnection);

/// How long a rollback may take before its connection is closed instead.
const ROLLBACK_LIMIT: Duration = Duration::from_secs(5);

tokio::task_local! {
    /// Where the pool's test of a connection leaves its backend for the task that is acquiring it.
    static TESTED_BACKEND: Cell<Option<i32>>;
}

pub(super) async fn open(url: &str) -> sqlx::Result<PgPool> {
    let options: PgConnectOptions = url.parse()?;
    // A pool would try again and again, and in the end report a timeout instead of the cause.
    PgConnection::connect_with(&options).await?.close().await?;
    // Asking for the backend tests a connection as well as sqlx's ping does, and saves a round trip.
    let pool = PgPoolOptions::new().test_before_acquire(false).before_acquire(|connection, _| {
        Box::pin(async move {
            let backend = backend(connection).await?;
            let _ = TESTED_BACKEND.try_with(|tested| tested.set(Some(backend)));
            Ok(true)
        })
    });
    Ok(pool.connect_lazy_with(options))
}

/// The id of the server's process for this connection.
async fn backend(connection: &mut PgConnection) -> sqlx::Result<i32> {
    connection.fetch_one("SELECT pg_backend_pid()").await?.try_get(0)
}

/// A connection whose statements can be cancelled.
///
/// It does without sqlx's transactions, which offer no way to close a connection that does not answer.
pub(super) struct Connection {
    /// Empty only while it is dropped.
    lease: Option<Lease>,
    pool: PgPool,
    backend: i32,
}

/// A connection that goes back to the pool only if it is known to be fit for the next user.
struct Lease {
    raw: PoolConnection<Postgres>,
    is_busy: bool,
    in_transaction: bool,
}

impl Connection {
    pub(super) async fn acquire(pool: &PgPool) -> sqlx::Result<Self> {
        let acquire = async { (pool.acquire().await, TESTED_BACKEND.with(Cell::get)) };
        let (raw, tested) = TESTED_BACKEND.scope(Cell::new(None), acquire).await;
        let mut lease = Lease { raw: raw?, is_busy: true, in_transaction: false };
        let backend = match tested {
            Some(backend) => backend,
            None => backend(&mut lease.raw).await?,
        };
        lease.is_busy = false;
        Ok(Self { lease: Some(lease), pool: pool.clone(), backend })
    }

    pub(super) async fn begin(pool: &PgPool) -> sqlx::Result<Self> {
        let mut connection = Self::acquire(pool).await?;
        let lease = connection.lease()?;
        lease.in_transaction = true;
        lease.raw.execute("BEGIN").await?;
        Ok(connection)
    }

    /// Notes that the transaction was committed, so that it is not rolled back.
    pub(super) fn end_transaction(&mut self) {
        if let Some(lease) = &mut self.lease {
            lease.in_transaction = false;
        }
    }

    pub(super) fn canceller(&self, statement: &Statement) -> Canceller {
        Canceller::new(self.pool.clone(), self.backend, &statement.sql)
    }

    pub(super) async fn run(&mut self, statement: Statement) -> sqlx::Result<Rows> {
        let lease = self.lease()?;
        lease.is_busy = true;
        let rows = execute(&mut lease.raw, statement).await;
        lease.is_busy = false;
        rows
    }

    fn lease(&mut self) -> sqlx::Result<&mut Lease> {
        self.lease.as_mut().ok_or(sqlx::Error::PoolClosed)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        if let Some(lease) = self.lease.take_if(|lease| lease.in_transaction && !lease.is_busy)
            && let Ok(runtime) = tokio::runtime::Handle::try_current()
        {
            runtime.spawn(lease.roll_back());
        }
    }
}

impl Lease {
    async fn roll_back(mut self) {
        let outcome = tokio::time::timeout(ROLLBACK_LIMIT, self.raw.execute("ROLLBACK")).await;
        self.in_transaction = !matches!(outcome, Ok(Ok(_)));
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if self.is_busy || self.in_transaction {
            self.raw.close_on_drop();
        }
    }
}
