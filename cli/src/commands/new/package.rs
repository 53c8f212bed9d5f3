//! The manifest and the build script of a new crate.

use std::path::Path;

use heck::ToKebabCase;

use super::origin::Origin;
use crate::options::{GroupBy, Options};

/// Names that cargo refuses for a binary, or that would hide a crate which the code uses.
const RESERVED: [&str; 12] = [
    "alloc",
    "build",
    "core",
    "deps",
    "examples",
    "incremental",
    "proc-macro",
    "specus",
    "specus-cli",
    "std",
    "test",
    "tokio",
];

pub(super) fn manifest(root: &Path, mut features: Vec<&str>, origin: &Origin) -> String {
    features.sort_unstable();
    features.dedup();
    let features = features.into_iter().map(quoted).collect::<Vec<_>>().join(", ");
    let (name, runtime, generator, patches) =
        (name(root), origin.keys("runtime"), origin.keys("cli"), origin.patches());
    let workspace = match is_within_workspace(root) {
        true => {
            "\n# To join the workspace around this crate, remove this and list it in `members`.\n[workspace]\n"
        }
        false => "",
    };
    format!(
        r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2024"

[dependencies]
specus = {{ {runtime}, features = [{features}] }}
tokio = {{ version = "1.54.2", features = ["macros", "rt-multi-thread"] }}

[build-dependencies]
specus-cli = {{ {generator}, default-features = false }}
{patches}{workspace}"#
    )
}

/// A string of TOML, whose escapes are JSON's.
pub(super) fn quoted(text: &str) -> String {
    specus_common::Json::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// The folder's name, or the nearest to it that a package can have.
fn name(root: &Path) -> String {
    let written = root.file_name().unwrap_or_default().to_string_lossy();
    let is_plain = |character: char| character.is_ascii_lowercase() || character.is_ascii_digit();
    let name = match written.chars().all(|character| is_plain(character) || "-_".contains(character)) {
        true => written.trim_matches(['-', '_']).to_owned(),
        false => written.replace(|character: char| !character.is_ascii(), " ").to_kebab_case(),
    };
    if name.is_empty() {
        "server".to_owned()
    } else if name.starts_with(|first: char| first.is_ascii_digit()) {
        format!("server-{name}")
    } else if RESERVED.contains(&name.as_str())
        || syn::parse_str::<syn::Ident>(&name.replace('-', "_")).is_err()
    {
        format!("{name}-server")
    } else {
        name
    }
}

/// Cargo refuses to build a crate that lies in a workspace which does not list it.
fn is_within_workspace(root: &Path) -> bool {
    let manifests =
        root.ancestors().skip(1).filter_map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")).ok());
    manifests.into_iter().any(|text| text.lines().any(|line| line.trim_start().starts_with("[workspace")))
}

pub(super) fn build_script(document: &Path, options: &Options) -> String {
    let Options { mock, group_by, types, derives, only, overlays, maps, strict } = options;
    // `Debug` spells text as a Rust literal. Every system takes `/` in a path.
    let literal =
        |path: &Path| format!("{:?}", path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"));
    let mut calls = Vec::new();
    calls.extend(overlays.iter().map(|path| format!("overlay({})", literal(path))));
    calls.extend(maps.iter().map(|(url, path)| format!("map({url:?}, {})", literal(path))));
    calls.extend(only.iter().map(|name| format!("only({name:?})")));
    calls.extend((*group_by != GroupBy::Tag).then(|| format!("group_by(specus_cli::GroupBy::{group_by:?})")));
    calls.extend(types.iter().map(|(schema, path)| format!("replace_type({schema:?}, {path:?})")));
    calls.extend(derives.iter().map(|path| format!("derive({path:?})")));
    calls.extend(mock.then(|| "mock(true)".to_owned()));
    calls.extend(strict.then(|| "strict(true)".to_owned()));
    let body = if calls.is_empty() {
        format!("specus_cli::generate({})", literal(document))
    } else {
        let calls: String = calls.iter().map(|call| format!("\n        .{call}")).collect();
        format!("specus_cli::Generator::new({}){calls}\n        .generate()", literal(document))
    };
    format!("fn main() -> specus_cli::Result<()> {{\n    {body}\n}}\n")
}
