//! Typed handles on an entity's fields.

use std::fmt;
use std::marker::PhantomData;

use specus::__private::store::Encode;
use specus::{Maybe, Model};

use super::filter::{Comparison, Filter, Test};
use super::order::{Order, Page, Position, Sort, Term};
use crate::Managed;
use crate::entity::declaration::Reason;
use crate::entity::{Cell, Column};

/// The field of type `T` of the entity `E`: a constant such as `User::EMAIL`.
///
/// Null compares as `None` does with `==` and `!=`. It is neither less nor greater than a value in a
/// filter, and sorts before all values.
pub struct Field<E, T> {
    index: usize,
    types: PhantomData<fn() -> (E, T)>,
}

/// A value that a field of type `T` can be compared with or set to: a `T`, a reference to one, what an
/// optional `T` holds, or a `&str` for a `String`.
#[diagnostic::on_unimplemented(message = "a field of type `{T}` does not take a `{Self}`")]
pub trait Operand<T> {
    /// Lends the value, and says whether it is there: `Maybe::Absent` is not.
    #[doc(hidden)]
    fn __lend<R>(self, take: impl FnOnce(&dyn Encode, bool) -> R) -> R;
}

fn is_given<T: Model>(value: &T) -> bool {
    !(matches!(T::describe(), specus::__private::store::Type::Maybe(_)) && value.is_absent())
}

macro_rules! operands {
    ($([$($generics:tt)*] $operand:ty => $field:ty, |$value:ident| $model:expr;)*) => {$(
        impl<$($generics)*> Operand<$field> for $operand {
            fn __lend<R>(self, take: impl FnOnce(&dyn Encode, bool) -> R) -> R {
                let $value = self;
                let model = $model;
                take(model, is_given(model))
            }
        }
    )*};
}

operands! {
    [T: Model] T => T, |value| &value;
    [T: Model] T => Option<T>, |value| &value;
    [T: Model] T => Maybe<T>, |value| &value;
    [T: Model] &T => T, |value| value;
    [T: Model] &T => Option<T>, |value| value;
    [T: Model] &T => Maybe<T>, |value| value;
    [T: Model] Option<T> => Maybe<T>, |value| &value;
    [] &str => String, |text| &text.to_owned();
    [] &str => Option<String>, |text| &text.to_owned();
    [] &str => Maybe<String>, |text| &text.to_owned();
}

impl<E, T> Field<E, T> {
    #[doc(hidden)]
    pub const fn __new(index: usize) -> Self {
        Self { index, types: PhantomData }
    }

    pub(crate) fn index(self) -> usize {
        self.index
    }
}

impl<E: Managed, T> Field<E, T> {
    pub(super) fn column(self) -> &'static Column {
        &E::table().columns[self.index]
    }

    fn cell(self, value: impl Operand<T>) -> Result<Cell, Reason> {
        value.__lend(|value, _| self.column().cell(value))
    }

    fn compare(self, comparison: Comparison, cell: Result<Cell, Reason>) -> Filter<E> {
        Filter::new(match cell {
            Ok(cell) => Test::Compare(self.index, comparison, cell),
            Err(reason) => Test::Unusable(self.index, reason),
        })
    }

    /// The rows that have this value.
    pub fn eq(self, value: impl Operand<T>) -> Filter<E> {
        self.is_in([value])
    }

    /// The rows that do not have this value.
    pub fn ne(self, value: impl Operand<T>) -> Filter<E> {
        !self.eq(value)
    }

    /// The rows that have one of these values.
    pub fn is_in(self, values: impl IntoIterator<Item = impl Operand<T>>) -> Filter<E> {
        // No row has a value that cannot be stored.
        let cells = values.into_iter().filter_map(|value| self.cell(value).ok());
        Filter::new(Test::Among(self.index, cells.collect()))
    }

    /// The rows that have a smaller value.
    pub fn lt(self, value: impl Operand<T>) -> Filter<E> {
        self.compare(Comparison::Less, self.cell(value))
    }

    /// The rows that have this or a smaller value.
    pub fn le(self, value: impl Operand<T>) -> Filter<E> {
        self.compare(Comparison::AtMost, self.cell(value))
    }

    /// The rows that have a greater value.
    pub fn gt(self, value: impl Operand<T>) -> Filter<E> {
        self.compare(Comparison::Greater, self.cell(value))
    }

    /// The rows that have this or a greater value.
    pub fn ge(self, value: impl Operand<T>) -> Filter<E> {
        self.compare(Comparison::AtLeast, self.cell(value))
    }

    /// The rows that have no value.
    pub fn is_null(self) -> Filter<E> {
        Filter::new(Test::Among(self.index, vec![Cell::Null]))
    }

    /// The rows whose text has this part. Case matters, and no character is a wildcard.
    pub fn contains<'a>(self, part: &'a str) -> Filter<E>
    where
        &'a str: Operand<T>,
    {
        self.compare(Comparison::Contains, self.cell(part))
    }

    /// The rows whose text starts so. Case matters, and no character is a wildcard.
    pub fn starts_with<'a>(self, start: &'a str) -> Filter<E>
    where
        &'a str: Operand<T>,
    {
        self.compare(Comparison::StartsWith, self.cell(start))
    }

    /// The order from the smallest value to the greatest.
    pub fn asc(self) -> Sort<E> {
        Sort::new(Term { column: self.index, order: Order::Ascending })
    }

    /// The order from the greatest value to the smallest.
    pub fn desc(self) -> Sort<E> {
        Sort::new(Term { column: self.index, order: Order::Descending })
    }

    /// The page of greater values, ascending.
    pub fn after(self, bound: impl Operand<T>) -> Page<E> {
        self.page(Order::Ascending, bound)
    }

    /// The page of smaller values, descending.
    pub fn prior(self, bound: impl Operand<T>) -> Page<E> {
        self.page(Order::Descending, bound)
    }

    fn page(self, order: Order, bound: impl Operand<T>) -> Page<E> {
        let position = self.cell(bound).map(|value| Position { value, key: None });
        Page::new(Term { column: self.index, order }, position)
    }
}

impl<E, T> Clone for Field<E, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E, T> Copy for Field<E, T> {}

impl<E: Managed, T> fmt::Debug for Field<E, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Field").field(&self.column().field).finish()
    }
}
