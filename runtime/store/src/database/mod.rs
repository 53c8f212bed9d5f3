//! Connections and transactions, and where the two databases differ.

mod connection;
mod context;
mod failure;
mod postgres;
mod request;
mod sqlite;
mod transaction;

pub use context::Context;
pub use transaction::Transaction;

use crate::entity::{Cell, Kind, Table};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Engine {
    Sqlite,
    Postgres,
}

impl Engine {
    /// The most values that can be bound to one statement.
    pub(crate) fn max_parameters(self) -> usize {
        match self {
            Self::Sqlite => 32_766,
            Self::Postgres => 65_535,
        }
    }

    /// The type that a column of this kind is created with.
    pub(crate) fn type_name(self, kind: Kind) -> &'static str {
        match (self, kind) {
            (_, Kind::Boolean) => "boolean",
            (_, Kind::SmallInteger) | (Self::Sqlite, Kind::Integer) => "integer",
            (Self::Sqlite, Kind::Float) => "real",
            (Self::Sqlite, Kind::Bytes) => "blob",
            (Self::Sqlite, _) | (_, Kind::Text) => "text",
            (Self::Postgres, Kind::Integer) => "bigint",
            (Self::Postgres, Kind::Float) => "double precision",
            (Self::Postgres, Kind::Bytes) => "bytea",
            (Self::Postgres, Kind::Date) => "date",
            (Self::Postgres, Kind::Timestamp) => "timestamptz",
            (Self::Postgres, Kind::Uuid) => "uuid",
            (Self::Postgres, Kind::Json) => "jsonb",
        }
    }
}

/// SQL, and the values of its placeholders.
pub(crate) struct Statement {
    pub(crate) sql: String,
    pub(crate) values: Vec<sea_query::Value>,
}

impl From<String> for Statement {
    fn from(sql: String) -> Self {
        Self { sql, values: Vec::new() }
    }
}

/// What a statement does.
#[derive(Clone, Copy)]
pub(crate) enum Access {
    Read,
    /// The table names the fields in a violation.
    Write(&'static Table),
}

/// What a statement gave.
#[derive(Default)]
pub(crate) struct Rows {
    pub(crate) rows: Vec<Vec<Cell>>,
    pub(crate) affected: u64,
}

/// A connection keeps its last hundred statements prepared, which for long ones takes much memory.
const LONGEST_CACHED_SQL: usize = 32 << 10;

/// Defines `execute` for one database. sqlx's bounds for doing so generically are longer than this.
macro_rules! runner {
    ($connection:ty) => {
        async fn execute(
            connection: &mut $connection,
            statement: super::Statement,
        ) -> sqlx::Result<super::Rows> {
            use sea_query::Value;
            use sqlx::{Either, Executor, Row};

            let is_cached = statement.sql.len() <= super::LONGEST_CACHED_SQL;
            let mut query = sqlx::query(sqlx::AssertSqlSafe(statement.sql)).persistent(is_cached);
            for value in statement.values {
                query = match value {
                    Value::Bool(value) => query.bind(value),
                    Value::BigInt(value) => query.bind(value),
                    Value::BigUnsigned(value) => query.bind(value.map(u64::cast_signed)),
                    Value::Double(value) => query.bind(value),
                    Value::String(value) => query.bind(value),
                    Value::Bytes(value) => query.bind(value),
                    _ => return Err(sqlx::Error::Encode("no column has a value of this type".into())),
                };
            }
            // A write is only committed once the stream has ended.
            let (mut stream, mut all) = (connection.fetch_many(query), super::Rows::default());
            while let Some(step) = std::future::poll_fn(|context| stream.as_mut().poll_next(context)).await {
                match step? {
                    Either::Left(done) => all.affected += done.rows_affected(),
                    Either::Right(row) => {
                        all.rows
                            .push((0..row.len()).map(|index| cell(&row, index)).collect::<Result<_, _>>()?);
                    }
                }
            }
            Ok(all)
        }
    };
}
use runner;
