//! `specus check`: loads and lowers a document as `gen` does, and applies every rule.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueHint};

use super::arguments::Shared;
use super::{close, closing_line, conclude, contents};
use crate::findings::{self, Format};
use crate::load::Input;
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
    /// The OpenAPI document, in JSON or YAML; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    spec: PathBuf,

    /// Also print the document as the generator sees it: one OpenAPI 3 file in JSON
    #[arg(long)]
    print: bool,

    /// How to write what is found; all but text go to standard output
    #[arg(long, value_enum, default_value_t, conflicts_with = "print")]
    format: Format,

    /// Show each fault, also where a rule finds many
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    shared: Shared,
}

pub(super) fn run(Arguments { spec, print, format, all, shared }: Arguments) -> ExitCode {
    let (input, options) = (Input::from_argument(&spec), shared.into_options());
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
