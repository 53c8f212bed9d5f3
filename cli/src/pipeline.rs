//! The stages of a run, from a document to files. The command and a build script both go through here.

use std::path::Path;

use crate::api::Api;
use crate::load::{Bundle, Document, Input};
use crate::lower::lower;
use crate::options::{Options, check_derive, check_optional, check_type};
use crate::output::Output;
use crate::report::{Failed, Place, Report, Rule};
use crate::{emit, lint};

/// Stages recurse along chains of references, which a document can make far longer than its nesting.
/// Only the pages that are touched cost memory.
const STACK_BYTES: usize = 256 << 20;

/// Whether the process outlives the run.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Afterwards {
    Continue,
    /// It does, and somebody is waiting. Another thread frees what the run has made.
    Hurry,
    /// Freeing a large tree node by node takes a tenth of a run, and exiting does it at once.
    Exit,
}

/// Loads and lowers a document, and hands the result to `finish` unless something is wrong with it.
pub(crate) fn run<T: Send>(
    input: &Input,
    options: &Options,
    report: &mut Report,
    afterwards: Afterwards,
    finish: impl Fn(&Document, &Api, &mut Report) -> Result<T, Failed> + Sync,
) -> Result<T, Failed> {
    on_large_stack(report, |report| {
        check_options(options, report)?;
        report.policy.has_new_warnings = options.edition.has_new_warnings();
        report.policy.allowed.extend(options.allowed.iter().cloned());
        let bundle = Bundle::read(input, options, report)?;
        // A mock is to start at once, and mistakes that no stage trips over do not keep it from serving.
        let lints = !options.in_memory || options.strict;
        if lints {
            lint::check_written(&bundle, report);
        }
        let written = bundle.standard;
        let document = bundle.into_document(report)?;
        if lints {
            lint::check_meaning(&document, written, options.edition, report);
        }
        let document = document.keep_only(input, options, report)?;
        let api = lower(&document, options, report);
        report.trace_nodes(&document.root, &document.origins);
        let api = api?;
        let outcome = report.verdict().and_then(|()| finish(&document, &api, report));
        match afterwards {
            Afterwards::Continue => {}
            // If there is no thread to be had, they are freed here.
            Afterwards::Hurry => drop(std::thread::Builder::new().spawn(move || drop((api, document)))),
            Afterwards::Exit => _ = std::mem::ManuallyDrop::new((api, document)),
        }
        outcome
    })
}

/// How many files a run wrote, removed and left alone.
pub(crate) struct Delivery {
    pub written: usize,
    pub removed: usize,
    pub unchanged: usize,
}

/// Puts the code at `out`: one file if that ends in `.rs`, and otherwise a module folder. With `check`,
/// each file that would change is an error instead.
pub(crate) fn deliver(api: &Api, out: &Path, check: bool, report: &mut Report) -> Result<Delivery, Failed> {
    let output = if out.extension().is_some_and(|extension| extension == "rs") {
        emit::file(api).map(|text| Output::file(out, text))
    } else {
        emit::folder(api).map(|files| Output::folder(out, files))
    };
    let output = output.map_err(|error| report.fail(Place::Nowhere, error.to_string()))?;
    let changes = output.changes(report)?;
    if check {
        changes.refuse("generate the code again, without the check", report)?;
    } else {
        changes.apply(report)?;
    }
    Ok(Delivery {
        written: changes.writes.len(),
        removed: changes.removals.len(),
        unchanged: changes.unchanged,
    })
}

/// Runs `work` on a thread with a large stack, or with a smaller one where memory is capped.
pub(crate) fn on_large_stack<T: Send>(
    report: &mut Report,
    work: impl Fn(&mut Report) -> Result<T, Failed> + Sync,
) -> Result<T, Failed> {
    for size in [STACK_BYTES, STACK_BYTES / 8] {
        let joined = std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().name("specus".into()).stack_size(size);
            thread.spawn_scoped(scope, || work(report)).map(|thread| thread.join())
        });
        if let Ok(outcome) = joined {
            return outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    }
    work(report)
}

fn check_options(options: &Options, report: &mut Report) -> Result<(), Failed> {
    let types = options.types.iter().chain(&options.formats).map(|(_, path)| check_type(path));
    let derives = options.derives.iter().map(|path| check_derive(path));
    let without = options.without.iter().map(|name| check_optional(name));
    for fault in types.chain(derives).chain(without).filter_map(Result::err) {
        report.error_at(Place::Nowhere, fault);
    }
    for name in options.allowed.iter().filter(|name| Rule::allowable().all(|rule| rule != *name)) {
        let message = format!("`{name}` is no rule that can be allowed");
        report.error_at(Place::Nowhere, message).suggest(name, Rule::allowable());
    }
    if options.mock && options.no_server {
        report
            .error_at(Place::Nowhere, "the mock is a server, so there is none without one")
            .help("leave out `mock(true)` or `server(false)`");
    }
    report.proceed()
}
