//! What `check` and `diff` find, written for programs and for pull requests.
//!
//! Each format is a function from a list of [`Finding`]s to text. None knows what was checked or compared.
//! A finding quotes a document, so each format sees to it that such text stays text.

mod github;
mod markdown;
mod sarif;

use specus_common::Json;

pub(crate) use self::github::github;
pub(crate) use self::markdown::{markdown, markdown_text};
pub(crate) use self::sarif::sarif;
pub(crate) use crate::report::Location;
use crate::report::Report;

/// How a command writes what it finds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// For a terminal
    #[default]
    Text,
    /// For programs
    Json,
    /// For a comment on a pull request, or a job's summary
    Markdown,
    /// Annotations, for a step of GitHub Actions to print
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

/// How grave a finding is, from the gravest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Level {
    Error,
    Warning,
    Note,
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// One fault or change.
#[derive(Debug, Clone)]
pub(crate) struct Finding {
    /// The name of its rule, such as `unknown-field`.
    pub rule: &'static str,
    pub level: Level,
    /// One line, in which code stands between backticks.
    pub message: String,
    pub location: Option<Location>,
    /// Further lines, such as a way out or a witness.
    pub details: Vec<String>,
    /// Why it is accepted, if it is. The reason may be empty.
    pub accepted: Option<String>,
}

impl Finding {
    /// The message and the details, a line each.
    fn lines(&self) -> impl Iterator<Item = String> {
        std::iter::once(&self.message).chain(&self.details).flat_map(|text| text.lines()).map(visible)
    }

    fn to_json(&self) -> Json {
        let at = self.location.as_ref();
        let number = |number: usize| Json::from(number as i64);
        let mut out = Json::object([
            ("rule", self.rule.into()),
            ("level", self.level.name().into()),
            ("message", self.message.as_str().into()),
            ("details", self.details.iter().map(String::as_str).collect()),
            ("file", at.map(|at| at.file.as_str().into()).unwrap_or_default()),
            ("line", at.map(|at| number(at.line)).unwrap_or_default()),
            ("column", at.map(|at| number(at.column)).unwrap_or_default()),
            ("pointer", at.and_then(|at| at.pointer.as_deref()).map(Json::from).unwrap_or_default()),
        ]);
        if let Some(reason) = &self.accepted {
            out.set("accepted", reason.as_str());
        }
        out
    }
}

/// The diagnostics of a report.
pub(crate) fn of(report: &Report) -> Vec<Finding> {
    let faults = report.faults();
    let locations = report.locate(&faults.iter().map(|fault| &fault.diagnostic.place).collect::<Vec<_>>());
    let findings = faults.into_iter().zip(locations).map(|(fault, location)| Finding {
        rule: fault.rule,
        level: if fault.is_error { Level::Error } else { Level::Warning },
        message: fault.diagnostic.message.clone(),
        location,
        details: fault.diagnostic.help.iter().map(|help| format!("help: {help}")).collect(),
        accepted: None,
    });
    findings.collect()
}

/// The counts of errors and warnings, and every finding.
pub(crate) fn json(findings: &[Finding]) -> String {
    let count =
        |level| findings.iter().filter(|it| it.level == level && it.accepted.is_none()).count() as i64;
    let members = [
        ("errors", count(Level::Error).into()),
        ("warnings", count(Level::Warning).into()),
        ("findings", findings.iter().map(Finding::to_json).collect()),
    ];
    Json::object(members).to_pretty() + "\n"
}

/// A line, with a space for each character that could steer a terminal or hide its neighbours.
fn visible(line: &str) -> String {
    line.replace(crate::text::is_hidden, " ")
}

/// A file's name as a repository has it: from the working directory where it lies within, with slashes.
fn relative(file: &str) -> String {
    let path = std::path::Path::new(file);
    let within = std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    let path = within.or(path.strip_prefix(".").ok()).unwrap_or(path);
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
