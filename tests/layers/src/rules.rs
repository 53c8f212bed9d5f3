//! The rules that a crate can be held to. Each gives its faults as text, and none if it holds.

use std::collections::BTreeSet;

use crate::graph::{Edge, edges, shortest_circle};
use crate::tree::{Crate, ModuleId, ROOT};

/// Each top-level module in `order` uses only those before it.
///
/// A module that the order leaves out counts as above them all: it may use them, and they may not use it.
pub fn order(krate: &Crate, order: &[&str]) -> Vec<String> {
    let root = &krate.modules[ROOT];
    let missing = order.iter().filter(|name| !root.children.contains_key(**name));
    let missing =
        missing.map(|name| format!("{}: has no module `{name}`, which its order names", root.file.display()));
    let upward = edges(krate, ROOT).into_iter().filter(|edge| edge.to != ROOT).filter_map(|edge| {
        let (from, to) = (krate.path_of(edge.from), krate.path_of(edge.to));
        let rank = |name: &str| order.iter().position(|it| *it == name);
        let reason = match (rank(&from)?, rank(&to)) {
            (own, Some(other)) if other < own => return None,
            (_, Some(_)) => "comes after it",
            (_, None) => "is not in the order",
        };
        Some(format!("{}: upward import: `{from}` uses `{to}`, which {reason}", edge.place))
    });
    missing.chain(upward).collect()
}

/// The top-level modules form no circle.
pub fn circles(krate: &Crate) -> Vec<String> {
    circles_among_children(krate, ROOT)
}

/// The modules within the one at this path, such as `load`, form no circle at any depth.
pub fn circles_within(krate: &Crate, path: &str) -> Vec<String> {
    let all = || 0..krate.modules.len();
    let Some(outer) = all().find(|id| krate.path_of(*id) == path) else {
        return vec![format!("{}: has no module `{path}`", krate.modules[ROOT].file.display())];
    };
    let within = all().filter(|id| krate.ancestors(*id).any(|it| it == outer));
    within.flat_map(|id| circles_among_children(krate, id)).collect()
}

/// A shortest circle through each module that is in one, so that a large tangle is told in small pieces.
fn circles_among_children(krate: &Crate, parent: ModuleId) -> Vec<String> {
    let edges = edges(krate, parent);
    let starts = BTreeSet::from_iter(edges.iter().map(|edge| edge.from));
    let mut told = BTreeSet::new();
    let circles = starts.into_iter().filter_map(|start| shortest_circle(&edges, start));
    circles
        .filter(|circle| told.insert(BTreeSet::from_iter(circle.iter().map(|edge| edge.from))))
        .map(|circle| describe(krate, &circle))
        .collect()
}

fn describe(krate: &Crate, circle: &[&Edge]) -> String {
    let names = Vec::from_iter(circle.iter().chain(circle.first()).map(|edge| krate.path_of(edge.from)));
    let places = String::from_iter(circle.iter().map(|edge| format!("\n  {}", edge.place)));
    format!("circle: {}{places}", names.join(" -> "))
}
