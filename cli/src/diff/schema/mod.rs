//! Compares schemas.
//!
//! Each pair of an old and a new schema is compared once, and becomes a node of a graph. So shared
//! and recursive schemas cost no more than others, and nothing here recurses through references.

mod discriminator;
mod members;
mod outcome;
mod pairing;
mod scalar;
mod summary;
mod union;
mod view;

use foldhash::{HashMap, HashSet};
use outcome::Outcome;
use specus_common::{Json, Kinds};
use summary::Summaries;
use view::{Subject, View};

use super::change::{Effect, Finding, Flow};
use super::side::Sides;
use crate::budget::{Budget, MEMBER};

pub(super) type NodeId = usize;

/// What comparing two schemas gives, short of what is inside them.
#[derive(Default)]
struct Node {
    /// Each with the step to its place, which is empty for the schema itself.
    findings: Vec<(String, Finding)>,
    children: Vec<(String, NodeId)>,
}

type Key = (Vec<*const Json>, Vec<*const Json>, Flow);

pub(super) struct Graph<'a> {
    sides: Sides<'a>,
    subtypes: [discriminator::Subtypes<'a>; 2],
    summaries: Summaries<'a>,
    nodes: Vec<Node>,
    ids: HashMap<Key, NodeId>,
    /// The old document's schemas that have been compared.
    met: HashSet<*const Json>,
    pending: Vec<(NodeId, Subject<'a>, Subject<'a>, Flow)>,
}

/// One pair while it is compared.
struct Pair<'g, 'a> {
    graph: &'g mut Graph<'a>,
    flow: Flow,
    node: Node,
}

impl<'a> Graph<'a> {
    pub(super) fn new(sides: Sides<'a>) -> Self {
        let subtypes = [sides.old, sides.new].map(discriminator::Subtypes::new);
        Self {
            sides,
            subtypes,
            summaries: Summaries::default(),
            nodes: Vec::new(),
            ids: HashMap::default(),
            met: HashSet::default(),
            pending: Vec::new(),
        }
    }

    pub(super) fn compare(&mut self, old: Option<&'a Json>, new: Option<&'a Json>, flow: Flow) -> NodeId {
        let root = self.node(Subject::new(self.sides.old, old), Subject::new(self.sides.new, new), flow);
        while let Some((id, old, new, flow)) = self.pending.pop() {
            // Merged `allOf`s can combine into exponentially many pairs.
            if self.sides.spend(MEMBER) {
                let mut pair = Pair { graph: self, flow, node: Node::default() };
                pair.compare(&old, &new);
                self.nodes[id] = pair.node;
            }
        }
        root
    }

    /// Whether a schema of the old document has been compared with anything.
    pub(super) fn has_met(&self, schema: &'a Json) -> bool {
        self.met.contains(&std::ptr::from_ref(self.sides.old.skip_references(schema)))
    }

    /// Whether a schema of the old document allows a list or an object.
    pub(super) fn was_compound(&self, schema: Option<&'a Json>) -> bool {
        self.summaries.at(self.sides.old, schema.as_slice()).kinds.has(Kinds::ARRAY | Kinds::OBJECT)
    }

    fn node(&mut self, old: Subject<'a>, new: Subject<'a>, flow: Flow) -> NodeId {
        *self.ids.entry((old.addresses(), new.addresses(), flow)).or_insert_with(|| {
            self.pending.push((self.nodes.len(), old, new, flow));
            self.nodes.push(Node::default());
            self.nodes.len() - 1
        })
    }

    /// Cuts off all that leads to no change, which is nearly everything.
    pub(super) fn finish(mut self, budget: Budget) -> Outcome {
        let mut parents = vec![Vec::new(); self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate() {
            node.children.iter().for_each(|(_, child)| parents[*child].push(id));
        }
        let mut is_changed = vec![false; self.nodes.len()];
        let mut pending: Vec<NodeId> =
            (0..self.nodes.len()).filter(|id| !self.nodes[*id].findings.is_empty()).collect();
        while let Some(id) = pending.pop() {
            is_changed[id] = true;
            pending.append(&mut parents[id]);
        }
        self.nodes.iter_mut().for_each(|node| node.children.retain(|(_, child)| is_changed[*child]));
        Outcome::new(self.nodes, budget)
    }
}

impl<'a> Pair<'_, 'a> {
    fn compare(&mut self, old: &Subject<'a>, new: &Subject<'a>) {
        let sides = self.graph.sides;
        let (old_view, new_view) = (View::new(sides.old, old), View::new(sides.new, new));
        self.graph.met.extend(old_view.parts.iter().map(|part| std::ptr::from_ref(*part)));
        if old_view.unions.len() != new_view.unions.len() {
            return self.reshaped_union((old, &old_view), (new, &new_view));
        }
        let (old, new) = (old_view, new_view);
        self.values(&old, &new);
        // What is said of a kind that only one side allows is part of that change.
        let shared = old.kinds & new.kinds;
        self.bounds(&old, &new, shared);
        if shared.has(Kinds::OBJECT) {
            self.properties(&old, &new);
            self.discriminators(&old, &new);
        }
        if shared.has(Kinds::ARRAY) {
            self.items(&old, &new);
        }
        self.unions(&old, &new);
        self.other_keywords(&old, &new);
    }

    fn note(&mut self, effect: Effect, message: String) {
        self.node.findings.push((String::new(), (effect, message)));
    }

    fn descend(&mut self, step: String, old: &[&'a Json], new: &[&'a Json]) {
        let sides = self.graph.sides;
        if !(old.is_empty() && new.is_empty()) {
            self.link(
                step,
                Subject::new(sides.old, old.iter().copied()),
                Subject::new(sides.new, new.iter().copied()),
            );
        }
    }

    fn link(&mut self, step: String, old: Subject<'a>, new: Subject<'a>) {
        self.graph.sides.spend(MEMBER / 4);
        let child = self.graph.node(old, new, self.flow);
        self.node.children.push((step, child));
    }
}
