//! Conditions on rows.

use std::collections::VecDeque;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Not;

use crate::entity::Cell;
use crate::entity::declaration::Reason;

/// A condition on the rows of `E`. A [`Field`](crate::Field) makes one, and `!` gives all other rows.
#[must_use]
pub struct Filter<E> {
    pub(super) condition: Condition,
    entity: PhantomData<fn() -> E>,
}

/// A filter without its type, in postfix order. A tree would overflow the stack when a long chain is
/// cloned or dropped.
#[derive(Clone)]
pub(crate) struct Condition(VecDeque<Step>);

#[derive(Clone)]
pub(super) enum Step {
    Test(Test),
    And,
    Or,
    Not,
}

/// A condition on one column.
#[derive(Clone)]
pub(crate) enum Test {
    /// The column has one of the cells, of which null may be one.
    Among(usize, Vec<Cell>),
    Compare(usize, Comparison, Cell),
    /// A comparison with a value that the database could not be given.
    Unusable(usize, Reason),
}

#[derive(Clone, Copy)]
pub(crate) enum Comparison {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Contains,
    StartsWith,
}

impl Condition {
    pub(super) fn steps(&self) -> impl DoubleEndedIterator<Item = &Step> {
        self.0.iter()
    }

    /// Whether it allows this column one value at most.
    pub(super) fn pins(&self, column: usize) -> bool {
        self.0.len() == 1
            && matches!(&self.0[0], Step::Test(Test::Among(tested, cells)) if *tested == column && cells.len() < 2)
    }

    /// The shorter one moves, so a chain takes linear time whichever side it grows on.
    fn join(self, other: Self, operator: Step) -> Self {
        let (Self(mut left), Self(mut right)) = (self, other);
        let mut steps = if left.len() < right.len() {
            left.into_iter().rev().for_each(|step| right.push_front(step));
            right
        } else {
            left.append(&mut right);
            left
        };
        steps.push_back(operator);
        Self(steps)
    }
}

impl<E> Filter<E> {
    pub(crate) fn new(test: Test) -> Self {
        Self::of(Condition([Step::Test(test)].into()))
    }

    fn of(condition: Condition) -> Self {
        Self { condition, entity: PhantomData }
    }

    /// The rows that pass both.
    pub fn and(self, other: Self) -> Self {
        Self::of(self.condition.join(other.condition, Step::And))
    }

    /// The rows that pass either.
    pub fn or(self, other: Self) -> Self {
        Self::of(self.condition.join(other.condition, Step::Or))
    }
}

impl<E> Not for Filter<E> {
    type Output = Self;

    fn not(mut self) -> Self {
        self.condition.0.push_back(Step::Not);
        self
    }
}

impl<E> Clone for Filter<E> {
    fn clone(&self) -> Self {
        Self::of(self.condition.clone())
    }
}

/// Leaves out the values, which are users' data.
impl<E> fmt::Debug for Filter<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Filter").finish_non_exhaustive()
    }
}
