//! The generator as a build script calls it: a builder of options, which runs `pipeline` and talks to cargo.

use std::path::{Path, PathBuf};

use crate::edition::Edition;
use crate::load::Input;
use crate::options::{GroupBy, Options};
use crate::pipeline::{self, Afterwards};
use crate::recursion_limit::Notice;
use crate::report::{Failed, Place, Report};
use crate::settings::Settings;
use crate::{Error, Result, recursion_limit};

/// Generates the code for `specus::include_api!()` that the package's settings ask for. Call it from a build
/// script.
///
/// ```toml
/// [package.metadata.specus]
/// document = "openapi.yaml"
/// edition = 2
/// ```
///
/// # Errors
/// As [`generate`], and if the settings have a fault or name no document.
pub fn build() -> Result<()> {
    Generator::from_settings().generate()
}

/// Generates the code of a document for `specus::include_api!()`. Call it from a build script.
///
/// Cargo runs the script again when a file that was read changes, and shows the warnings. For options,
/// see [`Generator`].
///
/// # Errors
/// If the document cannot be read or has an error, or the code cannot be written.
pub fn generate(document: impl AsRef<Path>) -> Result<()> {
    Generator::new(document).generate()
}

/// The generator, with a method for each option of `specus gen`.
///
/// In a build script, what no method sets comes from `[package.metadata.specus]`.
///
/// ```no_run
/// use specus_cli::{Generator, GroupBy};
///
/// fn main() -> specus_cli::Result<()> {
///     Generator::new("billing.yaml")
///         .name("billing") // specus::include_api!("billing")
///         .only("invoices")
///         .overlay("fixes.yaml")
///         .group_by(GroupBy::Resource)
///         .generate()
/// }
/// ```
#[derive(Debug, Clone)]
#[must_use = "nothing happens until `generate` is called"]
pub struct Generator {
    settings: Settings,
    /// As it was given, since only a run can refuse it.
    edition: Option<u32>,
    name: String,
    out: Option<PathBuf>,
    check: bool,
}

/// What a successful [`Generator::run`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Generated {
    /// The files that were read: the document, all that it refers to, and the overlays.
    pub inputs: Vec<PathBuf>,
    /// The warnings, one line each. Many of one kind are summed up.
    pub warnings: Vec<String>,
    /// What the crate needs before the code compiles, one line each: so far, a higher `recursion_limit`.
    /// Unlike warnings, these do not fail a strict run.
    pub notices: Vec<String>,
    /// The features of `specus` that the code needs.
    pub features: Vec<&'static str>,
    /// Whether any file was written or removed.
    pub changed: bool,
    /// The manifest, and the files in which an edit can settle a notice.
    watched: Vec<PathBuf>,
}

impl Generator {
    /// A generator for a document in JSON or YAML. A build script's paths are relative to its package.
    pub fn new(document: impl AsRef<Path>) -> Self {
        Self::with_input(Some(Input::File(document.as_ref().to_owned())))
    }

    /// A generator for the `document` of the package's settings.
    pub fn from_settings() -> Self {
        Self::with_input(None)
    }

    /// A generator for a document in memory. References to files are relative to the working directory.
    ///
    /// # Errors
    /// If the document cannot be written as JSON.
    pub fn from_openapi(document: &openapiv3::OpenAPI) -> Result<Self> {
        let text = serde_json::to_string_pretty(document)
            .map_err(|error| Error { text: format!("the document cannot be written as JSON: {error}") })?;
        Ok(Self::with_input(Some(Input::Text(text))))
    }

    fn with_input(document: Option<Input>) -> Self {
        let settings = Settings { document, ..Settings::default() };
        Self { settings, edition: None, name: "api".to_owned(), out: None, check: false }
    }

    /// Writes `$OUT_DIR/NAME.rs`, for `specus::include_api!("NAME")`. The default is `api`.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Writes to `path` and not into `$OUT_DIR`: one file if it ends in `.rs`, else a module folder.
    pub fn out(mut self, path: impl AsRef<Path>) -> Self {
        self.out = Some(path.as_ref().to_owned());
        self
    }

    /// Writes nothing, and fails if the output is not up to date.
    pub fn check(mut self, check: bool) -> Self {
        self.check = check;
        self
    }

    /// Chooses the edition of the names, types and verdicts. The default is 1, as first released; 2 is the
    /// latest.
    pub fn edition(mut self, edition: u32) -> Self {
        self.edition = Some(edition);
        self
    }

    /// Adds `mock()`, a router that answers from the document's examples and schemas.
    pub fn mock(mut self, mock: bool) -> Self {
        self.settings.mock = Some(mock);
        self
    }

    /// Adds `Client`, which calls the operations. The code then needs the `client` feature of `specus`.
    pub fn client(mut self, client: bool) -> Self {
        self.settings.client = Some(client);
        self
    }

    /// Whether there are traits and routers, as there are by default. Without them, as with `--no-server`,
    /// the code is only types, and also compiles against `specus-core`.
    pub fn server(mut self, server: bool) -> Self {
        self.settings.server = Some(server);
        self
    }

    /// Keeps a tag's operations, or one operation (by its id, or as `GET /pets`), and only the models
    /// that they need. Each call keeps more.
    pub fn only(mut self, tag_or_operation: impl Into<String>) -> Self {
        self.settings.only.push(tag_or_operation.into());
        self
    }

    /// Applies an Overlay document, after any given before.
    pub fn overlay(mut self, path: impl AsRef<Path>) -> Self {
        self.settings.overlays.push(path.as_ref().to_owned());
        self
    }

    /// Chooses how operations are gathered into controllers.
    pub fn group_by(mut self, group_by: GroupBy) -> Self {
        self.settings.group_by = Some(group_by);
        self
    }

    /// Uses a type of your own for the schema of that name, as `--type` does.
    pub fn replace_type(mut self, schema: impl Into<String>, rust_path: impl Into<String>) -> Self {
        self.settings.types.push((schema.into(), rust_path.into()));
        self
    }

    /// Uses a type of your own wherever a schema has the format of that name, as `--format` does.
    pub fn format(mut self, format: impl Into<String>, rust_path: impl Into<String>) -> Self {
        self.settings.formats.push((format.into(), rust_path.into()));
        self
    }

    /// Adds a derive to every model.
    pub fn derive(mut self, rust_path: impl Into<String>) -> Self {
        self.settings.derives.push(rust_path.into());
        self
    }

    /// Leaves `serde`, `Clone` or `PartialEq` off the models, which then compile sooner, as `--without` does.
    pub fn without(mut self, name: impl Into<String>) -> Self {
        self.settings.without.push(name.into());
        self
    }

    /// Reads a file wherever the document refers to `url`. A folder stands for all the URLs below it.
    pub fn map(mut self, url: impl Into<String>, path: impl AsRef<Path>) -> Self {
        self.settings.maps.push((url.into(), path.as_ref().to_owned()));
        self
    }

    /// Makes every warning an error.
    pub fn strict(mut self, strict: bool) -> Self {
        self.settings.strict = Some(strict);
        self
    }

    /// Does not report the faults that the rule of this name finds, as `--allow` does.
    pub fn allow(mut self, rule: impl Into<String>) -> Self {
        self.settings.allowed.push(rule.into());
        self
    }

    /// Generates the code, and tells cargo the warnings and the files to watch.
    ///
    /// # Errors
    /// As [`Self::run`].
    pub fn generate(self) -> Result<()> {
        let generated = self.run()?;
        // Told of no file, cargo would watch the whole package. The script itself is always watched.
        if generated.inputs.is_empty() {
            println!("cargo::rerun-if-changed=build.rs");
        }
        // A check reads the output as well.
        let checked = self.out.as_ref().filter(|_| self.check);
        for path in generated.inputs.iter().chain(checked).chain(&generated.watched) {
            println!("cargo::rerun-if-changed={}", path.display().to_string().replace(['\n', '\r'], " "));
        }
        for warning in generated.warnings.iter().chain(&generated.notices) {
            println!("cargo::warning={warning}");
        }
        Ok(())
    }

    /// Generates the code and prints nothing, for a program that is not a build script.
    ///
    /// # Errors
    /// If the document cannot be read or has an error, or the code cannot be written. The output is
    /// then as it was.
    pub fn run(&self) -> Result<Generated> {
        let (mut report, manifest) = (Report::default(), manifest_of_build());
        let mut name = self.settings.document.as_ref().map(Input::name);
        let written = self.settings(manifest.as_deref(), &mut report).and_then(|settings| {
            let (input, options) = (settings.input(&mut report)?, settings.into_options());
            (report, name) = (Report::new(options.strict), Some(input.name()));
            self.write(&input, &options, &mut report)
        });
        match written {
            Ok((features, changed, notice)) => {
                let (inputs, warnings) = (report.sources.paths().to_vec(), report.warning_lines());
                let (notices, mut watched) = notice.map(|it| (vec![it.text], it.roots)).unwrap_or_default();
                // Cargo itself sees no reason to run a script again when the metadata changes.
                watched.extend(manifest);
                Ok(Generated { inputs, warnings, notices, features, changed, watched })
            }
            Err(Failed) => {
                let (name, diagnostics) = (name.unwrap_or_else(|| "Cargo.toml".into()), report.render(false));
                Err(Error {
                    text: format!("no code was generated from `{name}`\n\n{}", diagnostics.trim_end()),
                })
            }
        }
    }

    fn settings(&self, manifest: Option<&Path>, report: &mut Report) -> Result<Settings, Failed> {
        let edition = self.edition.map(|number| number.to_string().parse::<Edition>()).transpose();
        let edition = edition.map_err(|message| report.fail(Place::Nowhere, message))?;
        Settings { edition, ..self.settings.clone() }.over_manifest(manifest, report)
    }

    fn write(
        &self,
        input: &Input,
        options: &Options,
        report: &mut Report,
    ) -> Result<(Vec<&'static str>, bool, Option<Notice>), Failed> {
        let out = self.destination(report)?;
        // `OUT_DIR` says nothing of the package, and may lie within another.
        let is_in_out_dir = std::env::var_os("OUT_DIR").is_some_and(|folder| out.starts_with(folder));
        let package = std::env::var_os("CARGO_MANIFEST_DIR").filter(|_| is_in_out_dir);
        let within = package.as_ref().map_or(out.as_path(), Path::new);
        pipeline::run(input, options, report, Afterwards::Continue, |_, api, report| {
            let changes = pipeline::deliver(api, &out, self.check, report)?;
            Ok((api.features(), changes.written + changes.removed > 0, recursion_limit::notice(api, within)))
        })
    }

    fn destination(&self, report: &mut Report) -> Result<PathBuf, Failed> {
        match (&self.out, std::env::var_os("OUT_DIR")) {
            (Some(out), _) => Ok(out.clone()),
            (None, Some(folder)) => Ok(Path::new(&folder).join(format!("{}.rs", self.name))),
            (None, None) => {
                report
                    .error_at(Place::Nowhere, "`OUT_DIR` is not set, so this is not a build script")
                    .help("say where the code goes, with `Generator::out`");
                Err(Failed)
            }
        }
    }
}

/// The manifest of the package whose build script is running.
fn manifest_of_build() -> Option<PathBuf> {
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").and(std::env::var_os("CARGO_MANIFEST_DIR"))?);
    // A script runs in that folder, and diagnostics read better with short paths.
    let is_here = std::env::current_dir().is_ok_and(|here| here == folder);
    Some(if is_here { PathBuf::new() } else { folder }.join("Cargo.toml")).filter(|path| path.is_file())
}
