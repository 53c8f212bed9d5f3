//! Cancels a statement from another connection.
//!
//! sqlx keeps to itself the key that the protocol's own request to cancel needs, so this goes through
//! `pg_cancel_backend`, which every role may call on its own sessions.

use std::time::Duration;

use sqlx::{Connection, PgConnection, PgPool};
use tokio::time::timeout;

/// A signal is lost if it comes between two steps of a statement, so it is sent again this often.
const RETRY: Duration = Duration::from_millis(100);

/// The server shows only the start of a statement's text.
const COMPARED_BYTES: usize = 1000;

/// Behind a pooler such as PgBouncer the process may be serving another client by now. So it must be
/// busy with the same text, and not only just have started.
const CANCEL: &str = "SELECT pg_cancel_backend(pid) FROM pg_stat_activity
    WHERE pid = $1 AND (state = 'disabled' OR state = 'active'
        AND (strpos($2, query) = 1 OR strpos(query, $2) = 1) AND query_start < now() - interval '50 ms')";

/// What it takes to find one statement on the server.
pub(in crate::database) struct Canceller {
    pool: PgPool,
    backend: i32,
    sql: String,
}

impl Canceller {
    pub(super) fn new(pool: PgPool, backend: i32, sql: &str) -> Self {
        Self { pool, backend, sql: sql[..sql.floor_char_boundary(COMPARED_BYTES)].to_owned() }
    }

    /// Gives the statement `grace` to end, and then signals until it has.
    ///
    /// `work` holds the connection and rests while a signal is under way, so none can hit a later statement.
    pub(in crate::database) async fn cancel<W>(self, mut work: W, grace: Duration) -> W::Output
    where
        W: Future + Unpin,
    {
        let mut wait = grace;
        loop {
            if let Ok(ended) = timeout(wait, &mut work).await {
                return ended;
            }
            if let Err(error) = self.signal().await {
                tracing::debug!(%error, "cannot ask the database to cancel a statement");
            }
            wait = RETRY;
        }
    }

    /// The pool is the second choice, since all its connections may be stuck as this one is.
    async fn signal(&self) -> sqlx::Result<()> {
        let query = sqlx::query(CANCEL).bind(self.backend).bind(&self.sql).persistent(false);
        match PgConnection::connect_with(&self.pool.connect_options()).await {
            Ok(mut connection) => {
                query.execute(&mut connection).await?;
                connection.close().await
            }
            Err(error) => query.execute(&mut *self.pool.try_acquire().ok_or(error)?).await.map(drop),
        }
    }
}
