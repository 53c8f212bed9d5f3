//! Multipart bodies.
//!
//! The splitter is our own because a body's memory must stay constant: `multer` holds a preamble or a
//! part's head of any size, and takes all that its source has ready.

mod part;
mod read;
mod splitter;
mod write;

pub(crate) use read::read;
pub(super) use splitter::split;
pub(super) use write::write;
#[cfg(feature = "uploads-on-disk")]
pub(crate) use {
    part::{Content, Part},
    splitter::{Piece, Splitter},
};
