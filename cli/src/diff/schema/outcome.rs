//! Lists the changes within a pair of schemas, each with the way to its place.

use std::collections::VecDeque;

use foldhash::HashSet;

use super::{Node, NodeId};
use crate::budget::{BYTES_PER_UNIT, Budget, MEMBER};
use crate::diff::change::Finding;

/// A place or a message of more bytes than this loses its middle.
const LONGEST: usize = 1000;

pub(in crate::diff) struct Outcome {
    nodes: Vec<Node>,
    /// For listing each change once.
    budget: Budget,
    /// For listing changes again, at the other operations that reach them. That ends once this is spent.
    repeats: Budget,
    listed: HashSet<NodeId>,
}

impl Outcome {
    pub(super) fn new(nodes: Vec<Node>, budget: Budget) -> Self {
        Self { nodes, repeats: budget.clone(), budget, listed: HashSet::default() }
    }

    /// Whether changes may be missing at some of the places that share them.
    pub fn is_abridged(&self) -> bool {
        self.repeats.is_spent()
    }

    /// The changes within a pair. One that several places share is given at the nearest. `None` if
    /// there are too many to list even once.
    pub fn findings(&mut self, root: NodeId) -> Option<impl Iterator<Item = (String, Finding)>> {
        let mut found = Vec::new();
        let mut seen = HashSet::from_iter([root]);
        let mut pending = VecDeque::from([(String::new(), root)]);
        while let Some((place, id)) = pending.pop_front() {
            let node = &self.nodes[id];
            let steps = node.children.len() + node.findings.len() * (MEMBER + place.len() / BYTES_PER_UNIT);
            if self.listed.insert(id) {
                self.budget.spend(steps).then_some(())?;
            } else if !self.repeats.spend(steps) {
                continue;
            }
            let below = |step: &str| abridged(format!("{place}{step}").trim_start_matches(['.', ' ']));
            let findings = node.findings.iter();
            found.extend(
                findings.map(|(step, (effect, message))| (below(step), (*effect, abridged(message)))),
            );
            let unseen = node.children.iter().filter(|(_, child)| seen.insert(*child));
            pending.extend(unseen.map(|(step, child)| (below(step), *child)));
        }
        Some(found.into_iter())
    }
}

fn abridged(text: &str) -> String {
    if text.len() <= LONGEST {
        return text.to_owned();
    }
    let (start, end) =
        (text.floor_char_boundary(LONGEST / 2), text.ceil_char_boundary(text.len() - LONGEST / 2));
    format!("{}…{}", &text[..start], &text[end..])
}
