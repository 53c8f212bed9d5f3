//! Checks every reference, and makes one tree of a document's files.
//!
//! What the standard lets `$ref` stand for becomes a component, and anything else is copied into place.

mod copy;
mod discover;
mod files;
mod homes;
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
    let links = discover::discover(&mut files, maps, report);
    report.proceed()?;
    if links.values().all(|link| copy::stays(link, &files)) {
        return Ok(files.into_entry());
    }
    let (bundle, moves) = copy::bundle(&files, &links, report)?;
    origins.push(moves);
    Ok(bundle)
}
