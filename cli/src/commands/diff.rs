//! `specus diff`: loads two documents, and prints what `diff` finds between them.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Args, ValueEnum, ValueHint};
use indexmap::IndexSet;

use super::arguments::{url_and_file, with_package};
use super::{conclude, print};
use crate::diff::render::Changes;
use crate::diff::{self, Accepted, Change, Effect, Revision};
use crate::edition::Edition;
use crate::load::{Document, Input, load};
use crate::lower::lower;
use crate::options::{GroupBy, Options};
use crate::pipeline::on_large_stack;
use crate::report::{Archive, Failed, Place, Report};
use crate::settings::Settings;

const READING: &str = "Reading the documents";
const CODE: &str = "Generated code";

const EXAMPLES: &str = "\
Examples:
  specus diff v1.yaml v2.yaml
  specus diff main:openapi.yaml openapi.yaml                Check a branch
  specus diff v1.yaml v2.yaml --format accept > known.yaml  Accept today's breaks, for --accept known.yaml
  specus export | specus diff openapi.yaml - --fail-on any  Check that the code is the document

Exit status: 0 if nothing breaks, 1 if something does or the documents cannot be compared, 2 on a wrong call.";

/// Say what changed between two documents, and what of it breaks clients
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The document that clients were written against: a file, REVISION:FILE in git, or - for standard input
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

    /// A list of known changes, which then fail nothing; repeatable
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    accept: Vec<PathBuf>,

    /// Apply an Overlay document to both first; repeatable, and applied in order
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = READING)]
    overlay: Vec<PathBuf>,

    /// Then apply one to OLD alone; repeatable
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = READING)]
    old_overlay: Vec<PathBuf>,

    /// Then apply one to NEW alone; repeatable
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = READING)]
    new_overlay: Vec<PathBuf>,

    /// Read FILE where a document refers to URL; a folder stands for all URLs below; repeatable
    #[arg(long, value_name = "URL=FILE", value_parser = url_and_file, help_heading = READING)]
    map: Vec<(String, PathBuf)>,

    /// What to do about changes that break the code that `gen` writes
    #[arg(long, value_enum, default_value_t, value_name = "WHAT", help_heading = CODE)]
    code: Code,

    /// The edition of that code: 1, as first released, or 2 [default: 1]
    #[arg(long, value_name = "NUMBER", help_heading = CODE)]
    edition: Option<Edition>,

    /// How its operations are gathered into controllers [default: tag]
    #[arg(long, value_enum, value_name = "WAY", help_heading = CODE)]
    group_by: Option<GroupBy>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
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
    /// A file for --accept, which lists every change that is not compatible
    Accept,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Threshold {
    #[default]
    Breaking,
    Unclassified,
    Any,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Code {
    /// Do not look for them
    Ignore,
    /// List them apart from the others
    #[default]
    List,
    /// List them, and give exit status 1 if there is one
    Fail,
}

/// One of the two documents, before it is read.
struct Source {
    input: Input,
    revision: Option<Arc<Revision>>,
    options: Options,
}

pub(super) fn run(arguments: Arguments) -> ExitCode {
    let mut report = Report::default();
    let [old, new] = [&arguments.old, &arguments.new].map(|argument| locate(argument, &mut report));
    let (Ok(old), Ok(new)) = (old, new) else { return conclude(&report, Err(Failed)) };
    let sources = match with_settings([old, new], &arguments) {
        Ok(sources) => sources,
        Err(status) => return status,
    };
    let fails = on_large_stack(&mut report, |report| {
        let changes = compare(&sources, &arguments, report)?;
        let text = match arguments.format {
            Format::Text => changes.as_text(),
            Format::Json => changes.as_json(),
            Format::Markdown => changes.as_markdown(),
            Format::Github => changes.as_github(),
            Format::Sarif => changes.as_sarif(),
            Format::Accept => changes.as_accepted(),
        };
        print(text.as_bytes(), report)?;
        let mildest = match arguments.fail_on {
            Threshold::Breaking => Effect::Breaking,
            Threshold::Unclassified => Effect::Unclassified,
            Threshold::Any => Effect::Compatible,
        };
        let mut grave = changes.wire.iter().chain(changes.code.iter().filter(|_| changes.is_code_grave));
        Ok(grave.any(|change| change.accepted.is_none() && change.effect <= mildest))
    });
    let failed = matches!(fails, Ok(true));
    let status = conclude(&report, fails.map(|_| None));
    if failed { ExitCode::FAILURE } else { status }
}

fn locate(argument: &Path, report: &mut Report) -> Result<Source, Failed> {
    let (input, revision) = match Revision::of(argument).transpose() {
        Ok(Some((revision, path))) => (Input::File(path), Some(Arc::new(revision))),
        Ok(None) => (Input::from_argument(argument), None),
        Err(message) => return Err(report.fail(Place::Nowhere, message)),
    };
    Ok(Source { input, revision, options: Options::default() })
}

/// Gives each document the options that the flags and the package state.
fn with_settings(mut sources: [Source; 2], arguments: &Arguments) -> Result<[Source; 2], ExitCode> {
    for source in &mut sources {
        let flags = Settings {
            document: Some(source.input.clone()),
            edition: arguments.edition,
            group_by: arguments.group_by,
            overlays: arguments.overlay.clone(),
            maps: arguments.map.clone(),
            ..Settings::default()
        };
        source.options = with_package(flags, |settings, _| Ok(settings.into_options()))?;
    }
    // What the package says of NEW holds for an earlier version of it too. What it says of OLD alone does not
    // hold for NEW, which is then an export, and has been through the overlays.
    let [old, new] = &mut sources;
    if !new.options.overlays.is_empty() || !new.options.only.is_empty() {
        new.options.only.clear();
        old.options = new.options.clone();
    }
    for (source, own) in sources.iter_mut().zip([&arguments.old_overlay, &arguments.new_overlay]) {
        source.options.overlays.retain(|path| !source.revision.as_ref().is_some_and(|it| it.predates(path)));
        source.options.overlays.extend(own.iter().cloned());
    }
    Ok(sources)
}

fn compare(sources: &[Source; 2], arguments: &Arguments, report: &mut Report) -> Result<Changes, Failed> {
    // All files are read before any failure ends the run, so that one run reports all faults.
    let [old, new] = sources.each_ref().map(|source| {
        report.sources.archive = source.revision.clone().map(|revision| revision as Arc<dyn Archive>);
        load(&source.input, &source.options, report)
    });
    report.sources.archive = None;
    let accepted = Vec::from_iter(arguments.accept.iter().map(|path| Accepted::read(path, report)));
    let (old, new, accepted) = (old?, new?, accepted.into_iter().collect::<Result<Vec<_>, _>>()?);

    let mut wire = diff::compare(&old, &new).ok_or_else(|| {
        let message =
            "the documents expand beyond the limit: their schemas combine in too many ways to be compared";
        report.fail(Place::Nowhere, message)
    })?;
    let mut code = match arguments.code {
        Code::Ignore => Vec::new(),
        _ => match code_changes(&old, &new, &sources[1].options) {
            Ok(changes) => changes,
            Err(message) if arguments.code == Code::Fail => return Err(report.fail(Place::Nowhere, message)),
            Err(message) => {
                report.notices.push(message);
                Vec::new()
            }
        },
    };
    let mut all = Vec::from_iter(wire.iter_mut().chain(&mut code));
    accepted.iter().for_each(|file| file.apply(&mut all, report));

    let needs_lines = matches!(arguments.format, Format::Json | Format::Github | Format::Sarif);
    let pointers: IndexSet<&String> =
        all.iter().filter(|_| needs_lines).map(|change| &change.pointer).collect();
    let places = Vec::from_iter(pointers.iter().map(|pointer| new.origins.trace(pointer)));
    let located = pointers.into_iter().zip(report.locate(&Vec::from_iter(&places)));
    let locations = located.filter_map(|(pointer, location)| Some((pointer.clone(), location?))).collect();
    Ok(Changes { wire, code, is_code_grave: arguments.code == Code::Fail, locations })
}

fn code_changes(old: &Document, new: &Document, options: &Options) -> Result<Vec<Change>, String> {
    // Names can depend on the order of keys, which equality passes over.
    if old.root == new.root && old.root.to_string() == new.root.to_string() {
        return Ok(Vec::new());
    }
    let api = |name: &str, document| {
        // Its warnings are for `check` to show.
        let mut report = Report::default();
        let api = lower(document, options, &mut report).and_then(|api| report.proceed().map(|()| api));
        api.map_err(|Failed| format!("no code can be generated from {name}; `specus check` says why"))
    };
    let changes = api("OLD", old).and_then(|old| diff::code::compare(&old, &api("NEW", new)?));
    changes.map_err(|cause| format!("generated code is not compared: {cause}"))
}
