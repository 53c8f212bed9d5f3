//! What a run of the generator can be asked for.

use std::path::PathBuf;

use crate::edition::Edition;

/// How operations are gathered into controllers. An operation's `x-controller` overrides either.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "command", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum GroupBy {
    /// By the first tag, or without one by the first literal segment of the path.
    #[default]
    Tag,
    /// By collection: `/pets` and `/pets/{id}` share a controller.
    Resource,
}

/// The options that the command and a build script share.
#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    pub edition: Edition,
    pub mock: bool,
    pub client: bool,
    /// Whether only the types are generated.
    pub no_server: bool,
    /// Whether the API is served from memory, and no code is written. It then has no types of the user's, and
    /// needs no notes, since the document is at hand.
    pub in_memory: bool,
    /// Whether only the diagnostics are wanted, which the notes add nothing to.
    pub only_checks: bool,
    pub group_by: GroupBy,
    /// A schema's name, and the path of the Rust type that stands for it.
    pub types: Vec<(String, String)>,
    /// A format's name, and the same.
    pub formats: Vec<(String, String)>,
    /// Paths of further derives for every model.
    pub derives: Vec<String>,
    /// Those of [`OPTIONAL_TRAITS`] that models do not get.
    pub without: Vec<String>,
    /// Tags and operations to keep; none keeps all.
    pub only: Vec<String>,
    pub overlays: Vec<PathBuf>,
    /// A URL, and the file or folder that stands for it.
    pub maps: Vec<(String, PathBuf)>,
    pub strict: bool,
    /// The rules whose faults are not reported.
    pub allowed: Vec<String>,
}

/// What models implement unless they are told not to. Together these are a quarter of the compiler's work.
pub(crate) const OPTIONAL_TRAITS: [&str; 3] = ["serde", "Clone", "PartialEq"];

/// Checks that a name is among those.
pub(crate) fn check_optional(name: &str) -> Result<(), String> {
    let refusal = || format!("`{name}` cannot be left out; these can: {}", OPTIONAL_TRAITS.join(", "));
    OPTIONAL_TRAITS.contains(&name).then_some(()).ok_or_else(refusal)
}

/// Checks that text which will be pasted into the code is a Rust type and nothing more.
pub(crate) fn check_type(text: &str) -> Result<(), String> {
    syn::parse_str::<syn::Type>(text).map(drop).map_err(|_| format!("`{text}` is not a Rust type"))
}

/// Checks that text which will be pasted into `#[derive(..)]` is one path.
pub(crate) fn check_derive(text: &str) -> Result<(), String> {
    match syn::parse_str::<syn::Path>(text) {
        Ok(path) if path.segments.iter().all(|segment| segment.arguments.is_none()) => Ok(()),
        _ => Err(format!("`{text}` is not the path of a derive macro")),
    }
}

/// Whether text is the path of a type, whose arguments are such paths too.
pub(crate) fn is_plain_path(text: &str) -> bool {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "_:<>, ".contains(character);
    text.len() <= 200 && text.chars().all(is_plain) && syn::parse_str::<syn::TypePath>(text).is_ok()
}
