//! The handle on a database that queries share.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use sqlx::{PgPool, SqlitePool};

use super::transaction::{Open, Session};
use super::{Access, Engine, Rows, Statement, Transaction, postgres, sqlite};
use crate::entity::Table;
use crate::{Error, Result};

const PATIENCE: Duration = Duration::from_secs(5);

/// A database, or a transaction on one. Clones share its connections.
///
/// [`connect`](Self::connect) opens one, and `Context::from(pool)` takes a sqlx pool that stays yours to use.
#[derive(Clone)]
pub struct Context {
    shared: Arc<Shared>,
    pub(super) session: Option<Arc<Session>>,
    patience: Duration,
}

struct Shared {
    pool: Pool,
    /// The tables that were found to fit.
    checked: Mutex<Vec<&'static Table>>,
}

enum Pool {
    /// SQLite has one writer, and its own way of waiting is to poll, which starves some. Ours queue.
    Sqlite(SqlitePool, Arc<tokio::sync::Mutex<()>>),
    Postgres(PgPool),
}

impl Context {
    /// Opens a database.
    ///
    /// | `location` | Opens |
    /// |---|---|
    /// | `app.db`, `sqlite:app.db` | That SQLite file, which is created if it is missing |
    /// | `:memory:` | A new SQLite database in memory, for tests. It has one connection |
    /// | `postgres://user:password@host/name` | PostgreSQL. TLS needs the feature `tls` |
    pub async fn connect(location: &str) -> Result<Self> {
        match location.split_once("://").map(|(scheme, _)| scheme) {
            Some("postgres" | "postgresql") => Ok(within(PATIENCE, postgres::open(location)).await??.into()),
            None if location.is_empty() => Err(Error::misuse("the location of the database is empty")),
            Some("sqlite") | None => Ok(sqlite::open(location, PATIENCE).await?.into()),
            // The rest may hold a password.
            Some(scheme) => Err(Error::misuse(format!(
                "`{scheme}://` is not supported; give the path of a SQLite file, or a `postgres://` URL"
            ))),
        }
    }

    /// Opens the database that the environment variable `DATABASE_URL` names, or else `default`.
    pub async fn from_env_or(default: &str) -> Result<Self> {
        match std::env::var("DATABASE_URL") {
            Ok(location) => Self::connect(&location).await,
            Err(std::env::VarError::NotPresent) => Self::connect(default).await,
            Err(_) => Err(Error::misuse("`DATABASE_URL` is not UTF-8")),
        }
    }

    /// Sets how long a query waits for a connection, or for its turn to write to SQLite, before the
    /// database counts as unavailable. The default is five seconds.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.patience = timeout;
        self
    }

    /// The pool, for SQL of your own, if the database is SQLite. It is outside any transaction.
    pub fn sqlite_pool(&self) -> Option<&SqlitePool> {
        if let Pool::Sqlite(pool, _) = &self.shared.pool { Some(pool) } else { None }
    }

    /// The pool, for SQL of your own, if the database is PostgreSQL. It is outside any transaction.
    pub fn postgres_pool(&self) -> Option<&PgPool> {
        if let Pool::Postgres(pool) = &self.shared.pool { Some(pool) } else { None }
    }

    /// Starts a transaction. Inside one it joins that, which then fails unless both are committed.
    pub async fn begin(&self) -> Result<Transaction> {
        if self.session.is_some() {
            return Ok(Transaction::new(self.clone(), false));
        }
        let open = within(self.patience, async {
            Ok::<_, sqlx::Error>(match &self.shared.pool {
                Pool::Postgres(pool) => Open::Postgres(pool.begin().await?),
                Pool::Sqlite(pool, writer) => {
                    let _turn = writer.clone().lock_owned().await;
                    // One that started as a reader could be refused its first write, without waiting.
                    Open::Sqlite { transaction: pool.begin_with("BEGIN IMMEDIATE").await?, _turn }
                }
            })
        });
        let session = Session::new(open.await??);
        Ok(Transaction::new(Self { session: Some(Arc::new(session)), ..self.clone() }, true))
    }

    pub(crate) fn engine(&self) -> Engine {
        match self.shared.pool {
            Pool::Sqlite(..) => Engine::Sqlite,
            Pool::Postgres(_) => Engine::Postgres,
        }
    }

    pub(crate) async fn run(&self, statement: Statement, access: Access) -> Result<Rows> {
        let table = if let Access::Write(table) = access { Some(table) } else { None };
        let rows = match (&self.session, &self.shared.pool) {
            (Some(session), _) => session.run(statement).await?,
            (None, Pool::Postgres(pool)) => {
                postgres::run(&mut *within(self.patience, pool.acquire()).await??, statement).await
            }
            (None, Pool::Sqlite(pool, writer)) => {
                let wait = async {
                    let turn = if table.is_some() { Some(writer.lock().await) } else { None };
                    (turn, pool.acquire().await)
                };
                let (_turn, connection) = within(self.patience, wait).await?;
                sqlite::run(&mut *connection?, statement).await
            }
        };
        rows.map_err(|error| Error::of_database(error, table))
    }

    pub(crate) fn mark_checked(&self, tables: &[&'static Table]) {
        self.shared.checked.lock().unwrap_or_else(PoisonError::into_inner).extend(tables);
    }

    pub(crate) fn has_checked(&self, table: &Table) -> bool {
        let checked = self.shared.checked.lock().unwrap_or_else(PoisonError::into_inner);
        checked.iter().any(|known| std::ptr::eq(*known, table))
    }

    fn new(pool: Pool) -> Self {
        Self {
            shared: Arc::new(Shared { pool, checked: Mutex::default() }),
            session: None,
            patience: PATIENCE,
        }
    }
}

async fn within<T>(patience: Duration, wait: impl Future<Output = T>) -> Result<T> {
    let outcome = tokio::time::timeout(patience, wait).await;
    outcome.map_err(|_| Error::unavailable(format!("no connection was ready within {patience:?}")))
}

impl From<SqlitePool> for Context {
    fn from(pool: SqlitePool) -> Self {
        Self::new(Pool::Sqlite(pool, Arc::default()))
    }
}

impl From<PgPool> for Context {
    fn from(pool: PgPool) -> Self {
        Self::new(Pool::Postgres(pool))
    }
}

/// Leaves out the URL, which may hold a password.
impl fmt::Debug for Context {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Context")
            .field("engine", &self.engine())
            .field("in_transaction", &self.session.is_some())
            .finish_non_exhaustive()
    }
}
