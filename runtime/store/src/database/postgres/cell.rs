//! Reads PostgreSQL's values.

use jiff::{SignedDuration, civil};
use sqlx::postgres::PgRow;
use sqlx::{Row, TypeInfo, ValueRef};

use crate::entity::{Cell, timestamp_cell};

/// What PostgreSQL counts days and microseconds from.
const EPOCH: civil::DateTime = civil::datetime(2000, 1, 1, 0, 0, 0, 0);

/// Dates, UUIDs and JSON are read from their binary forms, for which sqlx would need more crates.
pub(super) fn cell(row: &PgRow, index: usize) -> sqlx::Result<Cell> {
    let value = row.try_get_raw(index)?;
    let since_epoch =
        |elapsed| EPOCH.checked_add(elapsed).map_err(|error| sqlx::Error::Decode(error.to_string().into()));
    Ok(match value.type_info().name() {
        _ if value.is_null() => Cell::Null,
        "BOOL" => Cell::Boolean(row.try_get(index)?),
        "INT2" => Cell::Integer(row.try_get::<i16, _>(index)?.into()),
        "INT4" => Cell::Integer(row.try_get::<i32, _>(index)?.into()),
        "INT8" => Cell::Integer(row.try_get(index)?),
        "FLOAT8" => Cell::Float(row.try_get(index)?),
        "BYTEA" => Cell::Bytes(row.try_get(index)?),
        "DATE" => {
            let days = i64::from(row.try_get_unchecked::<i32, _>(index)?);
            Cell::Text(since_epoch(SignedDuration::from_hours(days * 24))?.date().to_string())
        }
        "TIMESTAMPTZ" => {
            timestamp_cell(since_epoch(SignedDuration::from_micros(row.try_get_unchecked(index)?))?)
        }
        "UUID" => Cell::Text(uuid::Uuid::from_bytes(row.try_get_unchecked(index)?).to_string()),
        // The text follows the number of the format's version.
        "JSONB" => {
            Cell::Text(row.try_get_unchecked::<&str, _>(index)?.get(1..).unwrap_or_default().to_owned())
        }
        _ => Cell::Text(row.try_get(index)?),
    })
}
