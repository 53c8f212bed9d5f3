//! The handle on a database that queries share.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use sqlx::{PgPool, SqlitePool};

use super::connection::{Connection, Outcome};
use super::transaction::Session;
use super::{Access, Engine, Rows, Statement, Transaction, postgres, sqlite};
use crate::entity::Table;
use crate::{Error, Result};

const PATIENCE: Duration = Duration::from_secs(5);

/// The time for a statement of a ready-made controller, unless the user has chosen.
const CONTROLLER_TIMEOUT: Duration = Duration::from_secs(30);

/// A database, or a transaction on one. Clones share its connections.
///
/// [`connect`](Self::connect) opens one, and `Context::from(pool)` takes a sqlx pool that stays yours to use.
///
/// ```
/// async fn open() -> specus_store::Result<specus_store::Context> {
///     let db = specus_store::Context::from_env_or("app.db").await?;
///     Ok(db.with_timeout(std::time::Duration::from_secs(2)))
/// }
/// ```
#[derive(Clone)]
pub struct Context {
    shared: Arc<Shared>,
    pub(super) session: Option<Arc<Session>>,
    patience: Duration,
    limit: Limit,
}

/// The time that a statement may take. A job's statement may rightly take hours, so only those that are
/// known to serve requests have a default.
#[derive(Clone, Copy)]
enum Limit {
    Unset,
    Set(Option<Duration>),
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

    /// Sets how long one statement may run, waiting for locks included. One that runs over is cancelled,
    /// and the database counts as unavailable. `None` lifts the limit.
    ///
    /// Until this is called, the statements of a [`ManagedObjectController`](crate::ManagedObjectController)
    /// or a [`QueryController`](crate::QueryController) have 30 seconds, and all others have no limit. The
    /// page `docs/reference/store.md` has the details.
    #[must_use]
    pub fn with_statement_timeout(mut self, timeout: impl Into<Option<Duration>>) -> Self {
        self.limit = Limit::Set(timeout.into());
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
        match self.joined(None).await? {
            Some(joined) => Ok(Transaction::new(joined, false)),
            None => self.begin_alone().await,
        }
    }

    /// Asks the database for nothing but an answer, as a [readiness check](specus::Router::ready_when) would.
    pub async fn ping(&self) -> Result<()> {
        self.run("SELECT 1 WHERE 1 = 0".to_owned().into(), Access::Read).await.map(drop)
    }

    pub(super) fn is_same_database(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
    }

    pub(super) async fn begin_alone(&self) -> Result<Transaction> {
        let open = within(self.patience, async {
            Ok::<_, sqlx::Error>(match &self.shared.pool {
                Pool::Postgres(pool) => Connection::Postgres(postgres::Connection::begin(pool).await?),
                Pool::Sqlite(pool, writer) => {
                    let turn = writer.clone().lock_owned().await;
                    Connection::Sqlite(sqlite::Connection::begin(pool, turn).await?)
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

    /// The context for a ready-made controller, whose statements any client can start.
    pub(crate) fn for_controller(&self) -> Self {
        match self.limit {
            Limit::Unset => self.clone().with_statement_timeout(CONTROLLER_TIMEOUT),
            Limit::Set(_) => self.clone(),
        }
    }

    pub(super) fn statement_timeout(&self) -> Option<Duration> {
        if let Limit::Set(limit) = self.limit { limit } else { None }
    }

    pub(crate) async fn run(&self, statement: Statement, access: Access) -> Result<Rows> {
        if statement.values.len() > self.engine().max_parameters() {
            return Err(Error::too_many_parameters(self.engine().max_parameters()));
        }
        let table = if let Access::Write(table) = access { Some(table) } else { None };
        let limit = self.statement_timeout();
        let joined = self.joined(Some(access)).await?;
        let rows = match &joined.as_ref().unwrap_or(self).session {
            Some(session) => session.run(statement, limit).await?,
            None => {
                let connection = within(self.patience, self.acquire(access)).await??;
                match connection.run(statement, limit).await {
                    Outcome::InTime(_, rows) => rows,
                    Outcome::Late(Some(rows)) => Ok(rows),
                    Outcome::Late(None) => return Err(Error::timed_out(limit)),
                }
            }
        };
        rows.map_err(|error| Error::of_database(error, table))
    }

    async fn acquire(&self, access: Access) -> sqlx::Result<Connection> {
        Ok(match &self.shared.pool {
            Pool::Postgres(pool) => Connection::Postgres(postgres::Connection::acquire(pool).await?),
            Pool::Sqlite(pool, writer) => {
                let turn = match access {
                    Access::Read => None,
                    Access::Write(_) => Some(writer.clone().lock_owned().await),
                };
                Connection::Sqlite(sqlite::Connection::acquire(pool, turn).await?)
            }
        })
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
            limit: Limit::Unset,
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
            .field("statement_timeout", &self.statement_timeout())
            .finish_non_exhaustive()
    }
}
