//! Conditions on rows.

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

#[derive(Clone)]
pub(crate) enum Condition {
    /// The column has one of the cells, of which null may be one.
    Among(usize, Vec<Cell>),
    Compare(usize, Comparison, Cell),
    /// A comparison with a value that the database could not be given.
    Unusable(usize, Reason),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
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

impl<E> Filter<E> {
    pub(crate) fn new(condition: Condition) -> Self {
        Self { condition, entity: PhantomData }
    }

    /// The rows that pass both.
    pub fn and(self, other: Self) -> Self {
        let mut all = if let Condition::All(all) = self.condition { all } else { vec![self.condition] };
        all.push(other.condition);
        Self::new(Condition::All(all))
    }

    /// The rows that pass either.
    pub fn or(self, other: Self) -> Self {
        let mut any = if let Condition::Any(any) = self.condition { any } else { vec![self.condition] };
        any.push(other.condition);
        Self::new(Condition::Any(any))
    }
}

impl<E> Not for Filter<E> {
    type Output = Self;

    fn not(self) -> Self {
        Self::new(Condition::Not(Box::new(self.condition)))
    }
}

impl<E> Clone for Filter<E> {
    fn clone(&self) -> Self {
        Self::new(self.condition.clone())
    }
}

/// Leaves out the values, which are users' data.
impl<E> fmt::Debug for Filter<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Filter").finish_non_exhaustive()
    }
}
