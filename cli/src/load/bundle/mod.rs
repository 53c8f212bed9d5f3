//! Checks every reference, and makes one tree of a document's files.
//!
//! What the standard lets `$ref` stand for becomes a component, and anything else is copied into place.
//! `discover` finds the references, `resolve` and `files` find their targets, `placement` names the new
//! components, and `copy` builds the tree. All targets are known first, so that no name depends on their
//! order.

mod copy;
mod discover;
mod files;
mod placement;
mod resolve;

use std::path::PathBuf;

use files::Files;
use specus_common::Json;

use super::version::Standard;
use crate::report::{Failed, Origins, Report};

/// The bundle of the document `root`, which lies at `uri`. One that needs no change gets none.
pub(super) fn bundle(
    root: Json,
    uri: &str,
    standard: Standard,
    maps: &[(String, PathBuf)],
    origins: &mut Origins,
    report: &mut Report,
) -> Result<Json, Failed> {
    let mut files = Files::new(root, uri, standard, origins);
    let references = discover::discover(&mut files, maps, report);
    report.proceed()?;
    if references.values().all(|resolved| copy::stays(resolved, &files)) {
        return Ok(files.into_entry());
    }
    let (bundle, moves) = copy::bundle(&files, &references, report)?;
    origins.push(moves);
    Ok(bundle)
}
