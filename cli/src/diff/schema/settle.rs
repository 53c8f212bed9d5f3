//! Works out how each pair shifts with all that is inside it.
//!
//! Pairs may refer to each other in circles. Each starts with no shift, and grows only for a reason, so a
//! recursive schema that has not changed comes out as such.

use super::Graph;
use super::node::{Certainty, Covers, Difference, Link, Node, NodeId, Shift, Way};

impl Graph<'_, '_> {
    pub(super) fn settle(&mut self) {
        let mut dependents = vec![Vec::new(); self.nodes.len()];
        for (id, node) in self.nodes.iter_mut().enumerate() {
            (node.shift, node.is_changed) = (Shift::NONE, false);
            node.inputs().for_each(|input| dependents[input].push(id));
        }
        self.sides.spend(self.nodes.len());
        let mut pending: Vec<NodeId> = (0..self.nodes.len()).collect();
        while !pending.is_empty() {
            let mut next = Vec::new();
            // Inner pairs mostly come later than those that hold them.
            for id in pending.into_iter().rev() {
                let outcome = self.nodes[id].evaluate(&self.nodes);
                let node = &mut self.nodes[id];
                if outcome != (node.shift, node.is_changed) {
                    (node.shift, node.is_changed) = outcome;
                    next.extend(&dependents[id]);
                }
            }
            next.sort_unstable();
            next.dedup();
            pending = next;
        }
    }
}

impl Node<'_> {
    fn inputs(&self) -> impl Iterator<Item = NodeId> {
        let inner = self.differences.iter().filter_map(|it| Some(it.inner.as_ref()?.0));
        let covers =
            self.differences.iter().map(|it| &it.covers).chain(self.links.iter().map(|it| &it.covers));
        self.links.iter().map(|link| link.node).chain(inner).chain(covers.flatten().flatten().copied())
    }

    fn evaluate(&self, nodes: &[Node<'_>]) -> (Shift, bool) {
        if !self.is_compared {
            return (Shift::BOTH, true);
        }
        let own = self.differences.iter().filter(|it| it.is_there(nodes)).map(|it| it.shift(nodes));
        let inner = self.links.iter().filter(|it| nodes[it.node].is_changed).map(|it| it.shift(nodes));
        let all = own.chain(inner).reduce(Shift::or);
        let shift = all.unwrap_or_default();
        (
            Shift::each(|way| if self.is_ruled_out[way as usize] { Certainty::No } else { shift.of(way) }),
            all.is_some(),
        )
    }
}

/// A member's values are not lost where another member takes them all.
fn covered(shift: Shift, covers: &Covers, nodes: &[Node<'_>]) -> Shift {
    let is_covered =
        |way: Way| covers[way as usize].iter().any(|it| nodes[*it].shift.of(way) == Certainty::No);
    Shift::each(|way| if is_covered(way) { Certainty::No } else { shift.of(way) })
}

impl Link<'_> {
    pub(super) fn shift(&self, nodes: &[Node<'_>]) -> Shift {
        covered(nodes[self.node].shift, &self.covers, nodes)
    }
}

impl Difference<'_> {
    pub(super) fn is_there(&self, nodes: &[Node<'_>]) -> bool {
        self.inner.as_ref().is_none_or(|(inner, _)| nodes[*inner].is_changed)
    }

    pub(super) fn shift(&self, nodes: &[Node<'_>]) -> Shift {
        let taken = self.inner.iter().flat_map(|(inner, through)| {
            through.iter().map(|(from, to, most)| Shift::only(*to, nodes[*inner].shift.of(*from).min(*most)))
        });
        covered(taken.fold(self.shift, Shift::or), &self.covers, nodes)
    }
}
