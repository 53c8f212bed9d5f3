//! `specus check`: loads and lowers a document as `gen` does, and applies every rule.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{Args, ValueEnum, ValueHint};

use super::arguments::{Shared, document_and_options, name_and_type};
use super::{close, closing_line, conclude, contents};
use crate::findings::{self, Format};
use crate::options::Options;
use crate::pipeline::{self, Afterwards};
use crate::report::{Report, Rule};

const EXAMPLES: &str = "\
Examples:
  specus check openapi.yaml
  specus check openapi.yaml --strict                       Fail on warnings too
  specus check openapi.yaml --format github                Annotate a pull request
  specus check openapi.yaml --overlay fixes.yaml --print   See what the generator sees";

/// Report a document's errors and warnings, and generate nothing
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The OpenAPI document, in JSON or YAML; - is standard input [default: the package's `document`]
    #[arg(value_hint = ValueHint::FilePath)]
    spec: Option<PathBuf>,

    /// Also print the document as the generator sees it: one OpenAPI 3 file in JSON
    #[arg(long)]
    print: bool,

    /// How to write what is found: text, or to standard output json, markdown, github or sarif. Also takes
    /// NAME=RUST_PATH, as `gen` does
    #[arg(long, value_parser = format_argument)]
    format: Vec<FormatArgument>,

    /// Show each fault, also where a rule finds many
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    shared: Shared,
}

/// `--format` means one thing to `gen` and another to a report, and `check` takes the flags of both.
#[derive(Clone)]
enum FormatArgument {
    Report(Format),
    Type((String, String)),
}

fn format_argument(text: &str) -> Result<FormatArgument, String> {
    if text.contains('=') {
        return name_and_type(text).map(FormatArgument::Type);
    }
    let unknown = |_| "expected text, json, markdown, github or sarif; or NAME=RUST_PATH".to_owned();
    Format::from_str(text, false).map(FormatArgument::Report).map_err(unknown)
}

pub(super) fn run(Arguments { spec, print, format: formats, all, shared }: Arguments) -> ExitCode {
    let (mut format, mut types) = (Format::Text, Vec::new());
    for argument in formats {
        match argument {
            FormatArgument::Report(chosen) => format = chosen,
            FormatArgument::Type(pair) => types.push(pair),
        }
    }
    if print && format != Format::Text {
        clap::Error::raw(ErrorKind::ArgumentConflict, "`--print` and `--format` both need standard output\n")
            .exit();
    }
    let (input, options) = match document_and_options(spec, shared.into_settings(types)) {
        Ok((input, options)) => (input, Options { only_checks: true, ..options }),
        Err(status) => return status,
    };
    let mut report = Report::new(options.strict);
    (report.policy.is_thorough, report.policy.shows_all) = (true, all);
    let outcome = pipeline::run(&input, &options, &mut report, Afterwards::Exit, |document, api, report| {
        if print {
            super::print((document.root.to_pretty() + "\n").as_bytes(), report)?;
        }
        Ok(Some(("Checked", format!("{}: {}", input.name(), contents(api)))))
    });
    let found = || findings::of(&report);
    let text = match format {
        Format::Text => return conclude(&report, outcome),
        Format::Json => findings::json(&found()),
        Format::Markdown => {
            let summary =
                closing_line(&report, outcome.clone()).map(|(verb, rest)| format!("{verb} {rest}."));
            findings::markdown(
                &format!("Check of `{}`", input.name()),
                &summary.unwrap_or_default(),
                &found(),
            )
        }
        Format::Github => findings::github(&found()),
        Format::Sarif => {
            findings::sarif("specus check", &found(), |name| Rule::named(name).map(|rule| rule.finds))
        }
    };
    let mut printing = Report::default();
    match super::print(text.as_bytes(), &mut printing) {
        Ok(()) => close(&report, outcome),
        Err(failed) => conclude(&printing, Err(failed)),
    }
}
