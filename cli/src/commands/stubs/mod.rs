//! `specus stubs`: adds to the user's code what a grown document asks of it.
//!
//! `sources` reads the files, each into an `outline`. `plan` compares those with the API, and spells new methods
//! by their `scope`. Text is only ever inserted, so all else stays byte for byte.

mod outline;
mod plan;
mod scope;
mod sources;
mod tokens;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};

use self::plan::{Plan, Planner};
use self::sources::Sources;
use super::arguments::{FormatTypes, Shared, document_and_options};
use super::{Summary, conclude, print};
use crate::emit::Stub;
use crate::options::check_type;
use crate::output::Output;
use crate::pipeline::{self, Afterwards};
use crate::report::{Failed, Place, Report};
use crate::settings::nearest_manifest;
use crate::text::counted;

const EXAMPLES: &str = "\
Examples:
  specus stubs                       In a crate, after its document has changed
  specus stubs --check               Write nothing, and say what is missing
  specus stubs api.yaml --for crate::shop::Shop

A new method answers 501. A method whose operation is gone is listed, and stays for you to remove.";

/// Add the methods and controllers that a crate's code lacks, and list those whose operation is gone
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The OpenAPI document, in JSON or YAML; - is standard input [default: the package's `document`]
    #[arg(value_hint = ValueHint::FilePath)]
    spec: Option<PathBuf>,

    /// The type that new controllers are implemented for [default: the one that implements the others]
    #[arg(long = "for", value_name = "RUST_PATH", value_parser = implementor)]
    implementor: Option<String>,

    /// Write nothing, and exit with 1 if anything is missing or gone
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    types: FormatTypes,
}

fn implementor(text: &str) -> Result<String, String> {
    check_type(text)?;
    let is_path = text.contains("::") && !text.contains('<');
    is_path
        .then(|| text.trim().to_owned())
        .ok_or_else(|| "expected a whole path, such as crate::App".to_owned())
}

pub(super) fn run(Arguments { spec, implementor, check, shared, types }: Arguments) -> ExitCode {
    let flags = shared.into_settings(types.formats);
    // What a flag leaves out is still in the document.
    let is_whole = flags.only.is_empty();
    let (input, options) = match document_and_options(spec, flags) {
        Ok(both) => both,
        Err(status) => return status,
    };
    let mut report = Report::new(options.strict);
    let outcome = pipeline::run(&input, &options, &mut report, Afterwards::Exit, |_, api, report| {
        let Some(manifest) = nearest_manifest() else {
            report
                .error_at(Place::Nowhere, "there is no Cargo.toml here or above")
                .help("run this in your crate's folder");
            return Err(Failed);
        };
        if !api.server {
            return Err(report
                .fail(Place::Nowhere, "the package has `server = false`, so there is nothing to implement"));
        }
        let folder = manifest.parent().unwrap_or(Path::new("")).join("src");
        let (sources, stubs) = (Sources::read(&folder, report)?, Stub::all(api));
        let mut plan = Planner::new(&sources, &stubs).plan(&folder, implementor.as_deref(), report)?;
        plan.gone.retain(|_| is_whole);
        if check { refuse(&plan, report) } else { carry_out(plan, report) }
    });
    conclude(&report, outcome)
}

fn refuse(plan: &Plan, report: &mut Report) -> Result<Option<Summary>, Failed> {
    for missing in &plan.missing {
        report.error_at(Place::Nowhere, format!("the code lacks {missing}")).help("run `specus stubs`");
    }
    for gone in &plan.gone {
        report
            .error_at(Place::Nowhere, gone.clone())
            .help("remove it, or rename it if the operation has a new name");
    }
    report.proceed().map(|()| Some(unchanged()))
}

fn carry_out(
    Plan { files, missing, methods, gone }: Plan,
    report: &mut Report,
) -> Result<Option<Summary>, Failed> {
    let changed = counted(files.len(), "file");
    Output::edited(files).changes(report)?.apply(report)?;
    let lines =
        missing.iter().map(|it| format!("added {it}\n")).chain(gone.iter().map(|it| format!("{it}\n")));
    print(String::from_iter(lines).as_bytes(), report)?;
    let (verb, rest) = if methods == 0 {
        unchanged()
    } else {
        ("Added", format!("{}, in {changed}", counted(methods, "method")))
    };
    let left = if gone.is_empty() { String::new() } else { format!("; {} to remove", gone.len()) };
    Ok(Some((verb, rest + &left)))
}

fn unchanged() -> Summary {
    ("Unchanged", "code: every operation has its method".to_owned())
}
