//! The options that `gen`, `check`, `mock` and `new` share.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueHint};

use super::conclude;
use crate::edition::Edition;
use crate::load::Input;
use crate::options::{GroupBy, OPTIONAL_TRAITS, Options, check_derive, check_type};
use crate::report::{Failed, Report};
use crate::settings::{Settings, nearest_manifest};

const SHAPING: &str = "Shaping the code";

#[derive(Args, Clone)]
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

    /// Do not report the faults that this rule finds; repeatable, or separated by commas
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    allow: Vec<String>,

    /// The edition of the names, types and verdicts: 1, as first released, or 2 [default: 1; 2 for `new` and `mock`]
    #[arg(long, value_name = "NUMBER", help_heading = SHAPING)]
    edition: Option<Edition>,

    /// How operations are gathered into controllers [default: tag]
    #[arg(long, value_enum, value_name = "WAY", help_heading = SHAPING)]
    group_by: Option<GroupBy>,

    /// Use a type of your own for the schema NAME; repeatable
    #[arg(long = "type", value_name = "NAME=RUST_PATH", value_parser = name_and_type, help_heading = SHAPING)]
    types: Vec<(String, String)>,

    /// Add a derive to every model; repeatable, or separated by commas
    #[arg(long, value_name = "RUST_PATH", value_delimiter = ',', value_parser = derive, help_heading = SHAPING)]
    derive: Vec<String>,

    /// Leave these off the models, which then compile sooner; repeatable, or separated by commas
    #[arg(long, value_name = "TRAIT", value_delimiter = ',', value_parser = OPTIONAL_TRAITS, help_heading = SHAPING)]
    without: Vec<String>,
}

/// Apart from the rest, since some commands have a `--format` for their output.
#[derive(Args)]
pub(super) struct FormatTypes {
    /// Use a type of your own wherever a schema has the format NAME; repeatable
    #[arg(long = "format", value_name = "NAME=RUST_PATH", value_parser = name_and_type, help_heading = SHAPING)]
    pub formats: Vec<(String, String)>,
}

impl Shared {
    /// What the flags say. A flag that is left out says nothing.
    pub fn into_settings(self, formats: Vec<(String, String)>) -> Settings {
        let Self { only, overlay, map, strict, allow, edition, group_by, types, derive, without } = self;
        Settings {
            edition,
            group_by,
            types,
            formats,
            derives: derive,
            without,
            only,
            overlays: overlay,
            maps: map,
            allowed: allow,
            strict: strict.then_some(true),
            ..Settings::default()
        }
    }
}

/// Completes what the flags say with the settings of the package around the working directory, and lets
/// `finish` take what it needs. An error has been printed.
pub(super) fn with_package<T>(
    flags: Settings,
    finish: impl FnOnce(Settings, &mut Report) -> Result<T, Failed>,
) -> Result<T, ExitCode> {
    let mut report = Report::default();
    let settings = flags.over_manifest(nearest_manifest().as_deref(), &mut report);
    settings.and_then(|settings| finish(settings, &mut report)).map_err(|failed| {
        conclude(&report, Err(failed));
        // As for any other wrong call.
        ExitCode::from(2)
    })
}

/// The document and the options of a command that takes one document.
pub(super) fn document_and_options(
    spec: Option<PathBuf>,
    flags: Settings,
) -> Result<(Input, Options), ExitCode> {
    let flags = Settings { document: spec.as_deref().map(Input::from_argument), ..flags };
    with_package(flags, |settings, report| Ok((settings.input(report)?, settings.into_options())))
}

/// Split at the last `=`, since a URL's query may hold more.
pub(super) fn url_and_file(text: &str) -> Result<(String, PathBuf), String> {
    match text.rsplit_once('=') {
        Some((url, file)) if url.contains(':') && !file.is_empty() => Ok((url.to_owned(), file.into())),
        _ => Err("expected URL=FILE, such as https://example.com/common.yaml=vendor/common.yaml".to_owned()),
    }
}

pub(super) fn name_and_type(text: &str) -> Result<(String, String), String> {
    match text.split_once('=') {
        Some((name, path)) if !name.is_empty() => {
            check_type(path).map(|()| (name.to_owned(), path.to_owned()))
        }
        _ => Err("expected NAME=RUST_PATH, such as Money=crate::money::Money".to_owned()),
    }
}

fn derive(text: &str) -> Result<String, String> {
    check_derive(text).map(|()| text.trim().to_owned())
}
