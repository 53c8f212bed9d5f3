//! Compares schemas.
//!
//! Each pair of an old and a new schema is compared once, and becomes a node of a graph. So shared
//! and recursive schemas cost no more than others, and nothing here recurses through references.
//!
//! The rules say of each difference whether it narrows or widens what is allowed: yes, no or maybe. They
//! may err towards yes, but a no is a proof. Where that depends on other pairs, as under `not`, `settle`
//! works it out once all are compared.

mod choice;
mod condition;
mod discriminator;
mod disjoint;
mod evaluated;
mod items;
mod keywords;
mod names;
mod node;
mod outcome;
mod pair;
mod pairing;
mod properties;
mod scalar;
mod settle;
mod summary;
mod types;
mod union;
mod view;

use foldhash::{HashMap, HashSet};
pub(super) use node::{Difference, Mode, Node, NodeId, Probe, Step};
pub(super) use outcome::{Met, Outcome};
use pair::Pair;
use specus_common::{Json, Kinds};
use summary::Summaries;
use view::{Subject, View};

use super::judge::Judge;
use super::side::Sides;
use crate::budget::{Budget, MEMBER};

pub(super) struct Graph<'j, 'a> {
    sides: Sides<'a>,
    judge: &'j Judge<'a>,
    subtypes: [discriminator::Subtypes<'a>; 2],
    summaries: Summaries<'a>,
    nodes: Vec<Node<'a>>,
    ids: HashMap<([view::Identity; 2], Mode), NodeId>,
    /// The old document's schemas that have been compared.
    met: HashSet<*const Json>,
    pending: Vec<NodeId>,
    choices: Vec<choice::Choice<'a>>,
}

impl<'j, 'a> Graph<'j, 'a> {
    pub(super) fn new(sides: Sides<'a>, judge: &'j Judge<'a>) -> Self {
        Self {
            sides,
            judge,
            subtypes: sides.both().map(discriminator::Subtypes::new),
            summaries: Summaries::default(),
            nodes: Vec::new(),
            ids: HashMap::default(),
            met: HashSet::default(),
            pending: Vec::new(),
            choices: Vec::new(),
        }
    }

    pub(super) fn compare(&mut self, old: Option<&'a Json>, new: Option<&'a Json>, mode: Mode) -> NodeId {
        let root = self.node([Subject::new(self.sides.old, old), Subject::new(self.sides.new, new)], mode);
        self.compare_pending();
        root
    }

    fn compare_pending(&mut self) {
        while let Some(id) = self.pending.pop() {
            // Merged `allOf`s can combine into exponentially many pairs.
            if self.sides.spend(MEMBER) {
                let Node { subjects, mode, .. } = &self.nodes[id];
                let node = Node::new(subjects.clone(), *mode);
                let views = [0, 1].map(|at| View::new(self.sides.both()[at], &node.subjects[at]));
                self.met.extend(views[0].parts.iter().map(|part| std::ptr::from_ref(*part)));
                let node = Pair { graph: self, id, views: &views, node }.compare();
                self.nodes[id] = Node { is_compared: self.sides.spend(0), ..node };
            }
        }
    }

    /// Whether a schema of the old document has been compared with anything.
    pub(super) fn has_met(&self, schema: &'a Json) -> bool {
        self.met.contains(&std::ptr::from_ref(self.sides.old.skip_references(schema)))
    }

    /// Whether the schema that a writer goes by allows a list or an object.
    pub(super) fn is_compound(&self, old: Option<&'a Json>, new: Option<&'a Json>, mode: Mode) -> bool {
        let (side, schema) = mode.flow.writer((self.sides.old, old), (self.sides.new, new));
        self.summaries.at(side, schema.as_slice()).kinds.has(Kinds::ARRAY | Kinds::OBJECT)
    }

    fn node(&mut self, subjects: [Subject<'a>; 2], mode: Mode) -> NodeId {
        self.sides.spend(MEMBER / 4);
        *self.ids.entry((subjects.each_ref().map(Subject::identity), mode)).or_insert_with(|| {
            self.pending.push(self.nodes.len());
            self.nodes.push(Node::new(subjects, mode));
            self.nodes.len() - 1
        })
    }

    /// Works out what depends on other pairs. `budget` is for that, and again for listing the changes.
    pub(super) fn finish(mut self, budget: Budget) -> Outcome<'a> {
        // What follows only sharpens verdicts, so running out leaves them cautious and fails nothing.
        self.sides.refill(&budget);
        self.settle();
        if self.add_covers() {
            self.compare_pending();
            self.settle();
        }
        self.sides.refill(&budget);
        while self.add_overlaps() {
            self.settle();
        }
        Outcome::new(self.nodes, budget)
    }
}
