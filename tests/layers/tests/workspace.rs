//! Holds every crate of the workspace to its layers.

use std::fs;
use std::path::{Path, PathBuf};

use specus_layers::{Crate, circles, circles_within, order};

/// The crates with a stated order, in which a module may use only those before it.
#[rustfmt::skip]
const ORDERS: &[(&str, &[&str])] = &[
    // specus-core
    ("runtime/core", &["fault", "stream", "model", "codec", "body", "operation", "sample"]),
    // specus
    ("runtime", &[
        "message", "document", "channel", "security", "middleware", "router", "resource", "export", "mock",
        "relay", "server", "testing",
    ]),
    // specus-client
    ("runtime/client", &[
        "error", "clock", "address", "transport", "credential", "retry", "declared", "settings", "exchange",
        "paging", "call", "session",
    ]),
];

/// The modules that have no circle inside either, each with its crate.
const WITHOUT_INNER_CIRCLES: &[(&str, &str)] = &[("cli", "load")];

#[test]
fn no_module_imports_upward() {
    assert_none(ORDERS.iter().flat_map(|(folder, names)| check(&library(folder), |it| order(it, names))));
}

#[test]
fn no_crate_has_a_circle_of_top_level_modules() {
    let roots = crate_roots();
    assert!(roots.contains(&library("runtime")), "the workspace's members were not found: {roots:?}");
    assert_none(roots.iter().flat_map(|root| check(root, circles)));
}

#[test]
fn chosen_modules_have_no_circle_inside() {
    let faults = |(folder, module): &(&str, &str)| check(&library(folder), |it| circles_within(it, module));
    assert_none(WITHOUT_INNER_CIRCLES.iter().flat_map(faults));
}

#[track_caller]
fn assert_none(faults: impl Iterator<Item = String>) {
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "{} faults:\n{}\n", faults.len(), faults.join("\n"));
}

fn check(root: &Path, rule: impl Fn(&Crate) -> Vec<String>) -> Vec<String> {
    let read = |file: &Path| fs::read_to_string(workspace().join(file)).ok();
    Crate::read(root, &read).map_or_else(|error| vec![error], |krate| rule(&krate))
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn library(folder: &str) -> PathBuf {
    Path::new(folder).join("src/lib.rs")
}

/// The `lib.rs` and `main.rs` of each member.
fn crate_roots() -> Vec<PathBuf> {
    let manifest = fs::read_to_string(workspace().join("Cargo.toml")).unwrap();
    let (members, _) = manifest.split_once("\nmembers = [").unwrap().1.split_once(']').unwrap();
    let folders = members.split('"').skip(1).step_by(2).flat_map(|member| match member.strip_suffix("/*") {
        Some(parent) => {
            let entries = fs::read_dir(workspace().join(parent)).unwrap();
            entries.map(|entry| Path::new(parent).join(entry.unwrap().file_name())).collect()
        }
        None => vec![PathBuf::from(member)],
    });
    let roots = folders.flat_map(|folder| ["src/lib.rs", "src/main.rs"].map(|file| folder.join(file)));
    roots.filter(|root| workspace().join(root).exists()).collect()
}
