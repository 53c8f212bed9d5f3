//! The dependencies among the children of one module.
//!
//! A child stands for all that is inside it. The parent's own code is a node too, since a child that
//! takes a type from its parent, while the parent calls the child, makes a circle like any other.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::resolve::{Target, resolve};
use crate::tree::{Crate, ModuleId};

/// The first place in one file where one node uses another.
pub(crate) struct Edge {
    pub from: ModuleId,
    pub to: ModuleId,
    /// The file, the line and the path.
    pub place: String,
}

pub(crate) fn edges(krate: &Crate, parent: ModuleId) -> Vec<Edge> {
    let node_of = |id: ModuleId| {
        let node = krate.ancestors(id).find(|it| *it == parent || krate.modules[*it].parent == Some(parent));
        node.filter(|node| !krate.only_reexports(*node))
    };
    let (mut edges, mut seen) = (Vec::new(), BTreeSet::new());
    for (id, module) in krate.modules.iter().enumerate() {
        let Some(from) = node_of(id) else { continue };
        for mention in &module.mentions {
            // A parent does not depend on what it only passes on.
            if id == parent && mention.import.as_ref().is_some_and(|import| import.is_reexport) {
                continue;
            }
            let to = match resolve(krate, id, mention) {
                // After `use super::*`, the names that are then written tell what is used.
                Target::Module(to) if to == parent => None,
                Target::Module(to) | Target::ItemOf(to) => node_of(to),
                Target::Outside => None,
            };
            if let Some(to) = to.filter(|to| *to != from && seen.insert((id, *to))) {
                let (file, path) = (module.file.display(), mention.segments.join("::"));
                edges.push(Edge { from, to, place: format!("{file}:{}: `{path}`", mention.line) });
            }
        }
    }
    edges
}

/// The edges of a shortest circle through `start`.
pub(crate) fn shortest_circle(edges: &[Edge], start: ModuleId) -> Option<Vec<&Edge>> {
    let (mut reached_by, mut queue) = (BTreeMap::<ModuleId, &Edge>::new(), VecDeque::from([start]));
    while let Some(node) = queue.pop_front() {
        for edge in edges.iter().filter(|edge| edge.from == node) {
            if edge.to == start {
                let back = std::iter::successors(Some(edge), |edge| reached_by.get(&edge.from).copied());
                return Some(Vec::from_iter(back).into_iter().rev().collect());
            }
            reached_by.entry(edge.to).or_insert_with(|| {
                queue.push_back(edge.to);
                edge
            });
        }
    }
    None
}
