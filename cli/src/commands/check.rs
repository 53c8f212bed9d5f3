//! `specus check`: loads and lowers a document as `gen` does, so that both find the same faults.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueHint};

use super::arguments::{Shared, document_and_options};
use super::{conclude, contents};
use crate::pipeline::{self, Afterwards};
use crate::report::Report;

const EXAMPLES: &str = "\
Examples:
  specus check openapi.yaml
  specus check openapi.yaml --strict                       Fail on warnings too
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

    #[command(flatten)]
    shared: Shared,
}

pub(super) fn run(Arguments { spec, print, shared }: Arguments) -> ExitCode {
    let (input, options) = match document_and_options(spec, shared) {
        Ok(both) => both,
        Err(status) => return status,
    };
    let mut report = Report::new(options.strict);
    let outcome = pipeline::run(&input, &options, &mut report, Afterwards::Exit, |document, api, report| {
        if print {
            super::print((document.root.to_pretty() + "\n").as_bytes(), report)?;
        }
        Ok(Some(("Checked", format!("{}: {}", input.name(), contents(api)))))
    });
    conclude(&report, outcome)
}
