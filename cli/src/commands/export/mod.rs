//! `specus export`: builds an application, and asks it for its document.
//!
//! It reads no OpenAPI itself, since the document must come from the code that serves requests.

mod build;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

use build::{Application, Selection};
use clap::{Args, ValueEnum, ValueHint};

use super::{Summary, conclude, print};
use crate::output::Output;
use crate::report::{Failed, Place, Report};

/// Tells `specus::run` where to write, so that nothing else the application prints gets into the document.
const EXPORT_FILE: &str = "SPECUS_EXPORT_FILE";
const NEEDS_RUN: &str =
    "`main` has to reach `specus::run(router).await`; or write `router.openapi()` yourself";

const EXAMPLES: &str = "\
Examples:
  specus export                                  Print the document of the crate in this folder
  specus export shop --out exported.yaml
  specus export --bin server --out exported.json
  specus export --out exported.yaml --check      In CI: fail if the file is stale";

/// Build an application, and write the document of what it serves
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The folder of the crate, whose main calls specus::run
    #[arg(default_value = ".", value_hint = ValueHint::DirPath)]
    dir: PathBuf,

    /// Where the document goes [default: standard output]
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    out: Option<PathBuf>,

    /// [default: yaml if FILE ends in .yaml or .yml, else json]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write nothing, and exit with 1 if FILE is not up to date
    #[arg(long, requires = "out")]
    check: bool,

    /// How long the application may take to answer, once it is built
    #[arg(long, value_name = "SECONDS", default_value_t = 20, value_parser = clap::value_parser!(u64).range(1..))]
    timeout: u64,

    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Json,
    Yaml,
}

pub(super) fn run(arguments: Arguments) -> ExitCode {
    let mut report = Report::default();
    let outcome = export(&arguments, &mut report);
    conclude(&report, outcome)
}

fn export(arguments: &Arguments, report: &mut Report) -> Result<Option<Summary>, Failed> {
    let Arguments { dir, out, format, check, timeout, selection } = arguments;
    let extension = out.as_deref().and_then(Path::extension).unwrap_or_default().to_ascii_lowercase();
    let is_yaml = format.map_or(extension == "yaml" || extension == "yml", |format| format == Format::Yaml);

    let application = build::build(dir, selection, report)?;
    if let Some(out) = out.as_deref().filter(|out| application.has_source(out)) {
        let message = format!(
            "`{}` is built from `{}`, which the export would replace",
            application.name,
            out.display()
        );
        report
            .error_at(Place::Nowhere, message)
            .help("export to another file; `specus diff` compares the two");
        return Err(Failed);
    }
    let mut text = ask(&application, if is_yaml { "yaml" } else { "json" }, *timeout, report)?;
    if !text.ends_with('\n') {
        text.push('\n');
    }
    let Some(out) = out else { return print(text.as_bytes(), report).map(|()| None) };
    let output = Output::document(out, text);
    let changes = output.changes(report)?;
    if *check {
        changes.refuse("export the document again, without the check", report)?;
    } else {
        changes.apply(report)?;
    }
    let verb = if changes.writes.is_empty() { "Unchanged" } else { "Wrote" };
    Ok(Some((verb, format!("{}: the document of `{}`", out.display(), application.name))))
}

/// Runs the application's `openapi` command. One that serves instead is stopped after `seconds`.
fn ask(application: &Application, format: &str, seconds: u64, report: &mut Report) -> Result<String, Failed> {
    let Application { name, executable, folder } = application;
    let mut cannot = |error| report.fail(Place::Nowhere, format!("cannot run `{name}`: {error}"));
    let scratch = tempfile::tempdir().map_err(&mut cannot)?;
    let answer = scratch.path().join("document");
    let mut command = Command::new(executable);
    command.args(["openapi", "--format", format]).env(EXPORT_FILE, &answer).current_dir(folder);
    let mut child = command.stdin(Stdio::null()).stdout(std::io::stderr()).spawn().map_err(&mut cannot)?;

    let start = Instant::now();
    let ended = loop {
        let status = child.try_wait().map_err(&mut cannot)?;
        if status.is_some() || answer.exists() || start.elapsed() > Duration::from_secs(seconds) {
            break status;
        }
        std::thread::sleep(Duration::from_millis(10));
    };
    let _ = child.kill().and_then(|()| child.wait());
    std::fs::read_to_string(&answer).map_err(|_| {
        let message = match ended {
            None => format!("`{name}` gave no document within {seconds} s, and was stopped"),
            Some(status) if status.success() => format!("`{name}` ended without giving a document"),
            Some(status) => format!("`{name}` failed before it gave a document ({status})"),
        };
        report.error_at(Place::Nowhere, message).help(NEEDS_RUN);
        Failed
    })
}
