//! `specus new`: starts a crate whose build script keeps the generated code up to date.
//!
//! `package` writes the manifest and that script, `origin` says where the Specus crates are, and `document`
//! where the document is. The sources come from `emit`.

mod document;
mod origin;
mod package;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueHint};
use origin::Origin;

use super::arguments::{FormatTypes, Shared};
use super::{conclude, contents, lock};
use crate::api::Api;
use crate::edition::Edition;
use crate::load::{Document, Input};
use crate::options::Options;
use crate::pipeline::{self, Afterwards};
use crate::report::{Failed, Place, Report};
use crate::{emit, output};

const EXAMPLES: &str = "\
Examples:
  specus new shop --spec openapi.yaml && cd shop && cargo run
  specus new demo --spec openapi.yaml --mock                 Answer from the examples
  specus new shop-types --spec openapi.yaml --no-server      A library of the types alone
  specus new shop-client --spec openapi.yaml --client --no-server
                                                             A library that calls the API
  specus new shop --spec openapi.yaml --runtime ../specus    Use the crates of a checkout

A document of one file is copied into the crate. One of several files, or with overlays, stays
where it is, and Cargo.toml names it there. No file is ever overwritten.

The generated code is meant to be checked in. After a change to the document, `cargo build` runs
this command to generate it again. With --build-script, nobody needs the command.";

/// Start a crate that serves a document; its operations answer 501 until they are filled in
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The folder of the crate, which also names it
    #[arg(value_hint = ValueHint::DirPath)]
    dir: PathBuf,

    /// The OpenAPI document, in JSON or YAML; - is standard input
    #[arg(long, value_hint = ValueHint::FilePath)]
    spec: PathBuf,

    /// Serve the mock, which answers from the document's examples and schemas
    #[arg(long)]
    mock: bool,

    /// Make a library with Client, which calls the operations, and is ready to publish
    #[arg(long)]
    client: bool,

    /// Leave out the server, so that there is only a library: of the client, or else of the types alone
    #[arg(long, conflicts_with = "mock")]
    no_server: bool,

    /// Have build.rs compile the generator and keep the code out of src, which makes a first build slower
    #[arg(long)]
    build_script: bool,

    /// Where the Specus crates are [default: where this command was installed from]
    #[arg(long, value_name = "PATH|GIT_URL", value_parser = Origin::from_argument)]
    runtime: Option<Origin>,

    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    types: FormatTypes,
}

pub(super) fn run(
    Arguments { dir, spec, mock, client, no_server, build_script, runtime, shared, types }: Arguments,
) -> ExitCode {
    let mut flags = shared.into_settings(types.formats);
    flags.edition.get_or_insert(Edition::LATEST);
    let (input, options) =
        (Input::from_argument(&spec), Options { mock, client, no_server, ..flags.into_options() });
    let mut report = Report::new(options.strict);
    report.sources.contents = Some(Vec::new());
    let outcome = pipeline::run(&input, &options, &mut report, Afterwards::Exit, |document, api, report| {
        let origin = runtime.clone().unwrap_or_else(|| Origin::of_this_command(report));
        let new = NewCrate { dir: &dir, input: &input, options: &options, origin, build_script };
        output::create(&new.files(document, api, report)?, report)?;
        let next =
            if no_server { "build it there with `cargo build`" } else { "start it there with `cargo run`" };
        Ok(Some(("Created", format!("{}: {}; {next}", dir.display(), contents(api)))))
    });
    conclude(&report, outcome)
}

struct NewCrate<'a> {
    dir: &'a Path,
    input: &'a Input,
    options: &'a Options,
    origin: Origin,
    build_script: bool,
}

impl NewCrate<'_> {
    fn files(
        &self,
        document: &Document,
        api: &Api,
        report: &mut Report,
    ) -> Result<Vec<(PathBuf, String)>, Failed> {
        let root = real(self.dir);
        let module = (!self.build_script).then(|| emit::generated_module(api));
        let sources = emit::application(api, &package::name(&root, api), module.as_deref());
        let sources = sources.map_err(|error| report.fail(Place::Nowhere, error.to_string()))?;
        let placed = document::place(&root, self.input, self.options, document, &report.sources);

        let manifest = package::manifest(&root, document, api, &self.origin, &placed, module.as_deref());
        let locked = placed.inputs.filter(|_| !self.build_script);
        let mut files = Vec::from_iter(
            locked.map(|it| (self.dir.join(lock::NAME), lock::text(manifest.as_bytes(), &it))),
        );
        files.push((self.dir.join("Cargo.toml"), manifest));
        files.push((self.dir.join("build.rs"), package::build_script(self.build_script)));
        files.extend(placed.copy.map(|text| (self.dir.join(&placed.path), text)));
        files.extend(sources.into_iter().map(|file| (self.dir.join(file.name), file.text)));
        files.push((self.dir.join(".gitignore"), "/target\n".to_owned()));
        // A fresh repository often has these already, which is no reason to refuse.
        let is_usual = |path: &Path| path.ends_with(".gitignore") || path.ends_with("README.md");
        files.retain(|(path, _)| !is_usual(path) || path.symlink_metadata().is_err());
        Ok(files)
    }
}

/// Where a folder that may not exist yet will be, with the links on the way to it followed.
fn real(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| PathBuf::from("."));
    let existing = path.ancestors().find_map(|folder| Some((folder, folder.canonicalize().ok()?)));
    let followed = existing.and_then(|(folder, real)| Some(real.join(path.strip_prefix(folder).ok()?)));
    let followed = followed.unwrap_or_else(|| path.clone());
    // Windows spells a canonical path in a way that cargo does not take.
    crate::load::absolute(if cfg!(windows) { &path } else { &followed })
}
