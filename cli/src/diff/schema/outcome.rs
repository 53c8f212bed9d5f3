//! Lists the changes within a pair of schemas, each with the way to its place.

use std::collections::VecDeque;
use std::rc::Rc;

use foldhash::HashSet;

use super::node::{Certainty, Difference, Node, NodeId, Shift};
use crate::budget::{BYTES_PER_UNIT, Budget, MEMBER};
use crate::diff::change::Effect;
use crate::diff::rule::Rule;

/// A place or a message of more bytes than this loses its middle.
const LONGEST: usize = 1000;
/// The way to a change is kept up to this many steps, which no real value exceeds.
const DEEPEST: usize = 40;

pub(in crate::diff) struct Outcome<'a> {
    pub(in crate::diff) nodes: Vec<Node<'a>>,
    /// For listing each change once.
    budget: Budget,
    /// For listing changes again, at the other operations that reach them. That ends once this is spent.
    repeats: Budget,
    listed: HashSet<NodeId>,
}

/// A difference, as it is met from one root.
pub(in crate::diff) struct Met {
    pub(in crate::diff) node: NodeId,
    /// Its position among those of the node.
    pub(in crate::diff) difference: usize,
    pub(in crate::diff) effect: Effect,
    /// Whether a witness may exist. One makes the change breaking.
    pub(in crate::diff) may_be_shown: bool,
    pub(in crate::diff) place: String,
    pub(in crate::diff) message: String,
    /// Each node from the root on, with the position of the link that is taken from it.
    pub(in crate::diff) route: Option<Rc<[(NodeId, usize)]>>,
}

impl<'a> Outcome<'a> {
    /// Cuts off all that leads to no change, which is nearly everything.
    pub(super) fn new(mut nodes: Vec<Node<'a>>, budget: Budget) -> Self {
        let is_changed = Vec::from_iter(nodes.iter().map(|node| node.is_changed));
        for node in &mut nodes {
            node.links.retain(|link| is_changed[link.node]);
            node.differences.retain(|it| it.inner.as_ref().is_none_or(|(inner, _)| is_changed[*inner]));
        }
        Self { nodes, repeats: budget.clone(), budget, listed: HashSet::default() }
    }

    pub fn is_changed(&self, root: NodeId) -> bool {
        self.nodes[root].is_changed
    }

    /// Whether changes may be missing at some of the places that share them.
    pub fn is_abridged(&self) -> bool {
        self.repeats.is_spent()
    }

    /// The changes within a pair. One that several places share is given at the nearest. `None` if
    /// there are too many to list even once.
    pub fn findings(&mut self, root: NodeId) -> Option<Vec<Met>> {
        let mut found = Vec::new();
        let harm = self.nodes[root].mode.harm();
        // With each pair: whether something around it proves that it does no harm.
        let mut seen = HashSet::from_iter([(root, false)]);
        let mut pending = VecDeque::from([(String::new(), root, false, Some(Rc::from([])))]);
        while let Some((place, id, is_harmless, route)) = pending.pop_front() {
            let node = &self.nodes[id];
            let steps = node.links.len() + node.differences.len() * (MEMBER + place.len() / BYTES_PER_UNIT);
            if self.listed.insert(id) {
                self.budget.spend(steps).then_some(())?;
            } else if !self.repeats.spend(steps) {
                continue;
            }
            let is_harmless = is_harmless || node.is_ruled_out[harm as usize];
            for (position, difference) in node.differences.iter().enumerate() {
                let certainty =
                    if is_harmless { Certainty::No } else { difference.shift(&self.nodes).of(harm) };
                let effect = difference.floor.min(match certainty {
                    Certainty::Yes => Effect::Breaking,
                    Certainty::Maybe => Effect::Unclassified,
                    Certainty::No => Effect::Compatible,
                });
                // An overlap is a consequence of other changes, which are listed themselves.
                if difference.rule != Rule::MembersOverlap || effect != Effect::Compatible {
                    found.push(Met {
                        node: id,
                        difference: position,
                        effect,
                        may_be_shown: certainty > Certainty::No,
                        place: difference.place(&place),
                        message: abridged(&self.message(difference)),
                        route: route.clone(),
                    });
                }
            }
            for (position, link) in node.links.iter().enumerate() {
                let is_covered = link.shift(&self.nodes).of(harm) < self.nodes[link.node].shift.of(harm);
                if seen.insert((link.node, is_harmless || is_covered)) {
                    let route: Option<&Rc<[_]>> = route.as_ref().filter(|route| route.len() < DEEPEST);
                    let route = route.map(|route| route.iter().copied().chain([(id, position)]).collect());
                    pending.push_back((
                        below(&place, &link.step),
                        link.node,
                        is_harmless || is_covered,
                        route,
                    ));
                }
            }
        }
        Some(found)
    }

    /// With the nearest difference of its inner pair, if it has one.
    fn message(&self, difference: &Difference<'_>) -> String {
        const SEARCHED: usize = 200;
        let message = &difference.message;
        let inner = difference.inner.as_ref().filter(|_| message.ends_with("changed"));
        let Some((inner, _)) = inner else { return message.clone() };
        let must_shift = self.nodes[*inner].shift != Shift::NONE;
        let mut pending = VecDeque::from([(String::new(), *inner)]);
        for _ in 0..SEARCHED {
            let Some((place, id)) = pending.pop_front() else { break };
            let Node { differences, links, .. } = &self.nodes[id];
            if let Some(first) =
                differences.iter().find(|it| !must_shift || it.shift(&self.nodes) != Shift::NONE)
            {
                let place = first.place(&place);
                return format!(
                    "{message} ({place}{}{})",
                    if place.is_empty() { "" } else { ": " },
                    first.message
                );
            }
            pending.extend(links.iter().take(SEARCHED).map(|link| (below(&place, &link.step), link.node)));
        }
        message.clone()
    }
}

impl Difference<'_> {
    /// Its place, given that of its schema.
    pub(in crate::diff) fn place(&self, outer: &str) -> String {
        self.property.map_or_else(|| outer.to_owned(), |name| below(outer, &format_args!(".{name}")))
    }
}

fn below(place: &str, step: &dyn std::fmt::Display) -> String {
    abridged(format!("{place}{step}").trim_start_matches(['.', ' ']))
}

fn abridged(text: &str) -> String {
    if text.len() <= LONGEST {
        return text.to_owned();
    }
    let (start, end) =
        (text.floor_char_boundary(LONGEST / 2), text.ceil_char_boundary(text.len() - LONGEST / 2));
    format!("{}…{}", &text[..start], &text[end..])
}
