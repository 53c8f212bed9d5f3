//! Tells what a database's error means.

use specus::{Fault, Rejection, StatusCode};
use sqlx::error::{DatabaseError, ErrorKind as Violation};
use sqlx::postgres::PgDatabaseError;

use crate::entity::{Column, Table};
use crate::{Error, ErrorKind};

/// An error of a user's own sqlx query is answered as one of ours would be.
impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::of_database(error, None)
    }
}

impl Error {
    pub(super) fn of_database(error: sqlx::Error, table: Option<&Table>) -> Self {
        use sqlx::Error::{Database, Io, PoolClosed, PoolTimedOut, Tls, WorkerCrashed};
        let refused = match &error {
            Io(_) | Tls(_) | PoolTimedOut | PoolClosed | WorkerCrashed => return Self::unavailable(error),
            Database(cause) if is_passing(&**cause) => return Self::unavailable(error),
            Database(cause) => refusal(&**cause, table),
            _ => None,
        };
        match refused {
            Some((kind, message, rejection)) => {
                Self::new(kind, message).caused_by(error).answered_by(rejection)
            }
            None => Self::new(ErrorKind::Other, "the database reported an error").caused_by(error),
        }
    }
}

/// Whether the same statement may succeed later.
fn is_passing(error: &dyn DatabaseError) -> bool {
    match error.try_downcast_ref::<PgDatabaseError>() {
        // A lost connection, a lack of resources, a shutdown or a timeout, a deadlock, a lock that is held.
        Some(error) => ["08", "53", "57", "40", "55P03"].iter().any(|class| error.code().starts_with(class)),
        // Busy, locked, an I/O error, a full disk, a file that does not open.
        None => super::sqlite::code(error).is_some_and(|code| [5, 6, 10, 13, 14].contains(&code)),
    }
}

fn refusal(error: &dyn DatabaseError, table: Option<&Table>) -> Option<(ErrorKind, &'static str, Rejection)> {
    let code = error.try_downcast_ref::<PgDatabaseError>().map_or("", PgDatabaseError::code);
    let (kind, message, reason) = match error.kind() {
        Violation::UniqueViolation | Violation::ExclusionViolation => {
            (ErrorKind::Conflict, "another object has a value that must be unique", "is taken")
        }
        Violation::NotNullViolation => (ErrorKind::Invalid, "a value is missing", "must not be null"),
        Violation::ForeignKeyViolation => (ErrorKind::ForeignKey, DANGLING, ""),
        // `ON DELETE RESTRICT` has codes of its own.
        _ if code == "23001" || error.message() == "FOREIGN KEY constraint failed" => {
            (ErrorKind::ForeignKey, DANGLING, "")
        }
        Violation::CheckViolation => (ErrorKind::Invalid, UNFIT, ""),
        // Too long or too large for its column, or for an index.
        _ if table.is_some() && (code.starts_with("22") || code == "54000") => {
            (ErrorKind::Invalid, UNFIT, "")
        }
        _ => return None,
    };
    let status = if kind == ErrorKind::Conflict { StatusCode::CONFLICT } else { StatusCode::BAD_REQUEST };
    let columns = table.filter(|_| !reason.is_empty()).into_iter().flat_map(|table| named(error, table));
    let faults: Vec<Fault> =
        columns.filter(|it| it.wire_name().is_some()).map(|it| it.fault(reason)).collect();
    let rejection =
        if faults.is_empty() { Rejection::new(status, message) } else { Rejection::invalid(faults) };
    Some((kind, message, rejection.with_status(status)))
}

const DANGLING: &str = "an object would refer to one that does not exist";
const UNFIT: &str = "the database does not accept a value";

/// The columns that a violation is about.
fn named<'a>(error: &dyn DatabaseError, table: &'a Table) -> Vec<&'a Column> {
    let list = match error.try_downcast_ref::<PgDatabaseError>() {
        // Key (team, "user")=(…) already exists.
        Some(error) => {
            error.column().or_else(|| Some(error.detail()?.split_once(")=(")?.0.split_once('(')?.1))
        }
        // UNIQUE constraint failed: member.team, member.user
        None => error.message().split_once(": ").map(|(_, list)| list),
    };
    let prefix = format!("{}.", table.name);
    let names = list.into_iter().flat_map(|list| list.split(", "));
    let names = names.map(|name| name.strip_prefix(&prefix).unwrap_or(name).trim_matches('"'));
    names.filter_map(|name| table.columns.iter().find(|column| column.name == name)).collect()
}
