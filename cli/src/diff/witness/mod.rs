//! Looks for a message that proves a change to break: one that its writer's document allows, and its
//! reader's refuses.
//!
//! `aims` says what a value must be like to fall foul of the change. The sampler makes such a value at the
//! change's own place, `value` builds the rest around it, and `message` the request or the response. None of
//! that is trusted: a value counts only once the validator has given both verdicts on the whole of it.

mod aims;
mod message;
mod value;

pub(super) use message::{Message, Slot};
use specus_common::Json;
use specus_core::sample::Order;

use super::change::Flow;
use super::judge::Judge;
use super::schema::Node;
use super::side::Sides;

/// The sampler's steps for all the changes that only a witness can decide, and again for all the others.
const STEPS: usize = 1_500_000;

pub(super) struct Search<'s, 'a> {
    sides: Sides<'a>,
    judge: &'s Judge<'a>,
    nodes: &'s [Node<'a>],
    /// The steps that are left for changes that are known to break, and for those that may.
    steps: [usize; 2],
    /// The steps that are left for the present change.
    allowance: usize,
}

impl<'s, 'a> Search<'s, 'a> {
    pub(super) fn new(sides: Sides<'a>, judge: &'s Judge<'a>, nodes: &'s [Node<'a>]) -> Self {
        Self { sides, judge, nodes, steps: [STEPS; 2], allowance: 0 }
    }

    /// Does some work within a number of steps, which are taken from one of the two stocks.
    fn within<T>(
        &mut self,
        is_deciding: bool,
        most: usize,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let granted = most.min(self.steps[usize::from(is_deciding)]);
        self.allowance = granted;
        let outcome = (granted > 0).then(|| work(self)).flatten();
        self.steps[usize::from(is_deciding)] -= granted - self.allowance;
        outcome
    }

    /// A value that the writer's schemas allow.
    fn sample(&mut self, flow: Flow, schemas: &[&'a Json], mut order: Order) -> Option<Json> {
        /// What it costs to begin, in steps.
        const START: usize = 8;
        order.steps = order.steps.min(self.allowance.checked_sub(START)?);
        let (value, steps) =
            self.judge.sample(flow.writer(self.sides.old, self.sides.new), flow, schemas, order);
        self.allowance = self.allowance.saturating_sub(START + steps);
        value
    }
}
