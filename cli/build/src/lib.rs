//! Keeps checked-in generated code up to date, without compiling the generator.
//!
//! ```no_run
//! // build.rs
//! fn main() -> specus_build::Result {
//!     specus_build::refresh()
//! }
//! ```
//!
//! The package names its document and the place of the code, as in the crates that `specus new` makes:
//!
//! ```toml
//! [package.metadata.specus]
//! document = "openapi.yaml"
//! out = "src/api"
//! edition = 2
//! ```
//!
//! `specus.lock` lists the files that the code was made from. While those and the settings are as it says,
//! nothing is run, so only someone who changes them needs the `specus` command.

#[doc(hidden)]
pub mod lock;

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Output};
use std::{env, fmt, fs, io};

/// What a build script's `main` returns.
pub type Result = std::result::Result<(), Error>;

/// Why the code could not be brought up to date.
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// As `Display`, since this is what a failed `main` prints.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}

/// Runs `specus gen` if the document or the settings have changed since the code was generated.
///
/// The command is the one that the variable `SPECUS` names, or else the one on the `PATH`.
///
/// # Errors
/// If the code is out of date, and the command is not installed or finds an error. The code is then as it was.
pub fn refresh() -> Result {
    refresh_with("specus")
}

/// As [`refresh`], but it tries this command before the one on the `PATH`.
///
/// # Errors
/// As [`refresh`].
pub fn refresh_with(command: impl AsRef<Path>) -> Result {
    // `cargo package` rewrites the manifest, and may leave the document out. Its code is never to change.
    if Path::new("Cargo.toml.orig").exists() {
        println!("cargo::rerun-if-changed=build.rs");
        return Ok(());
    }
    let read = || fs::read_to_string(lock::NAME).unwrap_or_default();
    if let Some(changed) = lock::first_change(&read(), &|path| fs::read(path).ok()) {
        let commands = env::var_os("SPECUS")
            .map_or_else(|| vec![command.as_ref().into(), "specus".into()], |it| vec![it]);
        generate(&commands, changed)?;
    }
    // The lock itself is not watched: cargo would take this run's own write for a reason to run again.
    for (_, path) in lock::entries(&read()) {
        println!("cargo::rerun-if-changed={path}");
    }
    Ok(())
}

/// Runs the first of the commands that exists.
fn generate(commands: &[OsString], changed: &str) -> Result {
    let mut tries = commands.iter().map(|command| Command::new(command).args(["gen", "--lock"]).output());
    let ran = tries.find(|ran| !ran.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound));
    let Output { status, stderr, .. } = ran.unwrap_or_else(|| Err(io::ErrorKind::NotFound.into())).map_err(|error| {
        Error(format!(
            "`{changed}` has changed, so the code has to be generated again, but `specus` cannot be run: {error}\n\
             help: install the command, or give its path in the variable `SPECUS`"
        ))
    })?;
    let said = String::from_utf8_lossy(&stderr);
    if !status.success() {
        return Err(Error(format!("no code was generated\n\n{}", said.trim_end())));
    }
    // All but the closing line are diagnostics.
    let diagnostics = said.trim_end().rsplit_once('\n').unwrap_or_default().0;
    diagnostics.trim_end().lines().for_each(|line| println!("cargo::warning={line}"));
    Ok(())
}
