//! The manifest and the build script of a new crate.

use std::path::Path;

use heck::ToKebabCase;

use super::origin::Origin;
use crate::api::Api;
use crate::options::{GroupBy, Options};

/// Names that cargo refuses for a binary, or that would hide a crate which the code uses.
const RESERVED: [&str; 13] = [
    "alloc",
    "build",
    "core",
    "deps",
    "examples",
    "incremental",
    "proc-macro",
    "specus",
    "specus-cli",
    "specus-core",
    "std",
    "test",
    "tokio",
];

pub(super) fn manifest(root: &Path, api: &Api, origin: &Origin) -> String {
    let mut features = api.features();
    features.extend(api.server.then_some("docs-page"));
    features.sort_unstable();
    let features = match features.into_iter().map(quoted).collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => none,
        list => format!(", features = [{list}]"),
    };
    let (name, runtime) = match api.server {
        true => (name(root, "server"), origin.keys("runtime")),
        // Generated code and macros name `specus`, and the core has the same paths.
        false => (name(root, "types"), format!("package = \"specus-core\", {}", origin.keys("runtime/core"))),
    };
    let (generator, patches) = (origin.keys("cli"), origin.patches());
    let workspace = match is_within_workspace(root) {
        true => {
            "\n# To join the workspace around this crate, remove this and list it in `members`.\n[workspace]\n"
        }
        false => "",
    };
    let text = format!(
        r#"[package]
name = "{name}"
version = "0.1.0"
edition = "2024"

[dependencies]
specus = {{ {runtime}{features} }}
tokio = {{ version = "1.54.2", features = ["macros", "rt-multi-thread"] }}

[build-dependencies]
specus-cli = {{ {generator}, default-features = false }}
{patches}{workspace}"#
    );
    text.split_inclusive('\n').filter(|line| api.server || !line.starts_with("tokio =")).collect()
}

/// A string of TOML, whose escapes are JSON's.
pub(super) fn quoted(text: &str) -> String {
    specus_common::Json::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// The folder's name, or the nearest to it that a package can have, with the help of `word`.
fn name(root: &Path, word: &str) -> String {
    let folder = root.file_name().unwrap_or_default().to_string_lossy();
    let is_plain = |character: char| character.is_ascii_lowercase() || character.is_ascii_digit();
    let name = match folder.chars().all(|character| is_plain(character) || "-_".contains(character)) {
        true => folder.trim_matches(['-', '_']).to_owned(),
        false => folder.replace(|character: char| !character.is_ascii(), " ").to_kebab_case(),
    };
    if name.is_empty() {
        word.to_owned()
    } else if name.starts_with(|first: char| first.is_ascii_digit()) {
        format!("{word}-{name}")
    } else if RESERVED.contains(&name.as_str())
        || syn::parse_str::<syn::Ident>(&name.replace('-', "_")).is_err()
    {
        format!("{name}-{word}")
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
    let Options { mock, no_server, group_by, types, derives, only, overlays, maps, strict, .. } = options;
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
    calls.extend(no_server.then(|| "server(false)".to_owned()));
    calls.extend(strict.then(|| "strict(true)".to_owned()));
    let body = if calls.is_empty() {
        format!("specus_cli::generate({})", literal(document))
    } else {
        let calls: String = calls.iter().map(|call| format!("\n        .{call}")).collect();
        format!("specus_cli::Generator::new({}){calls}\n        .generate()", literal(document))
    };
    format!("fn main() -> specus_cli::Result<()> {{\n    {body}\n}}\n")
}
