//! Builds an application with cargo, and finds its executable.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Args;
use specus_common::Json;

use super::NEEDS_RUN;
use crate::report::{Failed, Place, Report};

#[derive(Args)]
#[command(next_help_heading = "Building, as with cargo")]
pub(super) struct Selection {
    /// The package, in a workspace
    #[arg(long, short, value_name = "NAME")]
    package: Option<String>,

    /// The binary, where there are several
    #[arg(long, value_name = "NAME")]
    bin: Option<String>,

    /// Features to turn on, separated by commas
    #[arg(long, short = 'F')]
    features: Vec<String>,

    /// Use the release profile
    #[arg(long)]
    release: bool,
}

pub(super) struct Application {
    pub name: String,
    pub executable: PathBuf,
    /// Where `cargo run` would start it.
    pub folder: PathBuf,
}

impl Application {
    /// Whether it is built from this file, by the list that cargo writes beside an executable.
    pub fn has_source(&self, file: &Path) -> bool {
        let Ok(file) = file.canonicalize() else { return false };
        let rule = std::fs::read_to_string(self.executable.with_extension("d")).unwrap_or_default();
        // As in a Makefile, a space within a name has a backslash before it.
        let names = rule.replace("\\ ", "\0");
        let mut sources =
            names.split_ascii_whitespace().map(|name| self.folder.join(name.replace('\0', " ")));
        sources.any(|source| source.canonicalize().is_ok_and(|source| source == file))
    }
}

pub(super) fn build(dir: &Path, selection: &Selection, report: &mut Report) -> Result<Application, Failed> {
    if !dir.is_dir() {
        report
            .error_at(Place::Nowhere, format!("`{}` is not a folder", dir.display()))
            .help("name the folder of the crate; the document goes where `--out` says");
        return Err(Failed);
    }
    let Selection { package, bin, features, release } = selection;
    let mut arguments = vec!["build", "--message-format=json-render-diagnostics"];
    arguments.extend(package.iter().flat_map(|name| ["--package", name]));
    arguments.extend(bin.iter().flat_map(|name| ["--bin", name]));
    arguments.extend(features.iter().flat_map(|names| ["--features", names]));
    arguments.extend(release.then_some("--release"));
    let messages = cargo(dir, &arguments, report)?;

    let name = |artifact: &Json| Some(artifact.get("target")?.text("name")?.to_owned());
    let application = |artifact: &Json| {
        let executable = artifact.text("executable")?.into();
        Some(Application { name: name(artifact)?, executable, folder: dir.to_owned() })
    };
    let applications = messages.iter().filter_map(application).collect();
    let application = choose(applications, dir, report)?;
    // There is no telling what a program that knows nothing of Specus would do if it were run.
    let mut libraries = messages.iter().filter(|artifact| artifact.text("executable").is_none());
    if !libraries.any(|artifact| name(artifact).as_deref() == Some("specus")) {
        let message = format!("`{}` does not depend on `specus`, so it has no document", application.name);
        report.error_at(Place::Nowhere, message).help(NEEDS_RUN);
        return Err(Failed);
    }
    Ok(application)
}

/// The only binary, or else the one that a manifest's `default-run` names.
fn choose(mut all: Vec<Application>, dir: &Path, report: &mut Report) -> Result<Application, Failed> {
    if all.len() > 1 {
        let metadata = cargo(dir, &["metadata", "--no-deps", "--format-version=1"], report)?;
        let packages = metadata.iter().flat_map(|metadata| metadata.list("packages"));
        let defaults: Vec<_> = packages.filter_map(|package| package.text("default_run")).collect();
        let is_default = |application: &Application| defaults.contains(&application.name.as_str());
        if all.iter().any(is_default) {
            all.retain(is_default);
        }
    }
    if all.len() > 1 {
        let mut names: Vec<_> = all.iter().map(|application| format!("`{}`", application.name)).collect();
        names.sort();
        report
            .error_at(Place::Nowhere, format!("there are several binaries: {}", names.join(", ")))
            .help("choose one with `--bin`");
        return Err(Failed);
    }
    all.pop().ok_or_else(|| {
        report
            .error_at(Place::Nowhere, format!("the crate in `{}` has no binary", dir.display()))
            .help(NEEDS_RUN);
        Failed
    })
}

/// The lines of JSON that a cargo command prints. Its progress and its errors go to the user.
fn cargo(dir: &Path, arguments: &[&str], report: &mut Report) -> Result<Vec<Json>, Failed> {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    let output = cargo.args(arguments).current_dir(dir).stderr(Stdio::inherit()).output();
    let output = output.map_err(|error| report.fail(Place::Nowhere, format!("cannot run cargo: {error}")))?;
    if !output.status.success() {
        return Err(report.fail(Place::Nowhere, format!("the crate in `{}` does not build", dir.display())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).lines().filter_map(|line| Json::parse(line).ok()).collect())
}
