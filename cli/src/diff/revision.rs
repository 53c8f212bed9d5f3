//! A document as a git revision has it, such as `main:openapi.yaml`, with every file that it refers to.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use crate::load::absolute;
use crate::report::Archive;

#[derive(Debug)]
pub(crate) struct Revision {
    /// As the user wrote it. It is empty for the index.
    name: String,
    /// The object that the name stood for when the run began.
    tree: String,
    /// The top of the work tree.
    top: PathBuf,
}

fn git(folder: &Path, arguments: &[&str], input: &str) -> io::Result<Output> {
    let mut command = Command::new("git");
    command.current_dir(folder).arg("--literal-pathspecs").args(arguments);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // If git has ended already, its output says why.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(input.as_bytes()));
    child.wait_with_output()
}

/// The line that git prints, or else the first of its complaint.
fn ask(arguments: &[&str]) -> Result<String, String> {
    let output = git(Path::new("."), arguments, "").map_err(|error| format!("git cannot be run: {error}"))?;
    let text = String::from_utf8_lossy(if output.status.success() { &output.stdout } else { &output.stderr });
    let line = text.lines().next().unwrap_or_default().trim_start_matches("fatal: ").to_owned();
    if output.status.success() { Ok(line) } else { Err(line) }
}

impl Revision {
    /// The revision and the file that an argument names, unless it names a file on disk.
    pub(crate) fn of(argument: &Path) -> Option<Result<(Self, PathBuf), String>> {
        let text = argument.to_str().filter(|text| !argument.exists() && !text.contains("://"))?;
        let (name, file) =
            text.split_once(':').filter(|(_, file)| !file.is_empty() && !file.starts_with(['/', '\\']))?;
        Some(Self::open(name, file).map_err(|cause| format!("`{text}` is no file, and {cause}")))
    }

    fn open(name: &str, file: &str) -> Result<(Self, PathBuf), String> {
        let up = ask(&["rev-parse", "--show-cdup"])
            .map_err(|cause| format!("no revision can be read: {cause}"))?;
        let tree = match name {
            "" => String::new(),
            _ => ask(&["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{name}^{{tree}}")])
                .map_err(|_| {
                    format!("this repository has no revision `{name}`; a shallow clone may have to fetch it")
                })?,
        };
        let revision = Self { name: name.to_owned(), tree, top: absolute(&Path::new(".").join(&up)) };
        // As for git, the path starts at the top, unless it says otherwise. Few people think of that.
        let from_top =
            (!file.starts_with("./") && !file.starts_with("../")).then(|| Path::new(&up).join(file));
        let path =
            from_top.into_iter().chain([file.into()]).find(|path| matches!(revision.blob(path), Ok(Some(_))));
        let path = path.ok_or_else(|| format!("the revision `{name}` has no file `{file}`"))?;
        Ok((revision, path))
    }

    /// A file's path within the repository.
    fn inner(&self, path: &Path) -> Option<String> {
        let inner =
            absolute(path).strip_prefix(&self.top).ok()?.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
        (!inner.contains(['\n', '\r'])).then_some(inner)
    }

    fn blob(&self, path: &Path) -> io::Result<Option<Vec<u8>>> {
        let Some(inner) = self.inner(path) else { return Ok(None) };
        let arguments = ["cat-file", "--batch=%(objecttype)", "--follow-symlinks"];
        let output = git(&self.top, &arguments, &format!("{}:./{inner}\n", self.tree))?;
        if !output.status.success() {
            return Err(io::Error::other(String::from_utf8_lossy(&output.stderr).trim().to_owned()));
        }
        Ok(output
            .stdout
            .strip_prefix(b"blob\n")
            .and_then(|rest| rest.strip_suffix(b"\n"))
            .map(<[u8]>::to_vec))
    }

    fn is_tracked(&self, path: &Path) -> bool {
        let listed = |inner: String| git(&self.top, &["ls-files", "--error-unmatch", "--", &inner], "").ok();
        self.inner(path).and_then(listed).is_some_and(|output| output.status.success())
    }

    /// Whether a file has come into the repository since.
    pub(crate) fn predates(&self, path: &Path) -> bool {
        matches!(self.blob(path), Ok(None)) && self.is_tracked(path)
    }
}

impl Archive for Revision {
    fn name(&self) -> &str {
        &self.name
    }

    /// What git does not track, such as a package that was installed, has no other version than the one on disk.
    fn read(&self, path: &Path) -> io::Result<Option<Vec<u8>>> {
        match self.blob(path)? {
            None if self.is_tracked(path) => {
                Err(io::Error::other(format!("the revision `{}` does not have it", self.name)))
            }
            found => Ok(found),
        }
    }
}
