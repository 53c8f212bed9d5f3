//! The user's Rust files, and the text that is to be added to them.

use std::io;
use std::path::{Path, PathBuf};

use super::outline::Outline;
use crate::emit::MARKER;
use crate::report::{Failed, Place, Report};

pub(super) struct Source {
    pub path: PathBuf,
    /// Its path within the crate, going by its place among the files.
    pub module: Vec<String>,
    pub text: String,
    pub outline: Outline,
}

/// All that is in a package's `src`.
#[derive(Default)]
pub(super) struct Sources {
    pub own: Vec<Source>,
    /// The modules that `specus gen` has written.
    pub generated: Vec<Vec<String>>,
}

impl Sources {
    pub fn read(folder: &Path, report: &mut Report) -> Result<Self, Failed> {
        let mut sources = Self::default();
        sources.read_folder(folder, &[], report);
        report.proceed().map(|()| sources)
    }

    fn read_folder(&mut self, folder: &Path, module: &[String], report: &mut Report) {
        let entries = std::fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut entries = entries.map_err(|error| cannot_read(folder, &error, report)).unwrap_or_default();
        entries.sort_by_key(std::fs::DirEntry::file_name);
        for entry in entries {
            let path = entry.path();
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let is_root = name == "mod" || module.is_empty() && ["lib", "main"].contains(&name.as_str());
            let module = if is_root { module.to_vec() } else { [module, &[name]].concat() };
            // A link to a folder is not followed, since it could lead in a circle.
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.read_folder(&path, &module, report);
            } else if path.extension() == Some("rs".as_ref()) && path.is_file() {
                let _ = self.read_file(path, module, report);
            }
        }
    }

    fn read_file(&mut self, path: PathBuf, module: Vec<String>, report: &mut Report) -> Result<(), Failed> {
        let text = std::fs::read_to_string(&path).map_err(|error| cannot_read(&path, &error, report))?;
        if text.trim_start_matches('\u{feff}').starts_with(MARKER) {
            self.generated.push(module);
            return Ok(());
        }
        let outline = Outline::of(&text).map_err(|at| {
            let message =
                format!("{}: a brace, a comment or a literal there is not matched", place(&path, &text, at));
            report
                .error_at(Place::Nowhere, message)
                .help("mend the file first, so that nothing is added twice");
            Failed
        })?;
        self.own.push(Source { path, module, text, outline });
        Ok(())
    }
}

impl Source {
    pub fn place(&self, at: usize) -> String {
        place(&self.path, &self.text, at)
    }

    /// The text with each addition at its offset, in the file's own line endings.
    pub fn with(&self, mut additions: Vec<(usize, String)>) -> String {
        let ending = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
        additions.sort();
        let mut text = self.text.clone();
        for (at, addition) in additions.into_iter().rev() {
            text.insert_str(at, &addition.replace('\n', ending));
        }
        text
    }

    /// What adds methods to the end of the `impl` that lies between these offsets.
    pub fn appending(&self, start: usize, end: usize, methods: &str) -> (usize, String) {
        let margin = &self.text[self.line_start(start)..start];
        let margin = &margin[..margin.len() - margin.trim_start().len()];
        let indented = methods
            .lines()
            .map(|line| if line.is_empty() { "\n".to_owned() } else { format!("{margin}{line}\n") });
        let methods: String = indented.collect();
        let gap = if self.text[..end].trim_end().ends_with('{') { "" } else { "\n" };
        match self.text[self.line_start(end)..end].trim().is_empty() {
            true => (self.line_start(end), format!("{gap}{methods}")),
            false => (end, format!("\n{gap}{methods}{margin}")),
        }
    }

    /// What declares a module: among the others in their order, or else at the end.
    pub fn declaring(&self, name: &str) -> (usize, String) {
        let (modules, line) = (&self.outline.modules, format!("mod {name};\n"));
        let earlier = modules.iter().rfind(|(other, ..)| other.as_str() < name);
        // What stands above a declaration may be its attribute or its comment.
        if earlier.is_none() && modules.first().is_some_and(|(_, at, _)| self.line_start(*at) == 0) {
            return (0, line);
        }
        let after = earlier.or(modules.last()).map(|(.., end)| *end);
        match after.and_then(|end| Some(end + self.text[end..].find('\n')? + 1)) {
            Some(at) => (at, line),
            None if self.text.is_empty() => (0, line),
            None => (self.text.len(), format!("\n{line}")),
        }
    }

    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |end| end + 1)
    }
}

fn place(path: &Path, text: &str, at: usize) -> String {
    format!("{}:{}", path.display(), text[..at].matches('\n').count() + 1)
}

fn cannot_read(path: &Path, error: &io::Error, report: &mut Report) -> Failed {
    report.fail(Place::Nowhere, format!("cannot read `{}`: {error}", path.display()))
}
