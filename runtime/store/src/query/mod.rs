//! Typed queries on one entity.

mod clause;
mod field;
mod filter;
mod formula;
mod managed;
mod order;
mod partial;
mod run;
mod select;
pub(crate) mod sql;
mod values;

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use specus::Model;

pub use field::{Field, Operand};
use filter::Condition;
pub use filter::Filter;
pub(crate) use filter::Test;
pub use managed::Managed;
pub(crate) use order::{Order, Position, Term};
pub use order::{Page, Sort};
pub use partial::Partial;
pub(crate) use values::{Insertion, Patch, Submitted, Values};

use crate::entity::declaration::Reason;
use crate::entity::{Cell, Table};
use crate::{Context, Result};

/// A query on the rows of `E`. Building one never fails: what is wrong is reported when it runs.
///
/// As an argument of an operation, it is the query that a
/// [`QueryController`](crate::QueryController) has prepared.
///
/// ```
/// # use specus_store::{Context, Managed};
/// # #[derive(specus::Model, Managed)]
/// # struct City { #[managed(primary_key)] id: i64, name: String }
/// async fn first_ten(db: &Context, start: &str) -> specus_store::Result<Vec<City>> {
///     City::query(db).filter(City::NAME.starts_with(start)).sort(City::NAME.asc()).limit(10).fetch().await
/// }
/// # fn main() {}
/// ```
#[must_use = "a query does nothing until it is run"]
pub struct Query<E> {
    pub(crate) plan: Plan,
    entity: PhantomData<fn() -> E>,
}

/// A query without its type, so that most of the code is compiled once.
#[derive(Clone)]
pub(crate) struct Plan {
    pub(crate) context: Context,
    pub(crate) table: &'static Table,
    pub(crate) filters: Vec<Condition>,
    pub(crate) values: Values,
    pub(crate) sorts: Vec<Term>,
    pub(crate) page: Option<Term>,
    pub(crate) start: Option<Result<Position, Reason>>,
    pub(crate) limit: Option<u64>,
    pub(crate) offset: u64,
    all_rows: bool,
    /// The first mistake in building it.
    mistake: Option<Arc<crate::Error>>,
}

impl<E: Managed> Query<E> {
    /// A query on all rows, to be run on a context or inside a [`Transaction`](crate::Transaction).
    pub fn new(context: &Context) -> Self {
        let plan = Plan {
            context: context.clone(),
            table: E::table(),
            filters: Vec::new(),
            values: Values::default(),
            sorts: Vec::new(),
            page: None,
            start: None,
            limit: None,
            offset: 0,
            all_rows: false,
            mistake: None,
        };
        Self { plan, entity: PhantomData }
    }

    /// Where it runs, for further queries.
    pub fn context(&self) -> &Context {
        &self.plan.context
    }

    /// Has it run elsewhere, such as inside a transaction.
    pub fn on(mut self, context: &Context) -> Self {
        self.plan.context = context.clone();
        self
    }

    /// Keeps to the rows that pass this filter too. `None` adds nothing, which suits optional parameters.
    pub fn filter(mut self, filter: impl Into<Option<Filter<E>>>) -> Self {
        self.plan.filters.extend(filter.into().map(|filter| filter.condition));
        self
    }

    /// Permits an update or a delete without a filter.
    pub fn all_rows(mut self) -> Self {
        self.plan.all_rows = true;
        self
    }

    /// Sorts by a field, or breaks the ties of earlier sorts by it. The primary key breaks the last ones.
    pub fn sort(mut self, sort: Sort<E>) -> Self {
        self.plan.sorts.push(sort.term);
        self
    }

    /// Orders the rows by a field before any other sort, and starts at a place in that order.
    pub fn page(mut self, page: impl Into<Page<E>>) -> Self {
        let page = page.into();
        (self.plan.page, self.plan.start) = (Some(page.term), page.start);
        self
    }

    /// Fetches at most so many rows.
    pub fn limit(mut self, count: u64) -> Self {
        self.plan.limit = Some(count);
        self
    }

    /// Skips so many rows.
    pub fn offset(mut self, count: u64) -> Self {
        self.plan.offset = count;
        self
    }

    /// Gives a field the value to write. `None` and `Maybe::Null` clear it; `Maybe::Absent` does nothing.
    pub fn set<T>(mut self, field: Field<E, T>, value: impl Operand<T>) -> Self {
        if let Some(cell) = value.__lend(|value, is_given| is_given.then(|| field.column().cell(value))) {
            self.plan.values.set(field.index(), cell);
        }
        self
    }

    /// Takes back the value that a field was given, so that it is not written.
    pub fn unset<T>(mut self, field: Field<E, T>) -> Self {
        self.plan.values.remove(field.index());
        self
    }

    /// The value that a field was given, if it was given one that can be stored.
    pub fn value<T: Model>(&self, field: Field<E, T>) -> Option<T> {
        field.column().read(self.plan.values.get(field.index())?.as_ref().ok()?).ok()
    }

    /// Takes the values to write from a model, such as the body of a generated operation.
    ///
    /// Its properties are matched with the entity's by their names on the wire. What is absent is not
    /// written, and null clears. The primary key and `read_only` fields are left out, since the model may be a
    /// client's. A property that the entity lacks is an error.
    pub fn values<M: Model>(mut self, model: &M) -> Self {
        match Values::of_model::<E>(model, M::describe()) {
            Ok(values) => self.plan.values.merge(values),
            Err(error) => drop(self.plan.mistake.get_or_insert_with(|| Arc::new(error))),
        }
        self
    }

    /// Takes the values to write from an object: every field but the primary key, private ones too.
    ///
    /// `None` clears a column that can be null, and leaves any other alone.
    pub fn object(mut self, object: &E) -> Self {
        let table = self.plan.table;
        for (index, (column, value)) in table.columns.iter().zip(object.__fields()).enumerate() {
            let cell = if value.absent() { Ok(Cell::Null) } else { column.cell(value) };
            if index != table.key && (column.nullable || !value.absent()) {
                self.plan.values.set(index, cell);
            }
        }
        self
    }
}

impl<E> Clone for Query<E> {
    fn clone(&self) -> Self {
        Self { plan: self.plan.clone(), entity: PhantomData }
    }
}

/// Leaves out the values, which are users' data.
impl<E> fmt::Debug for Query<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Query").field("table", &self.plan.table.name).finish_non_exhaustive()
    }
}
