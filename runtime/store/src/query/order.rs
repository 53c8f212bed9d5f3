//! Orders of rows, and places in them.

use std::fmt;
use std::marker::PhantomData;

use crate::Managed;
use crate::entity::Cell;
use crate::entity::declaration::Reason;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Ascending,
    Descending,
}

/// One level of an order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Term {
    pub(crate) column: usize,
    pub(crate) order: Order,
}

/// The place in an order at which a page starts, and which is not on it.
#[derive(Clone, PartialEq)]
pub(crate) struct Position {
    pub(crate) value: Cell,
    /// With it, the page starts behind one row. Without it, behind all that have the value.
    pub(crate) key: Option<Cell>,
}

/// An order by one field of `E`, from [`Field::asc`](crate::Field::asc) or [`Field::desc`](crate::Field::desc).
#[must_use]
pub struct Sort<E> {
    pub(super) term: Term,
    entity: PhantomData<fn() -> E>,
}

impl<E> Sort<E> {
    pub(crate) fn new(term: Term) -> Self {
        Self { term, entity: PhantomData }
    }
}

impl<E: Managed> Sort<E> {
    /// The page that starts behind this object, which is usually the last of the page before.
    ///
    /// Rows that tie with it are told apart by the primary key, so none is lost or repeated.
    pub fn behind(self, object: &E) -> Page<E> {
        Page::new(self.term, Position::of(object, self.term.column))
    }
}

impl Position {
    pub(crate) fn of<E: Managed>(object: &E, column: usize) -> Result<Self, Reason> {
        let (table, fields) = (E::table(), object.__fields());
        let cell = |index: usize| table.columns[index].cell(fields[index]);
        Ok(Self { value: cell(column)?, key: Some(cell(table.key)?) })
    }
}

/// An order and the place in it to start from. On an indexed field a late page costs what an early one does.
///
/// [`Field::after`](crate::Field::after), [`Field::prior`](crate::Field::prior) and [`Sort::behind`] make
/// one, and a [`Sort`] is the page without a bound.
#[must_use]
pub struct Page<E> {
    pub(super) term: Term,
    pub(super) start: Option<Result<Position, Reason>>,
    entity: PhantomData<fn() -> E>,
}

impl<E> Page<E> {
    pub(crate) fn new(term: Term, start: Result<Position, Reason>) -> Self {
        Self { term, start: Some(start), entity: PhantomData }
    }
}

impl<E> From<Sort<E>> for Page<E> {
    fn from(sort: Sort<E>) -> Self {
        Self { term: sort.term, start: None, entity: PhantomData }
    }
}

impl<E> Clone for Sort<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Sort<E> {}

impl<E> fmt::Debug for Sort<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Sort").field(&self.term).finish()
    }
}

impl<E> fmt::Debug for Page<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Page").field(&self.term).finish_non_exhaustive()
    }
}
