//! The options that `gen`, `check` and `new` share.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::edition::Edition;
use crate::options::{GroupBy, Options, check_derive, check_type};

const SHAPING: &str = "Shaping the code";

#[derive(Args)]
#[command(next_help_heading = "Reading the document")]
pub(super) struct Shared {
    /// Keep only this tag or operation (its id, or 'GET /pets') and the models it needs; repeatable
    #[arg(long, value_name = "TAG|OPERATION")]
    only: Vec<String>,

    /// Apply an Overlay document first; repeatable, and applied in order
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    overlay: Vec<PathBuf>,

    /// Read FILE where the document refers to URL; a folder stands for all URLs below; repeatable
    #[arg(long, value_name = "URL=FILE", value_parser = url_and_file)]
    map: Vec<(String, PathBuf)>,

    /// Make every warning an error
    #[arg(long)]
    strict: bool,

    /// The edition of the names, types and verdicts: 1, as first released, or 2 [default: 1]
    #[arg(long, value_name = "NUMBER", value_parser = edition, help_heading = SHAPING)]
    edition: Option<Edition>,

    /// How operations are gathered into controllers
    #[arg(long, value_enum, default_value_t, value_name = "WAY", help_heading = SHAPING)]
    group_by: GroupBy,

    /// Use a type of your own for the schema NAME; repeatable
    #[arg(long = "type", value_name = "NAME=RUST_PATH", value_parser = name_and_type, help_heading = SHAPING)]
    types: Vec<(String, String)>,

    /// Add a derive to every model; repeatable, or separated by commas
    #[arg(long, value_name = "RUST_PATH", value_delimiter = ',', value_parser = derive, help_heading = SHAPING)]
    derive: Vec<String>,
}

impl Shared {
    pub fn into_options(self) -> Options {
        let Self { only, overlay, map, strict, edition, group_by, types, derive } = self;
        Options {
            edition: edition.unwrap_or_default(),
            group_by,
            types,
            derives: derive,
            only,
            overlays: overlay,
            maps: map,
            strict,
            ..Options::default()
        }
    }
}

/// Split at the last `=`, since a URL's query may hold more.
pub(super) fn url_and_file(text: &str) -> Result<(String, PathBuf), String> {
    match text.rsplit_once('=') {
        Some((url, file)) if url.contains(':') && !file.is_empty() => Ok((url.to_owned(), file.into())),
        _ => Err("expected URL=FILE, such as https://example.com/common.yaml=vendor/common.yaml".to_owned()),
    }
}

fn name_and_type(text: &str) -> Result<(String, String), String> {
    match text.split_once('=') {
        Some((name, path)) if !name.is_empty() => {
            check_type(path).map(|()| (name.to_owned(), path.to_owned()))
        }
        _ => Err("expected NAME=RUST_PATH, such as Money=crate::money::Money".to_owned()),
    }
}

fn edition(text: &str) -> Result<Edition, String> {
    text.parse().map_err(|_| "expected a number, such as 2".to_owned()).and_then(Edition::from_number)
}

fn derive(text: &str) -> Result<String, String> {
    check_derive(text).map(|()| text.trim().to_owned())
}
