//! Options as they are stated: by flags, by a builder, or in `[package.metadata.specus]`.
//!
//! What a caller states is laid over what its package states, and the result is the [`Options`] of a run.

mod manifest;

use std::path::{Path, PathBuf};

use crate::edition::Edition;
use crate::load::{Input, absolute};
use crate::options::{GroupBy, Options};
use crate::report::{Failed, Place, Report};

/// Options that may each be left unsaid.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Settings {
    pub document: Option<Input>,
    /// Where `specus gen` writes.
    pub out: Option<PathBuf>,
    pub edition: Option<Edition>,
    pub mock: Option<bool>,
    pub client: Option<bool>,
    pub server: Option<bool>,
    pub strict: Option<bool>,
    pub allowed: Vec<String>,
    pub group_by: Option<GroupBy>,
    pub types: Vec<(String, String)>,
    pub formats: Vec<(String, String)>,
    pub derives: Vec<String>,
    pub without: Vec<String>,
    pub only: Vec<String>,
    pub overlays: Vec<PathBuf>,
    pub maps: Vec<(String, PathBuf)>,
}

impl Settings {
    /// These settings, with what they leave unsaid taken from a package's manifest.
    pub fn over_manifest(self, manifest: Option<&Path>, report: &mut Report) -> Result<Self, Failed> {
        let Some(manifest) = manifest else { return Ok(self) };
        let mut stated = manifest::read(manifest, report)?;
        // These name parts of one document, and would be errors for a package's second one.
        if let (Some(ours), Some(theirs)) = (&self.document, &stated.document)
            && !is_same_file(ours, theirs)
        {
            (stated.out, stated.types, stated.only, stated.overlays) = Default::default();
        }
        Ok(self.over(stated))
    }

    /// Whether nothing is said.
    #[cfg(feature = "command")]
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    fn over(self, base: Self) -> Self {
        Self {
            document: self.document.or(base.document),
            out: self.out.or(base.out),
            edition: self.edition.or(base.edition),
            mock: self.mock.or(base.mock),
            client: self.client.or(base.client),
            server: self.server.or(base.server),
            strict: self.strict.or(base.strict),
            group_by: self.group_by.or(base.group_by),
            types: by_key(self.types, base.types),
            formats: by_key(self.formats, base.formats),
            maps: by_key(self.maps, base.maps),
            // To allow one rule for a run is not to forbid the others again.
            allowed: [base.allowed, self.allowed].concat(),
            derives: whole(self.derives, base.derives),
            without: whole(self.without, base.without),
            only: whole(self.only, base.only),
            overlays: whole(self.overlays, base.overlays),
        }
    }

    /// The document, which something has to name.
    pub fn input(&self, report: &mut Report) -> Result<Input, Failed> {
        self.document.clone().ok_or_else(|| {
            report
                .error_at(Place::Nowhere, "no document is named")
                .help("name one, or put `document = \"openapi.yaml\"` under `[package.metadata.specus]`");
            Failed
        })
    }

    /// The options of a run, with the defaults for what is unsaid.
    pub fn into_options(self) -> Options {
        Options {
            edition: self.edition.unwrap_or_default(),
            mock: self.mock.unwrap_or(false),
            client: self.client.unwrap_or(false),
            no_server: self.server == Some(false),
            in_memory: false,
            only_checks: false,
            strict: self.strict.unwrap_or(false),
            allowed: self.allowed,
            group_by: self.group_by.unwrap_or_default(),
            types: self.types,
            formats: self.formats,
            derives: self.derives,
            without: self.without,
            only: self.only,
            overlays: self.overlays,
            maps: self.maps,
        }
    }
}

/// The manifest of the package that a command is run in, found as cargo finds it.
pub(crate) fn nearest_manifest() -> Option<PathBuf> {
    let depth = std::env::current_dir().ok()?.ancestors().count();
    // Relative, so that diagnostics name the files as the user would.
    let folders = (0..depth).map(|up| std::iter::repeat_n("..", up).collect::<PathBuf>());
    folders.map(|folder| folder.join("Cargo.toml")).find(|manifest| manifest.is_file())
}

fn is_same_file(ours: &Input, theirs: &Input) -> bool {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| absolute(path));
    matches!((ours, theirs), (Input::File(ours), Input::File(theirs)) if real(ours) == real(theirs))
}

/// A table is overridden entry by entry.
fn by_key<T>(ours: Vec<(String, T)>, mut base: Vec<(String, T)>) -> Vec<(String, T)> {
    base.retain(|(key, _)| ours.iter().all(|(own, _)| own != key));
    base.extend(ours);
    base
}

/// A list is overridden as a whole.
fn whole<T>(ours: Vec<T>, base: Vec<T>) -> Vec<T> {
    if ours.is_empty() { base } else { ours }
}
