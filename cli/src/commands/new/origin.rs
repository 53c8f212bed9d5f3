//! Where a new crate gets the Specus crates from.

use std::path::{Path, PathBuf};

use specus_common::Json;

use super::package::quoted;
use crate::load::absolute;
use crate::report::{Place, Report};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The crates that a new one needs, directly or not.
const CRATES: [&str; 8] = [
    "specus",
    "specus-build",
    "specus-cli",
    "specus-client",
    "specus-common",
    "specus-core",
    "specus-macros",
    "specus-templates",
];

#[derive(Debug, Clone)]
pub(super) enum Origin {
    /// The root of the repository.
    Checkout(PathBuf),
    /// A folder that holds each crate's package, unpacked.
    Packages(PathBuf),
    Git {
        url: String,
        revision: Option<String>,
    },
    /// A registry by its index, or else crates.io.
    Registry(Option<String>),
}

impl Origin {
    /// The value of `--runtime`. A URL may end with `#REVISION`.
    pub fn from_argument(text: &str) -> Result<Self, String> {
        // Cargo does not take git's short form for SSH, `user@host:path`.
        let short = text.split_once(':').filter(|(host, _)| host.contains('@') && !host.contains('/'));
        let url = match short {
            _ if text.contains("://") => text.strip_prefix("git+").unwrap_or(text).to_owned(),
            Some((host, path)) => format!("ssh://{host}/{}", path.trim_start_matches('/')),
            None => {
                return Self::on_disk(&absolute(Path::new(text))).ok_or_else(|| {
                    "expected a git URL, a checkout of Specus, or a folder of its unpacked packages"
                        .to_owned()
                });
            }
        };
        Ok(match url.split_once('#') {
            Some((url, revision)) => Self::Git { url: url.to_owned(), revision: Some(revision.to_owned()) },
            None => Self::Git { url, revision: None },
        })
    }

    /// Where the running command came from, so that the runtime is the one that its code is written for.
    pub fn of_this_command(report: &mut Report) -> Self {
        let sources = Path::new(env!("CARGO_MANIFEST_DIR"));
        // Cargo unpacks a registry's packages into `registry/src/INDEX`, which is only a cache.
        let is_published = sources.ancestors().nth(2).is_some_and(|cache| cache.ends_with("registry/src"));
        let built_from = || if is_published { Some(Self::Registry(None)) } else { Self::on_disk(sources) };
        // A prebuilt command is told its repository and revision, since its sources lie on another machine.
        let released = || Self::from_argument(option_env!("SPECUS_RELEASED_FROM")?).ok();
        released().or_else(Self::recorded).or_else(built_from).unwrap_or_else(|| {
            let message = format!(
                "this command was built from `{}`, which is gone, so the crate depends on crates.io",
                sources.display()
            );
            report
                .warn_at("origin", Place::Nowhere, message)
                .help("to use a checkout or a repository, pass `--runtime PATH` or `--runtime GIT_URL`");
            Self::Registry(None)
        })
    }

    /// The git repository or the registry that `cargo install` noted, beside its `bin` folder.
    fn recorded() -> Option<Self> {
        let command = std::env::current_exe().ok()?.canonicalize().ok()?;
        let record = std::fs::read_to_string(command.parent()?.with_file_name(".crates2.json")).ok()?;
        let (record, package) = (Json::parse(&record).ok()?, format!("specus-cli {VERSION} ("));
        let source =
            record.members_of("installs").find_map(|(id, _)| id.strip_prefix(&package)?.strip_suffix(')'))?;
        match source.split_once('+')? {
            ("git", url) => {
                let (url, revision) = url.split_once('#')?;
                let url = url.split_once('?').map_or(url, |(url, _branch)| url);
                Some(Self::Git { url: url.to_owned(), revision: Some(revision.to_owned()) })
            }
            ("registry", "https://github.com/rust-lang/crates.io-index") => Some(Self::Registry(None)),
            ("registry", index) => Some(Self::Registry(Some(index.to_owned()))),
            ("sparse", _) => Some(Self::Registry(Some(source.to_owned()))),
            _ => None,
        }
    }

    /// The crates in a folder, or beside it where the folder is one of them.
    fn on_disk(path: &Path) -> Option<Self> {
        path.ancestors().take(2).filter(|_| path.is_dir()).find_map(|root| {
            let has = |folder: &str| root.join(folder).join("Cargo.toml").is_file();
            if has("cli") && has("runtime") {
                return Some(Self::Checkout(root.to_owned()));
            }
            CRATES.iter().all(|name| has(&unpacked(name))).then(|| Self::Packages(root.to_owned()))
        })
    }

    /// The keys of a dependency on the crate that a checkout has in `folder`.
    pub fn keys(&self, folder: &str) -> String {
        match self {
            Self::Checkout(root) => path_key(&root.join(folder)),
            Self::Git { url, revision: None } => format!("git = {}", quoted(url)),
            Self::Git { url, revision: Some(revision) } => {
                format!("git = {}, rev = {}", quoted(url), quoted(revision))
            }
            Self::Packages(_) | Self::Registry(None) => format!("version = \"{VERSION}\""),
            Self::Registry(Some(index)) => {
                format!("version = \"{VERSION}\", registry-index = {}", quoted(index))
            }
        }
    }

    /// The same with a version, which takes the place of a path or a repository when a crate is published.
    pub fn publishable_keys(&self, folder: &str) -> String {
        match self {
            Self::Checkout(_) | Self::Git { .. } => format!("version = \"{VERSION}\", {}", self.keys(folder)),
            Self::Packages(_) | Self::Registry(_) => self.keys(folder),
        }
    }

    /// Packages name each other by version alone, so cargo has to be told where each is. It warns of one too many.
    pub fn patches(&self, is_needed: impl Fn(&str) -> bool) -> String {
        let Self::Packages(root) = self else { return String::new() };
        let names =
            CRATES.into_iter().chain(["specus-store", "specus-store-macros"]).filter(|name| is_needed(name));
        let lines = names.map(|name| format!("{name} = {{ {} }}\n", path_key(&root.join(unpacked(name)))));
        format!("\n[patch.crates-io]\n{}", String::from_iter(lines))
    }
}

fn unpacked(name: &str) -> String {
    format!("{name}-{VERSION}")
}

fn path_key(path: &Path) -> String {
    format!("path = {}", quoted(&path.to_string_lossy()))
}
