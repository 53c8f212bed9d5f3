//! The SQL of filters. Every value is bound, and every name is the entity's own.
//!
//! sea-query and both databases recurse over an expression, and SQLite refuses one that is 1,000 deep.
//! So the depth of what is written here grows only with the logarithm of a filter's size.

use std::fmt::Write;

use sea_query::{CaseStatement, Condition as Clause, Expr, ExprTrait, Func};

use super::Plan;
use super::filter::Comparison;
use super::formula::{Formula, Group, Literal, Predicate};
use crate::database::Engine;
use crate::entity::{Cell, Kind};
use crate::{Error, Result};

/// So many levels of groups are written with `AND` and `OR`, in which a database can find its indexes.
const PLAIN_LEVELS: usize = 16;

/// A longer list is bound as one value. A shorter one is bound value by value, which tells the database's
/// planner more, unless the statement would then come near the most values that it can have.
const MOST_SEPARATE_VALUES: usize = 1000;

impl Plan {
    /// All the filters.
    pub(super) fn clause(&self) -> Result<Clause> {
        let formula = Formula::new(&self.filters).map_err(|(column, reason)| {
            Error::invalid(vec![self.table.columns[column].fault(reason.clone())])
        })?;
        let writer = Writer { plan: self, formula: &formula };
        Ok(Clause::all().add_option(writer.members(&formula.groups[0], None, 0)))
    }
}

struct Writer<'a> {
    plan: &'a Plan,
    formula: &'a Formula<'a>,
}

impl Writer<'_> {
    /// The members of a group, except perhaps one, joined by its operator.
    fn members(&self, group: &Group, except: Option<usize>, level: usize) -> Option<Expr> {
        let literals = group.literals.iter().map(|literal| self.literal(literal));
        let groups = group.groups.iter().filter(|inner| Some(**inner) != except).filter_map(|inner| {
            let inner = &self.formula.groups[*inner];
            if level < PLAIN_LEVELS { self.members(inner, None, level + 1) } else { self.case(inner) }
        });
        balanced(literals.chain(groups).collect(), if group.is_any { Expr::or } else { Expr::and })
    }

    /// Writes `a OR (b AND (c OR d))` as `CASE WHEN a THEN TRUE WHEN NOT b THEN FALSE ELSE c OR d END`.
    ///
    /// It follows the largest group at each level. Any other has half the tests at most, which bounds
    /// how often one `CASE` can lie within another.
    fn case<'g>(&'g self, mut group: &'g Group<'g>) -> Option<Expr> {
        let mut case = None;
        while let Some(largest) =
            group.groups.iter().copied().max_by_key(|inner| self.formula.groups[*inner].size)
        {
            if let Some(others) = self.members(group, Some(largest), PLAIN_LEVELS) {
                let (when, then) = if group.is_any { (others, "TRUE") } else { (not(others), "FALSE") };
                case = Some(case.unwrap_or_else(CaseStatement::new).case(when, Expr::cust(then)));
            }
            group = &self.formula.groups[largest];
        }
        let last = self.members(group, None, PLAIN_LEVELS)?;
        Some(match case {
            Some(case) => case.finally(last).into(),
            None => last,
        })
    }

    fn literal(&self, Literal { column, is_negated, predicate }: &Literal) -> Expr {
        let test = match predicate {
            Predicate::Among(cells) => self.among(*column, cells),
            Predicate::Compare(comparison, cell) => self.compare(*column, *comparison, cell),
        };
        if *is_negated { not(test) } else { test }
    }

    fn among(&self, column: usize, cells: &[&Cell]) -> Expr {
        let values: Vec<_> = cells.iter().copied().filter(|cell| **cell != Cell::Null).collect();
        let field = || self.plan.column(column);
        let has_null = (values.len() < cells.len()).then(|| field().is_null());
        let is_crowded = self.formula.values > self.plan.context.engine().max_parameters() / 2;
        let has_value = match values.len() {
            0 => None,
            count @ 2.. if is_crowded || count > MOST_SEPARATE_VALUES => {
                Some(field().is_in([self.list(column, &values)]))
            }
            _ => Some(field().is_in(values.iter().map(|cell| self.value(column, cell)))),
        };
        has_value.into_iter().chain(has_null).reduce(Expr::or).unwrap_or_else(|| Expr::cust("FALSE"))
    }

    /// SQLite compares each constant with all before it as it prepares a statement, which cannot be
    /// interrupted. It skips that for the result of a function.
    fn value(&self, column: usize, cell: &Cell) -> Expr {
        let value = self.plan.value(column, cell);
        match self.plan.context.engine() {
            Engine::Sqlite if self.formula.values > MOST_SEPARATE_VALUES => {
                Func::coalesce([value, Expr::cust("NULL")]).into()
            }
            _ => value,
        }
    }

    /// A subquery that gives the cells, from one bound JSON array.
    fn list(&self, column: usize, cells: &[&Cell]) -> Expr {
        let engine = self.plan.context.engine();
        let item = match (engine, self.plan.table.columns[column].kind) {
            (Engine::Sqlite, Kind::Bytes) => "unhex(value)".to_owned(),
            // The sign takes away the affinity, so the items compare as bound values do.
            (Engine::Sqlite, _) => "+value".to_owned(),
            (Engine::Postgres, Kind::Bytes) => "decode(value, 'hex')".to_owned(),
            (Engine::Postgres, Kind::SmallInteger) => "CAST(value AS bigint)".to_owned(),
            (Engine::Postgres, kind) => format!("CAST(value AS {})", engine.type_name(kind)),
        };
        let items = match engine {
            Engine::Sqlite => "json_each(?)",
            Engine::Postgres => "json_array_elements_text(CAST($1 AS json))",
        };
        let array = serde_json::Value::from_iter(cells.iter().map(|cell| json(cell)));
        Expr::cust_with_values(format!("SELECT {item} FROM {items}"), [array.to_string()])
    }

    fn compare(&self, column: usize, comparison: Comparison, cell: &Cell) -> Expr {
        let (field, value) = (self.plan.column(column), self.value(column, cell));
        // `LIKE` has wildcards, and ignores case on SQLite alone.
        let position = |field, value| {
            let function = if self.plan.context.engine() == Engine::Sqlite { "instr" } else { "strpos" };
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

/// SQL's own `NOT` would also drop the rows for which the condition is null.
fn not(condition: Expr) -> Expr {
    Expr::from(Func::coalesce([condition, Expr::cust("FALSE")])).not()
}

/// Joins neighbours in pairs until one is left.
fn balanced(mut operands: Vec<Expr>, join: fn(Expr, Expr) -> Expr) -> Option<Expr> {
    while operands.len() > 1 {
        let mut rest = operands.into_iter();
        operands = std::iter::from_fn(|| rest.by_ref().take(2).reduce(join)).collect();
    }
    operands.pop()
}

fn json(cell: &Cell) -> serde_json::Value {
    match cell {
        Cell::Null => serde_json::Value::Null,
        Cell::Boolean(value) => (*value).into(),
        Cell::Integer(value) => (*value).into(),
        Cell::Float(value) => (*value).into(),
        Cell::Text(text) => text.as_str().into(),
        Cell::Bytes(bytes) => {
            let mut hex = String::with_capacity(bytes.len() * 2);
            for byte in bytes {
                let _ = write!(hex, "{byte:02x}");
            }
            hex.into()
        }
    }
}
