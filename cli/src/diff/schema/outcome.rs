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
    /// Many operations can each reach many changes. Once this is spent, no change is listed again.
    budget: Budget,
    listed: HashSet<NodeId>,
}

impl Outcome {
    pub(super) fn new(nodes: Vec<Node>, budget: Budget) -> Self {
        Self { nodes, budget, listed: HashSet::default() }
    }

    /// Whether changes may be missing at some of the places that share them.
    pub fn is_abridged(&self) -> bool {
        self.budget.is_spent()
    }

    /// The changes within a pair. One that several places share is given at the nearest.
    pub fn findings(&mut self, root: NodeId) -> impl Iterator<Item = (String, Finding)> {
        let (mut found, repeats) = (Vec::new(), !self.is_abridged());
        let mut seen = HashSet::from_iter([root]);
        let mut pending = VecDeque::from([(String::new(), root)]);
        while let Some((place, id)) = pending.pop_front() {
            if !self.listed.insert(id) && !repeats {
                continue;
            }
            let below = |step: &str| abridged(format!("{place}{step}").trim_start_matches(['.', ' ']));
            let node = &self.nodes[id];
            for (step, (effect, message)) in &node.findings {
                let (place, message) = (below(step), abridged(message));
                self.budget.spend(MEMBER + (place.len() + message.len()) / BYTES_PER_UNIT);
                found.push((place, (*effect, message)));
            }
            self.budget.spend(node.children.len());
            let unseen = node.children.iter().filter(|(_, child)| seen.insert(*child));
            pending.extend(unseen.map(|(step, child)| (below(step), *child)));
        }
        found.into_iter()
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
