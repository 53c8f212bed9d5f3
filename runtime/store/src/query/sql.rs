//! The SQL of counts and writes. Every value is bound, and every name is the entity's own.

use std::collections::BTreeMap;

use sea_query::{
    Asterisk, Expr, ExprTrait, Keyword, PostgresQueryBuilder, Query, QueryStatementWriter, ReturningClause,
    SqliteQueryBuilder,
};

use super::Plan;
use crate::database::{Engine, Statement};
use crate::entity::{Cell, Column, Kind};
use crate::{Error, Result};

pub(super) fn count(plan: &Plan) -> Result<Statement> {
    let mut select = Query::select();
    select.expr(Expr::col(Asterisk).count()).from(plan.table.name).cond_where(plan.clause()?);
    Ok(plan.statement(&select))
}

pub(super) fn insert(plan: &Plan, cells: BTreeMap<usize, Cell>) -> Result<Statement> {
    let mut insert = Query::insert();
    insert.into_table(plan.table.name).or_default_values().returning(plan.returning());
    if !cells.is_empty() {
        let (columns, values): (Vec<_>, Vec<_>) = plan.assignments(cells).unzip();
        insert.columns(columns).values(values).map_err(|error| Error::misuse(error.to_string()))?;
    }
    Ok(plan.statement(&insert))
}

pub(super) fn update(plan: &Plan, cells: BTreeMap<usize, Cell>) -> Result<Statement> {
    let mut update = Query::update();
    update.table(plan.table.name).values(plan.assignments(cells)).cond_where(plan.clause()?);
    Ok(plan.statement(update.returning(plan.returning())))
}

pub(super) fn delete(plan: &Plan, returning: bool) -> Result<Statement> {
    let mut delete = Query::delete();
    delete.from_table(plan.table.name).cond_where(plan.clause()?);
    if returning {
        delete.returning(plan.returning());
    }
    Ok(plan.statement(&delete))
}

/// A cell as a value of its column's type.
pub(crate) fn value(engine: Engine, column: &Column, cell: Cell) -> Expr {
    let value = match cell {
        // A bound null would have to have a type.
        Cell::Null => return Expr::Keyword(Keyword::Null),
        Cell::Boolean(value) => Expr::val(value),
        Cell::Integer(value) => Expr::val(value),
        Cell::Float(value) => Expr::val(value),
        Cell::Text(value) => Expr::val(value),
        Cell::Bytes(value) => Expr::val(value),
    };
    match (engine, column.kind) {
        (Engine::Postgres, Kind::Date | Kind::Timestamp | Kind::Uuid | Kind::Json) => {
            value.cast_as(engine.type_name(column.kind))
        }
        _ => value,
    }
}

impl Plan {
    pub(super) fn statement(&self, statement: &impl QueryStatementWriter) -> Statement {
        let (sql, values) = match self.context.engine() {
            Engine::Sqlite => statement.build(SqliteQueryBuilder),
            Engine::Postgres => statement.build(PostgresQueryBuilder),
        };
        Statement { sql, values: values.0 }
    }

    /// With its table, since SQLite takes a quoted name that is no column for a string.
    pub(super) fn column(&self, index: usize) -> Expr {
        Expr::col((self.table.name, self.table.columns[index].name))
    }

    pub(super) fn value(&self, column: usize, cell: &Cell) -> Expr {
        value(self.context.engine(), &self.table.columns[column], cell.clone())
    }

    fn returning(&self) -> ReturningClause {
        Query::returning().exprs((0..self.table.columns.len()).map(|index| self.column(index)))
    }

    fn assignments(&self, cells: BTreeMap<usize, Cell>) -> impl Iterator<Item = (&'static str, Expr)> {
        cells.into_iter().map(|(index, cell)| {
            let column = &self.table.columns[index];
            (column.name, value(self.context.engine(), column, cell))
        })
    }
}
