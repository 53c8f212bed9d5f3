//! SQLite.

use std::str::FromStr;
use std::time::Duration;

use sqlx::sqlite::{
    SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteRow, SqliteSynchronous,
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
    let durable = options.clone().journal_mode(SqliteJournalMode::Wal).synchronous(SqliteSynchronous::Full);
    pool.connect_with(if location.contains("mode=ro") { options } else { durable }).await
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
