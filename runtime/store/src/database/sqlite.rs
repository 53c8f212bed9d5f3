//! SQLite.

use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use sqlx::error::DatabaseError;
use sqlx::pool::PoolConnection;
use sqlx::sqlite::{
    SqliteConnectOptions, SqliteError, SqliteJournalMode, SqlitePoolOptions, SqliteRow, SqliteSynchronous,
};
use sqlx::{Row, Sqlite, SqliteConnection, SqlitePool, TypeInfo, ValueRef};
use tokio::sync::OwnedMutexGuard;

use super::{Rows, Statement};
use crate::entity::Cell;

super::runner!(SqliteConnection);

/// How many of SQLite's instructions run between two looks at the [`Interrupt`].
const INSTRUCTIONS_PER_CHECK: i32 = 1000;

/// The right to write, which one connection has at a time.
type Turn = OwnedMutexGuard<()>;

/// A connection whose statements can be interrupted. It is never closed for that, since a database in
/// memory would go with it.
pub(super) struct Connection {
    source: Source,
    interrupt: Interrupt,
    _turn: Option<Turn>,
}

enum Source {
    Pool(PoolConnection<Sqlite>),
    Transaction(sqlx::Transaction<'static, Sqlite>),
}

/// Makes the statement that runs on one connection fail.
#[derive(Clone, Default)]
pub(super) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub(super) fn raise(&self) {
        self.0.store(true, Ordering::SeqCst);
    }
}

impl Connection {
    pub(super) async fn acquire(pool: &SqlitePool, turn: Option<Turn>) -> sqlx::Result<Self> {
        Self::new(Source::Pool(pool.acquire().await?), turn).await
    }

    pub(super) async fn begin(pool: &SqlitePool, turn: Turn) -> sqlx::Result<Self> {
        // One that started as a reader could be refused its first write, without waiting.
        Self::new(Source::Transaction(pool.begin_with("BEGIN IMMEDIATE").await?), Some(turn)).await
    }

    /// sqlx does not tell a pool's connections apart, so the handler is set each time that one is taken.
    async fn new(source: Source, turn: Option<Turn>) -> sqlx::Result<Self> {
        let mut connection = Self { source, interrupt: Interrupt::default(), _turn: turn };
        let Interrupt(raised) = connection.interrupt();
        let may_go_on = move || !raised.load(Ordering::SeqCst);
        connection.raw().lock_handle().await?.set_progress_handler(INSTRUCTIONS_PER_CHECK, may_go_on);
        Ok(connection)
    }

    pub(super) fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    pub(super) async fn run(&mut self, statement: Statement) -> sqlx::Result<Rows> {
        let rows = execute(self.raw(), statement).await;
        // The handler stays on the connection, and must not stop a rollback or the user's own SQL.
        self.interrupt.0.store(false, Ordering::SeqCst);
        rows
    }

    pub(super) async fn commit(self) -> sqlx::Result<()> {
        match self.source {
            Source::Pool(_) => Ok(()),
            Source::Transaction(transaction) => transaction.commit().await,
        }
    }

    fn raw(&mut self) -> &mut SqliteConnection {
        match &mut self.source {
            Source::Pool(connection) => connection,
            Source::Transaction(transaction) => transaction,
        }
    }
}

/// Opens a `sqlite:` URL or the path of a file, which is created if it is missing.
pub(super) async fn open(location: &str, patience: Duration) -> sqlx::Result<SqlitePool> {
    let in_memory = location.ends_with(":memory:") || location.contains("mode=memory");
    let options = match location.starts_with("sqlite:") || in_memory {
        true => SqliteConnectOptions::from_str(location)?,
        false => SqliteConnectOptions::new().filename(location),
    };
    let options = options.create_if_missing(true).foreign_keys(true).busy_timeout(patience);
    let pool = SqlitePoolOptions::new().test_before_acquire(false);
    if in_memory {
        // The data lives as long as its connection.
        return pool.max_connections(1).idle_timeout(None).max_lifetime(None).connect_with(options).await;
    }
    // Readers then never wait for the writer, and a write is on the disk before it is acknowledged.
    let options = match location.contains("mode=ro") {
        true => options,
        false => options.journal_mode(SqliteJournalMode::Wal).synchronous(SqliteSynchronous::Full),
    };
    let deadline = Instant::now() + patience;
    loop {
        match pool.clone().connect_with(options.clone()).await {
            // Of two that switch a new file's journal at once, one is refused without waiting.
            Err(sqlx::Error::Database(error)) if is_busy(&*error) && Instant::now() < deadline => {
                tokio::time::sleep(Duration::from_millis(10)).await;
            }
            opened => return opened,
        }
    }
}

/// The primary result code, if the error is SQLite's.
pub(super) fn code(error: &dyn DatabaseError) -> Option<u32> {
    Some(error.try_downcast_ref::<SqliteError>()?.code()?.parse::<u32>().ok()? & 0xff)
}

fn is_busy(error: &dyn DatabaseError) -> bool {
    code(error) == Some(5)
}

fn cell(row: &SqliteRow, index: usize) -> sqlx::Result<Cell> {
    let value = row.try_get_raw(index)?;
    // A value has a type of its own, whatever its column says.
    Ok(match value.type_info().name() {
        _ if value.is_null() => Cell::Null,
        "INTEGER" => Cell::Integer(row.try_get_unchecked(index)?),
        "REAL" => Cell::Float(row.try_get_unchecked(index)?),
        "BLOB" => Cell::Bytes(row.try_get_unchecked(index)?),
        _ => Cell::Text(row.try_get_unchecked(index)?),
    })
}
