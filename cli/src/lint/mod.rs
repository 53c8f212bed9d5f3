//! Finds the mistakes in a document that no stage trips over, though they change what is served.
//!
//! `table` says which fields each object of the standard has, and `survey` lists a document's objects by it.
//! `written` holds each object to the version that it was written in, before Swagger 2.0 is converted.
//! `meaning` looks for what contradicts itself or points nowhere, in the document that is generated from.
//! Both see every file, since they work on the bundle. They only report, and change nothing.

mod meaning;
mod spelling;
mod survey;
mod table;
mod written;

pub(crate) use meaning::check_meaning;
pub(crate) use written::check_written;
