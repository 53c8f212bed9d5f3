//! `specus diff`: loads two documents, and prints what `diff` finds between them.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum, ValueHint};

use super::arguments::url_and_file;
use super::{conclude, print};
use crate::diff::{self, Effect};
use crate::load::{Input, load};
use crate::options::Options;
use crate::pipeline::on_large_stack;
use crate::report::{Place, Report};

const EXAMPLES: &str = "\
Examples:
  specus diff v1.yaml v2.yaml
  git show main:openapi.yaml | specus diff - openapi.yaml   Check a branch
  specus export | specus diff openapi.yaml - --fail-on any  Check that the code is the document

Exit status: 0 if nothing breaks, 1 if something does or the documents cannot be compared, 2 on a wrong call.";

/// Say what changed between two documents, and what of it breaks clients
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The document that clients were written against; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    old: PathBuf,

    /// The document that replaces it
    #[arg(value_hint = ValueHint::FilePath)]
    new: PathBuf,

    /// How to print the changes
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// The mildest change that gives exit status 1
    #[arg(long, value_enum, default_value_t, value_name = "EFFECT")]
    fail_on: Threshold,

    /// Read FILE where a document refers to URL; a folder stands for all URLs below; repeatable
    #[arg(long, value_name = "URL=FILE", value_parser = url_and_file)]
    map: Vec<(String, PathBuf)>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Threshold {
    #[default]
    Breaking,
    Unclassified,
    Any,
}

pub(super) fn run(Arguments { old, new, format, fail_on, map }: Arguments) -> ExitCode {
    let options = Options { maps: map, ..Options::default() };
    let mildest = match fail_on {
        Threshold::Breaking => Effect::Breaking,
        Threshold::Unclassified => Effect::Unclassified,
        Threshold::Any => Effect::Compatible,
    };
    let mut report = Report::default();
    let fails = on_large_stack(&mut report, |report| {
        // Both are read before either's failure ends the run, so that one run reports all faults.
        let [old, new] = [&old, &new].map(|path| load(&Input::from_argument(path), &options, report));
        let changes = diff::compare(&old?, &new?).ok_or_else(|| {
            let message = "the documents expand beyond the limit: their schemas combine in too many ways to be compared";
            report.fail(Place::Nowhere, message)
        })?;
        let text = match format {
            Format::Text => diff::as_text(&changes),
            Format::Json => diff::as_json(&changes),
        };
        print(text.as_bytes(), report)?;
        Ok(changes.iter().any(|change| change.effect <= mildest))
    });
    let failed = matches!(fails, Ok(true));
    let status = conclude(&report, fails.map(|_| None));
    if failed { ExitCode::FAILURE } else { status }
}
