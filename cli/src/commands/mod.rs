//! The `specus` command. This module is public for the binary's sake, and has no stable interface.
//!
//! Each subcommand reads its arguments, calls `pipeline` or `diff`, and prints the report. Only this module
//! may use clap or the terminal, since a build script compiles the generator without it.

mod arguments;
mod check;
mod diff;
mod export;
mod generate;
mod lock;
mod mock;
mod new;
mod stubs;

use std::io::Write;
use std::process::ExitCode;

use clap::builder::styling::{AnsiColor, Style, Styles};
use clap::{CommandFactory, Parser, Subcommand};

pub use self::mock::router_of as mock_of;
use crate::api::Api;
use crate::report::{Failed, Place, Report};
use crate::text::counted;

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::BrightRed.on_default().bold();
const LITERAL: Style = AnsiColor::Cyan.on_default();
const STYLES: Styles = Styles::styled().header(GOOD).usage(GOOD).literal(LITERAL.bold()).placeholder(LITERAL);

const EXAMPLES: &str = "\
Examples:
  specus mock openapi.yaml                  Serve a document, with nothing to build
  specus new shop --spec openapi.yaml       Start a server from a document
  specus gen openapi.yaml --out src/api.rs  Write the traits and models
  specus export --out exported.yaml         Get the document back from the code

Exit status: 0 on success, 1 on a fault in the input, 2 on a wrong call.";

/// Rust servers from OpenAPI documents, and the documents back from the servers
#[derive(Parser)]
#[command(name = "specus", version, styles = STYLES, after_help = EXAMPLES)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Mock(mock::Arguments),
    New(new::Arguments),
    Gen(generate::Arguments),
    Stubs(stubs::Arguments),
    Check(check::Arguments),
    Export(export::Arguments),
    Diff(diff::Arguments),
    /// Print a script of completions for a shell
    #[command(
        after_help = "Example:\n  specus completions bash > ~/.local/share/bash-completion/completions/specus"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    match Call::parse().command {
        Command::Mock(arguments) => mock::run(arguments),
        Command::New(arguments) => new::run(arguments),
        Command::Gen(arguments) => generate::run(arguments),
        Command::Stubs(arguments) => stubs::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Diff(arguments) => diff::run(arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Call::command(), "specus", &mut script);
            let mut report = Report::default();
            let printed = print(&script, &mut report);
            conclude(&report, printed.map(|()| None))
        }
    }
}

/// A closing line: its first word, and the rest.
type Summary = (&'static str, String);

/// Prints the diagnostics and the closing line to standard error, and gives the exit status.
fn conclude(report: &Report, outcome: Result<Option<Summary>, Failed>) -> ExitCode {
    // The stream takes the colours out again where the terminal or `NO_COLOR` says so.
    let _ = write!(anstream::stderr(), "{}", report.render(true));
    close(report, outcome)
}

/// As [`conclude`], where the diagnostics have been written in another way.
fn close(report: &Report, outcome: Result<Option<Summary>, Failed>) -> ExitCode {
    let (style, status) = if outcome.is_ok() { (GOOD, ExitCode::SUCCESS) } else { (BAD, ExitCode::FAILURE) };
    if let Some((verb, rest)) = closing_line(report, outcome) {
        let _ = writeln!(anstream::stderr(), "{style}{verb}{style:#} {rest}");
    }
    status
}

fn closing_line(report: &Report, outcome: Result<Option<Summary>, Failed>) -> Option<Summary> {
    let (errors, warnings) = report.counts();
    let warned = if warnings > 0 { format!(" ({})", counted(warnings, "warning")) } else { String::new() };
    let (verb, rest) =
        outcome.unwrap_or_else(|Failed| Some(("Failed", format!("with {}", counted(errors, "error")))))?;
    Some((verb, rest + &warned))
}

/// Writes to standard output. A reader that has had enough, as `head` does, is no fault.
fn print(bytes: &[u8], report: &mut Report) -> Result<(), Failed> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(report.fail(Place::Nowhere, format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// What an API holds, in words.
fn contents(api: &Api) -> String {
    let (operations, controllers) = (api.operation_count(), api.controller_count());
    let models = counted(api.model_count(), "model");
    let operations = counted(operations, "operation");
    if api.server {
        format!("{operations} in {}, {models}", counted(controllers, "controller"))
    } else {
        format!("the types of {operations}, {models}")
    }
}
