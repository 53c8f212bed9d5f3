//! Multipart bodies.
//!
//! The splitter is our own because a body's memory must stay constant: `multer` holds a preamble or a
//! part's head of any size, and takes all that its source has ready.

mod part;
mod read;
mod splitter;
mod spool;
mod write;

pub(crate) use part::Part;
pub(crate) use read::read;
pub(super) use splitter::split;
pub(crate) use spool::spool;
pub(super) use write::write;
