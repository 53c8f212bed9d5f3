//! The SQL of writes and conditions. Every value is bound, and every name is the entity's own.

use std::collections::BTreeMap;

use sea_query::{
    Asterisk, Condition as Clause, Expr, ExprTrait, Func, Keyword, PostgresQueryBuilder, Query,
    QueryStatementWriter, ReturningClause, SqliteQueryBuilder,
};

use super::Plan;
use super::filter::{Comparison, Condition};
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

    /// All the filters.
    pub(super) fn clause(&self) -> Result<Clause> {
        self.joined(Clause::all(), &self.filters)
    }

    fn joined(&self, clause: Clause, conditions: &[Condition]) -> Result<Clause> {
        conditions.iter().try_fold(clause, |clause, condition| Ok(clause.add(self.condition(condition)?)))
    }

    fn condition(&self, condition: &Condition) -> Result<Expr> {
        Ok(match condition {
            Condition::Among(column, cells) => self.among(*column, cells),
            Condition::Compare(column, comparison, cell) => self.compare(*column, *comparison, cell),
            Condition::Unusable(column, reason) => {
                return Err(Error::invalid(vec![self.table.columns[*column].fault(reason.clone())]));
            }
            Condition::All(all) => self.joined(Clause::all(), all)?.into(),
            Condition::Any(any) => self.joined(Clause::any(), any)?.into(),
            // SQL's own `NOT` would also drop the rows for which the condition is null.
            Condition::Not(inner) => {
                Expr::from(Func::coalesce([self.condition(inner)?, Expr::cust("FALSE")])).not()
            }
        })
    }

    fn among(&self, column: usize, cells: &[Cell]) -> Expr {
        let values = cells.iter().filter(|cell| **cell != Cell::Null).map(|cell| self.value(column, cell));
        let values: Vec<_> = values.collect();
        let has_null = (values.len() < cells.len()).then(|| self.column(column).is_null());
        let has_value = (!values.is_empty()).then(|| self.column(column).is_in(values));
        has_value.into_iter().chain(has_null).reduce(Expr::or).unwrap_or_else(|| Expr::cust("FALSE"))
    }

    fn compare(&self, column: usize, comparison: Comparison, cell: &Cell) -> Expr {
        let (field, value) = (self.column(column), self.value(column, cell));
        // `LIKE` has wildcards, and ignores case on SQLite alone.
        let position = |field, value| {
            let function = if self.context.engine() == Engine::Sqlite { "instr" } else { "strpos" };
            Expr::from(Func::cust(function).arg(field).arg(value))
        };
        match comparison {
            Comparison::Less => field.lt(value),
            Comparison::AtMost => field.lte(value),
            Comparison::Greater => field.gt(value),
            Comparison::AtLeast => field.gte(value),
            Comparison::Contains => position(field, value).gt(Expr::cust("0")),
            Comparison::StartsWith => position(field, value).eq(Expr::cust("1")),
        }
    }
}
