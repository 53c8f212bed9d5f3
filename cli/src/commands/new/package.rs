//! The manifest and the build script of a new crate.

use std::path::{Path, PathBuf};

use heck::ToKebabCase;
use indexmap::IndexMap;

use super::document::Placed;
use super::origin::Origin;
use crate::api::Api;
use crate::commands::lock::portable;
use crate::load::Document;
use crate::options::{GroupBy, Options};

const PROFILE: &str = "
# Debug builds compile and link sooner without this for the dependencies. Your own code keeps it.
[profile.dev.package.\"*\"]
debug = false
";

/// Names that cargo refuses for a binary, or that would hide a crate which the code uses.
const RESERVED: [&str; 16] = [
    "alloc",
    "build",
    "core",
    "deps",
    "examples",
    "incremental",
    "proc-macro",
    "specus",
    "specus-build",
    "specus-cli",
    "specus-client",
    "specus-core",
    "specus-store",
    "std",
    "test",
    "tokio",
];

/// The script that holds the generator, or else the one that runs this command.
pub(super) fn build_script(holds_generator: bool) -> String {
    if holds_generator {
        return "fn main() -> specus_cli::Result<()> {\n    specus_cli::build()\n}\n".to_owned();
    }
    let call =
        own_path().map_or("refresh()".to_owned(), |path| format!("refresh_with({:?})", portable(&path)));
    let comment = "// Runs `specus gen` when the document or its settings have changed.";
    format!("{comment}\nfn main() -> specus_build::Result {{\n    specus_build::{call}\n}}\n")
}

/// Where this command is, unless its name alone finds it.
fn own_path() -> Option<PathBuf> {
    let own = std::env::current_exe().ok()?;
    let name = Path::new("specus").with_extension(std::env::consts::EXE_EXTENSION);
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&folders).find_map(|folder| folder.join(&name).canonicalize().ok());
    (found != own.canonicalize().ok()).then_some(own)
}

/// `module` is the one in `src` that holds the generated code, if any does.
pub(super) fn manifest(
    root: &Path,
    document: &Document,
    api: &Api,
    origin: &Origin,
    placed: &Placed,
    module: Option<&str>,
) -> String {
    let mut features = api.features();
    features.extend(["docs-page", "telemetry"].into_iter().filter(|_| api.server));
    features.retain(|feature| api.server || *feature != "client");
    features.sort_unstable();
    let features = match features.into_iter().map(quoted).collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => none,
        list => format!(", features = [{list}]"),
    };
    let keys =
        |folder| if api.client.is_some() { origin.publishable_keys(folder) } else { origin.keys(folder) };
    // Generated code and macros name `specus`, and the lower crates have the same paths.
    let runtime = match (api.server, &api.client) {
        (true, _) => keys("runtime"),
        (false, Some(_)) => format!("package = \"specus-client\", {}", keys("runtime/client")),
        (false, None) => format!("package = \"specus-core\", {}", keys("runtime/core")),
    };
    let generator = match module {
        Some(_) => format!("specus-build = {{ {} }}", keys("cli/build")),
        None => format!("specus-cli = {{ {}, default-features = false }}", keys("cli")),
    };
    let has_store =
        api.models.iter().flat_map(|model| &model.derives).any(|it| it.starts_with("specus_store::"));
    let store =
        if has_store { format!("specus-store = {{ {} }}\n", keys("runtime/store")) } else { String::new() };
    let patches = origin.patches(|name| match name {
        "specus" => api.server,
        "specus-build" => module.is_some(),
        "specus-cli" | "specus-templates" => module.is_none(),
        "specus-client" => api.client.is_some(),
        "specus-store" | "specus-store-macros" => has_store,
        _ => true,
    });
    let (name, profile) = (name(root, api), if api.server { PROFILE } else { "" });
    let about = if api.client.is_some() { about(document) } else { String::new() };
    let settings = settings(&placed.path, module, &placed.options);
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
{about}
[package.metadata.specus]
{settings}
[dependencies]
specus = {{ {runtime}{features} }}
tokio = {{ version = "1.54.2", features = ["macros", "rt-multi-thread"] }}
{store}
[build-dependencies]
{generator}
{profile}{patches}{workspace}"#
    );
    text.split_inclusive('\n').filter(|line| api.server || !line.starts_with("tokio =")).collect()
}

/// A string of TOML, whose escapes are JSON's.
pub(super) fn quoted(text: &str) -> String {
    specus_common::Json::from(text).to_string().replace('\u{7f}', "\\u007f")
}

/// The keys that a registry asks of a package.
fn about(document: &Document) -> String {
    let stated = |at: &str| document.root.pointer(at).and_then(|text| text.as_str());
    let title = Vec::from_iter(stated("/info/title").unwrap_or("an HTTP API").split_whitespace()).join(" ");
    let license = stated("/info/license/identifier").or(match stated("/info/license/name") {
        Some("MIT" | "MIT License") => Some("MIT"),
        Some("Apache 2.0" | "Apache-2.0") => Some("Apache-2.0"),
        _ => None,
    });
    let license = match license {
        Some(license) => format!("license = {}", quoted(license)),
        None => "# Choose one before you publish.\n# license = \"MIT OR Apache-2.0\"".to_owned(),
    };
    let description = quoted(&format!("A client for {title}"));
    format!(
        "description = {description}\n{license}\nreadme = \"README.md\"\ncategories = [\"api-bindings\"]\n"
    )
}

/// The folder's name, or the nearest to it that a package can have.
pub(super) fn name(root: &Path, api: &Api) -> String {
    let word = match (api.server, &api.client) {
        (true, _) => "server",
        (false, Some(_)) => "client",
        (false, None) => "types",
    };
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

/// The lines of `[package.metadata.specus]`.
fn settings(document: &Path, module: Option<&str>, options: &Options) -> String {
    let path = |path: &Path| quoted(&portable(path));
    let joined = |items: Vec<String>| (!items.is_empty()).then(|| items.join(", "));
    let list = |items: Vec<String>| joined(items).map(|items| format!("[{items}]"));
    let table = |entries: Vec<String>| joined(entries).map(|entries| format!("{{ {entries} }}"));
    let texts = |all: &[String]| list(all.iter().map(|text| quoted(text)).collect());
    let types = |all: &[(String, String)]| {
        // A key may stand once, and of several flags for one the last counts.
        let all: IndexMap<&String, &String> = all.iter().map(|(name, path)| (name, path)).collect();
        table(all.iter().map(|(name, path)| format!("{} = {}", quoted(name), quoted(path))).collect())
    };
    let maps = options.maps.iter().map(|(url, file)| format!("{} = {}", quoted(url), path(file)));
    let lines = [
        ("document", Some(path(document))),
        ("out", module.map(|module| quoted(&format!("src/{module}")))),
        ("edition", Some((options.edition as u8).to_string())),
        ("server", options.no_server.then(|| false.to_string())),
        ("client", options.client.then(|| true.to_string())),
        ("mock", options.mock.then(|| true.to_string())),
        ("strict", options.strict.then(|| true.to_string())),
        ("allow", texts(&options.allowed)),
        ("overlays", list(options.overlays.iter().map(|it| path(it)).collect())),
        ("maps", table(maps.collect())),
        ("only", texts(&options.only)),
        ("group-by", (options.group_by == GroupBy::Resource).then(|| quoted("resource"))),
        ("types", types(&options.types)),
        ("formats", types(&options.formats)),
        ("derives", texts(&options.derives)),
        ("without", texts(&options.without)),
    ];
    lines.into_iter().filter_map(|(key, value)| Some(format!("{key} = {}\n", value?))).collect()
}
