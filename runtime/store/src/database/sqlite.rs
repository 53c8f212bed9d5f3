//! SQLite.

use std::str::FromStr;
use std::time::{Duration, Instant};

use sqlx::error::DatabaseError;
use sqlx::sqlite::{
    SqliteConnectOptions, SqliteError, SqliteJournalMode, SqlitePoolOptions, SqliteRow, SqliteSynchronous,
};
use sqlx::{Row, SqliteConnection, SqlitePool, TypeInfo, ValueRef};

use crate::entity::Cell;

super::runner!(SqliteConnection);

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
