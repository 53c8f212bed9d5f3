//! The generator as a build script calls it: a builder of options, which runs `pipeline` and talks to cargo.

use std::path::{Path, PathBuf};

use crate::load::Input;
use crate::options::{GroupBy, Options};
use crate::pipeline::{self, Afterwards};
use crate::recursion_limit::Notice;
use crate::report::{Failed, Place, Report};
use crate::{Error, Result, recursion_limit};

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
    input: Input,
    options: Options,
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
    /// The files in which an edit can settle a notice.
    watched: Vec<PathBuf>,
}

impl Generator {
    /// A generator for a document in JSON or YAML. A build script's paths are relative to its package.
    pub fn new(document: impl AsRef<Path>) -> Self {
        Self::with_input(Input::File(document.as_ref().to_owned()))
    }

    /// A generator for a document in memory. References to files are relative to the working directory.
    ///
    /// # Errors
    /// If the document cannot be written as JSON.
    pub fn from_openapi(document: &openapiv3::OpenAPI) -> Result<Self> {
        let text = serde_json::to_string_pretty(document)
            .map_err(|error| Error { text: format!("the document cannot be written as JSON: {error}") })?;
        Ok(Self::with_input(Input::Text(text)))
    }

    fn with_input(input: Input) -> Self {
        Self { input, options: Options::default(), name: "api".to_owned(), out: None, check: false }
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

    /// Adds `mock()`, a router that answers from the document's examples and schemas.
    pub fn mock(mut self, mock: bool) -> Self {
        self.options.mock = mock;
        self
    }

    /// Adds `Client`, which calls the operations. The code then needs the `client` feature of `specus`.
    pub fn client(mut self, client: bool) -> Self {
        self.options.client = client;
        self
    }

    /// Whether there are traits and routers, as there are by default. Without them, as with `--no-server`,
    /// the code is only types, and also compiles against `specus-core`.
    pub fn server(mut self, server: bool) -> Self {
        self.options.no_server = !server;
        self
    }

    /// Keeps a tag's operations, or one operation (by its id, or as `GET /pets`), and only the models
    /// that they need. Each call keeps more.
    pub fn only(mut self, tag_or_operation: impl Into<String>) -> Self {
        self.options.only.push(tag_or_operation.into());
        self
    }

    /// Applies an Overlay document, after any given before.
    pub fn overlay(mut self, path: impl AsRef<Path>) -> Self {
        self.options.overlays.push(path.as_ref().to_owned());
        self
    }

    /// Chooses how operations are gathered into controllers.
    pub fn group_by(mut self, group_by: GroupBy) -> Self {
        self.options.group_by = group_by;
        self
    }

    /// Uses a type of your own for the schema of that name, as `--type` does.
    pub fn replace_type(mut self, schema: impl Into<String>, rust_path: impl Into<String>) -> Self {
        self.options.types.push((schema.into(), rust_path.into()));
        self
    }

    /// Adds a derive to every model.
    pub fn derive(mut self, rust_path: impl Into<String>) -> Self {
        self.options.derives.push(rust_path.into());
        self
    }

    /// Reads a file wherever the document refers to `url`. A folder stands for all the URLs below it.
    pub fn map(mut self, url: impl Into<String>, path: impl AsRef<Path>) -> Self {
        self.options.maps.push((url.into(), path.as_ref().to_owned()));
        self
    }

    /// Makes every warning an error.
    pub fn strict(mut self, strict: bool) -> Self {
        self.options.strict = strict;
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
        let mut report = Report::new(self.options.strict);
        match self.write(&mut report) {
            Ok((features, changed, notice)) => {
                let (inputs, warnings) = (report.sources.paths().to_vec(), report.warning_lines());
                let (notices, watched) = notice.map(|it| (vec![it.text], it.roots)).unwrap_or_default();
                Ok(Generated { inputs, warnings, notices, features, changed, watched })
            }
            Err(Failed) => {
                let (name, diagnostics) = (self.input.name(), report.render(false));
                Err(Error {
                    text: format!("no code was generated from `{name}`\n\n{}", diagnostics.trim_end()),
                })
            }
        }
    }

    fn write(&self, report: &mut Report) -> Result<(Vec<&'static str>, bool, Option<Notice>), Failed> {
        let out = self.destination(report)?;
        // `OUT_DIR` says nothing of the package, and may lie within another.
        let is_in_out_dir = std::env::var_os("OUT_DIR").is_some_and(|folder| out.starts_with(folder));
        let package = std::env::var_os("CARGO_MANIFEST_DIR").filter(|_| is_in_out_dir);
        let within = package.as_ref().map_or(out.as_path(), Path::new);
        pipeline::run(&self.input, &self.options, report, Afterwards::Continue, |_, api, report| {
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
