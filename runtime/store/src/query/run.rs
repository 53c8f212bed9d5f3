//! Runs queries.

use std::collections::BTreeMap;

use super::{Plan, Query, sql};
use crate::database::{Access, Rows};
use crate::entity::{Cell, Row, Write};
use crate::{Error, ErrorKind, Managed, Result};

impl<E: Managed> Query<E> {
    /// The objects that match, in the order of the sorts and then of the primary key.
    pub async fn fetch(self) -> Result<Vec<E>> {
        objects(self.plan.fetch().await?)
    }

    /// The object that matches, if any. Several are an error: ask for the first with `limit(1)`.
    pub async fn fetch_one(mut self) -> Result<Option<E>> {
        self.plan.limit = Some(self.plan.limit.map_or(2, |limit| limit.min(2)));
        self.plan.only(self.plan.fetch().await?)?.map(object::<E>).transpose()
    }

    /// How many rows pass the filters, whatever the page, limit and offset.
    pub async fn count(self) -> Result<u64> {
        let plan = self.plan;
        plan.check()?;
        let rows = plan.context.run(sql::count(&plan)?, Access::Read).await?;
        match rows.rows.first().and_then(|row| row.first()) {
            Some(Cell::Integer(count)) => Ok(count.unsigned_abs()),
            _ => Err(Error::new(ErrorKind::Other, "the database answered a count with no number")),
        }
    }

    /// Validates the values and inserts them as a new row. Gives the object as it is stored.
    pub async fn insert(self) -> Result<E> {
        let cells = self.validated(Write::Insert)?;
        object::<E>(self.plan.insert(cells).await?)
    }

    /// Validates the values and writes them to every row that matches. Gives those objects as they are
    /// stored, in no particular order.
    ///
    /// Without a filter it is an error, unless [`all_rows`](Self::all_rows) permits it.
    pub async fn update(self) -> Result<Vec<E>> {
        let cells = self.validated(Write::Update)?;
        objects(self.plan.change(Some(cells), true).await?.rows)
    }

    /// Updates the row that matches, if any. Several are an error, and none is changed.
    pub async fn update_one(self) -> Result<Option<E>> {
        let cells = self.validated(Write::Update)?;
        self.plan.change_one(Some(cells)).await?.map(object::<E>).transpose()
    }

    /// Deletes every row that matches, and says how many did.
    ///
    /// Without a filter it is an error, unless [`all_rows`](Self::all_rows) permits it.
    pub async fn delete(self) -> Result<u64> {
        Ok(self.plan.change(None, false).await?.affected)
    }

    /// Deletes the row that matches, if any, and gives its object. Several are an error, and none is deleted.
    pub async fn delete_one(self) -> Result<Option<E>> {
        self.plan.change_one(None).await?.map(object::<E>).transpose()
    }

    fn validated(&self, write: Write) -> Result<Cells> {
        self.plan.check()?;
        match self.plan.table.validate(write, |column| self.plan.values.get(column), self) {
            faults if faults.is_empty() => Ok(self.plan.values.clone().into_cells()),
            faults => Err(Error::invalid(faults)),
        }
    }
}

type Cells = BTreeMap<usize, Cell>;

fn objects<E: Managed>(rows: Vec<Vec<Cell>>) -> Result<Vec<E>> {
    rows.into_iter().map(object::<E>).collect()
}

impl Plan {
    fn check(&self) -> Result<()> {
        self.table.usable()?;
        match &self.mistake {
            Some(mistake) if mistake.kind() == ErrorKind::Invalid => {
                Err(Error::invalid(mistake.faults().to_vec()))
            }
            Some(mistake) => Err(Error::new(mistake.kind(), mistake.to_string())),
            None => Ok(()),
        }
    }

    async fn fetch(&self) -> Result<Vec<Vec<Cell>>> {
        self.check()?;
        Ok(self.context.run(super::select::select(self)?, Access::Read).await?.rows)
    }

    async fn insert(&self, mut cells: Cells) -> Result<Vec<Cell>> {
        if !self.filters.is_empty() {
            return Err(Error::misuse(format!("an insert into `{}` takes no filter", self.table.name)));
        }
        for (index, column) in self.table.columns.iter().enumerate() {
            if !cells.contains_key(&index) {
                cells.extend(column.initial().map(|cell| (index, cell)));
            }
        }
        let mut inserted = self.context.run(sql::insert(self, cells)?, Access::Write(self.table)).await?;
        inserted.rows.pop().ok_or_else(|| Error::new(ErrorKind::Other, "the database ignored an insert"))
    }

    /// Updates, or without cells deletes.
    async fn change(&self, cells: Option<Cells>, returning: bool) -> Result<Rows> {
        self.check()?;
        let (table, what) = (self.table.name, if cells.is_some() { "an update of" } else { "a delete from" });
        if self.filters.is_empty() && !self.all_rows {
            return Err(Error::misuse(format!(
                "{what} `{table}` has no filter; add one, or call `all_rows`"
            )));
        }
        if self.limit.is_some() || self.offset > 0 || self.start.is_some() {
            return Err(Error::misuse(format!(
                "{what} `{table}` takes no limit, offset or page; use a filter"
            )));
        }
        let statement = match cells {
            // With nothing to write, the rows are as they would be afterwards.
            Some(cells) if cells.is_empty() => return Ok(Rows { rows: self.fetch().await?, affected: 0 }),
            Some(cells) => sql::update(self, cells)?,
            None => sql::delete(self, returning)?,
        };
        self.context.run(statement, Access::Write(self.table)).await
    }

    async fn change_one(mut self, cells: Option<Cells>) -> Result<Option<Vec<Cell>>> {
        if self.filters.iter().any(|filter| filter.pins(self.table.key)) {
            return Ok(self.change(cells, true).await?.rows.pop());
        }
        let transaction = self.context.begin().await?;
        self.context = (*transaction).clone();
        let row = self.only(self.change(cells, true).await?.rows)?;
        transaction.commit().await?;
        Ok(row)
    }

    fn only(&self, mut rows: Vec<Vec<Cell>>) -> Result<Option<Vec<Cell>>> {
        match rows.len() {
            0 | 1 => Ok(rows.pop()),
            _ => Err(Error::misuse(format!("several rows of `{}` match a query for one", self.table.name))),
        }
    }
}

/// The entity that a row holds.
fn object<E: Managed>(cells: Vec<Cell>) -> Result<E> {
    E::__read(&mut Row::new(E::table(), cells))
}
