//! `specus gen`: writes the code of a document, as one file or as a module folder.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};

use super::arguments::{FormatTypes, Shared, with_package};
use super::{conclude, contents, lock};
use crate::load::{Input, absolute};
use crate::output::Output;
use crate::pipeline::{self, Afterwards, Delivery};
use crate::recursion_limit;
use crate::report::{Failed, Place, Report};
use crate::settings::{Settings, nearest_manifest};
use crate::text::counted;

const EXAMPLES: &str = "\
Examples:
  specus gen openapi.yaml --out src/api.rs            One file
  specus gen openapi.yaml --out src/api               A module folder
  specus gen openapi.yaml --out src/api --check       In CI: fail if the folder is stale
  specus gen openapi.yaml --out src/api --no-server   Only the types
  specus gen openapi.yaml --out src/api --client      With a typed client
  specus gen big.json --out src/api.rs --only issues --overlay fixes.yaml";

/// Generate models, controller traits and dispatch from a document
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The OpenAPI document, in JSON or YAML; - is standard input [default: the package's `document`]
    #[arg(value_hint = ValueHint::FilePath)]
    spec: Option<PathBuf>,

    /// Where the code goes: one file if PATH ends in .rs, else a module folder [default: the package's `out`]
    #[arg(long, short, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    out: Option<PathBuf>,

    /// Add mock(), a router that answers from the document's examples and schemas
    #[arg(long)]
    mock: bool,

    /// Add Client, which calls the operations
    #[arg(long)]
    client: bool,

    /// Leave out the traits and the router, so that specus-core is enough, or specus-client with --client
    #[arg(long, conflicts_with = "mock")]
    no_server: bool,

    /// Write nothing, and exit with 1 if PATH is not up to date
    #[arg(long)]
    check: bool,

    /// Generate by the package's settings alone, and write specus.lock for a build.rs that calls specus-build
    #[arg(long, exclusive = true)]
    lock: bool,

    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    types: FormatTypes,
}

pub(super) fn run(
    Arguments { spec, out, mock, client, no_server, check, lock, shared, types }: Arguments,
) -> ExitCode {
    let flags = Settings {
        document: spec.as_deref().map(Input::from_argument),
        out,
        mock: mock.then_some(true).or(no_server.then_some(false)),
        client: client.then_some(true),
        server: no_server.then_some(false),
        ..shared.into_settings(types.formats)
    };
    // Flags can give other code than the settings do, of which the lock must say nothing.
    let is_locked =
        |manifest: &PathBuf| lock || flags.is_empty() && manifest.with_file_name(lock::NAME).exists();
    let locked = nearest_manifest().filter(is_locked);
    let stated = with_package(flags, |settings, report| {
        Ok((settings.input(report)?, destination(&settings, report)?, settings.into_options()))
    });
    let (input, out, options) = match stated {
        Ok(all) => all,
        Err(status) => return status,
    };
    let mut report = Report::new(options.strict);
    report.sources.contents = locked.as_ref().map(|_| Vec::new());
    let outcome = pipeline::run(&input, &options, &mut report, Afterwards::Exit, |_, api, report| {
        let (verb, files) = match pipeline::deliver(api, &out, check, report)? {
            Delivery { written: 0, removed: 0, .. } => ("Unchanged", String::new()),
            Delivery { written: 1, removed: 0, unchanged: 0 } => ("Wrote", String::new()),
            Delivery { written, removed, unchanged } => {
                let removed = if removed > 0 { format!(", {removed} removed") } else { String::new() };
                ("Wrote", format!(" ({written} of {}{removed})", counted(written + unchanged, "file")))
            }
        };
        locked.as_deref().map_or(Ok(()), |manifest| write_lock(manifest, check, report))?;
        report.notices.extend(recursion_limit::notice(api, &out).map(|notice| notice.text));
        let features = match api.features().as_slice() {
            [] => String::new(),
            features => format!("; needs the specus features {}", features.join(", ")),
        };
        Ok(Some((verb, format!("{}{files}: {}{features}", out.display(), contents(api)))))
    });
    conclude(&report, outcome)
}

/// It comes after the code, so that a failure leaves it saying that the code is out of date.
fn write_lock(manifest: &Path, check: bool, report: &mut Report) -> Result<(), Failed> {
    let root = absolute(manifest).parent().map(Path::to_owned).unwrap_or_default();
    let text =
        lock::text(&std::fs::read(manifest).unwrap_or_default(), &lock::inputs(&report.sources, &root));
    let output = Output::document(&manifest.with_file_name(lock::NAME), text);
    let changes = output.changes(report)?;
    if check {
        changes.refuse("generate the code again, without the check", report)
    } else {
        changes.apply(report)
    }
}

fn destination(settings: &Settings, report: &mut Report) -> Result<PathBuf, Failed> {
    settings.out.clone().ok_or_else(|| {
        report
            .error_at(Place::Nowhere, "nothing says where the code goes")
            .help("add `--out src/api.rs`, or put `out` under `[package.metadata.specus]`");
        Failed
    })
}
