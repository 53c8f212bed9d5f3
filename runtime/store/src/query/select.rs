//! The SQL of a fetch.
//!
//! The rows from some place in an order onwards are not always one range of an index: nulls lie at
//! different ends in the two databases, and a condition with `OR` would be a scan. So each range is
//! fetched by itself, up to the limit, and the few rows that result are put in order.

use sea_query::{Asterisk, Expr, ExprTrait, NullOrdering, Query, SelectStatement, UnionType};

use super::{Order, Plan, Position, Term};
use crate::database::{Engine, Statement};
use crate::entity::Cell;
use crate::{Error, Result};

/// The databases count in signed integers.
fn signed(count: u64) -> u64 {
    std::cmp::min(count, i64::MAX.unsigned_abs())
}

pub(super) fn select(plan: &Plan) -> Result<Statement> {
    let statement = select_ranges(plan, true)?;
    // Each range repeats the filters, and so their values.
    if statement.values.len() > plan.context.engine().max_parameters() {
        return select_ranges(plan, false);
    }
    Ok(statement)
}

fn select_ranges(plan: &Plan, apart: bool) -> Result<Statement> {
    let (first, rest) = plan.terms();
    let start = plan.start.clone().transpose();
    let start =
        start.map_err(|reason| Error::invalid(vec![plan.table.columns[first.column].fault(reason)]))?;
    let ranges = plan.ranges(first, start.as_ref());

    let mut select = Query::select();
    select.exprs((0..plan.table.columns.len()).map(|index| plan.column(index)));
    match (ranges, plan.limit) {
        (ranges, Some(limit)) if apart && ranges.len() > 1 => {
            let mut all = Query::select();
            for (index, range) in ranges.into_iter().enumerate() {
                let mut rows = select.clone();
                rows.from(plan.table.name).cond_where(plan.clause()?.add(range));
                rows.order_by_expr(plan.column(first.column), first.order.into());
                plan.order(&mut rows, &rest);
                rows.limit(signed(limit.saturating_add(plan.offset)));
                let part = Query::select().column(Asterisk).from_subquery(rows, "range").take();
                match index {
                    0 => all = part,
                    _ => drop(all.union(UnionType::All, part)),
                }
            }
            select.from_subquery(all, plan.table.name);
        }
        (ranges, _) => {
            let is_one_range = ranges.len() < 2;
            let within =
                start.map(|_| ranges.into_iter().reduce(Expr::or).unwrap_or_else(|| Expr::cust("FALSE")));
            select.from(plan.table.name).cond_where(plan.clause()?.add_option(within));
            // One range has no nulls or nothing else, and saying where they go would hide the index.
            if is_one_range && plan.start.is_some() && plan.limit.is_some() {
                select.order_by_expr(plan.column(first.column), first.order.into());
                plan.order(&mut select, &rest);
                return Ok(plan.cut(select));
            }
        }
    }
    plan.order(&mut select, &[first]);
    plan.order(&mut select, &rest);
    Ok(plan.cut(select))
}

impl From<Order> for sea_query::Order {
    fn from(order: Order) -> Self {
        match order {
            Order::Ascending => Self::Asc,
            Order::Descending => Self::Desc,
        }
    }
}

impl Plan {
    /// The order: each column once, ending in the key. That goes the way of the first, as an index does.
    fn terms(&self) -> (Term, Vec<Term>) {
        let mut given = self.page.iter().chain(&self.sorts).copied().peekable();
        let key =
            Term { column: self.table.key, order: given.peek().map_or(Order::Ascending, |it| it.order) };
        let (first, mut rest) = (given.next().unwrap_or(key), Vec::<Term>::new());
        for term in given.chain([key]) {
            if term.column != first.column && rest.iter().all(|known| known.column != term.column) {
                rest.push(term);
            }
        }
        (first, rest)
    }

    fn order(&self, select: &mut SelectStatement, terms: &[Term]) {
        for Term { column, order } in terms.iter().copied() {
            let nulls = if order == Order::Ascending { NullOrdering::First } else { NullOrdering::Last };
            if self.table.columns[column].nullable {
                select.order_by_expr_with_nulls(self.column(column), order.into(), nulls);
            } else {
                select.order_by_expr(self.column(column), order.into());
            }
        }
    }

    fn cut(&self, mut select: SelectStatement) -> Statement {
        // SQLite has no offset without a limit.
        if self.limit.is_some() || self.offset > 0 {
            select.limit(signed(self.limit.unwrap_or(u64::MAX)));
        }
        if self.offset > 0 {
            select.offset(signed(self.offset));
        }
        self.statement(&select)
    }

    /// Conditions that no row meets twice, and that together give the rows behind `start`.
    fn ranges(&self, Term { column, order }: Term, start: Option<&Position>) -> Vec<Expr> {
        let (field, key) = (|| self.column(column), || self.column(self.table.key));
        let beyond =
            |one: Expr, other: Expr| if order == Order::Ascending { one.gt(other) } else { one.lt(other) };
        let nulls = self.table.columns[column].nullable.then(|| field().is_null());
        let Some(start) = start else {
            return nulls.map(|nulls| vec![nulls, field().is_not_null()]).unwrap_or_default();
        };
        let last_key = start.key.as_ref().filter(|_| column != self.table.key);
        let last_key = last_key.map(|cell| self.value(self.table.key, cell));
        if start.value == Cell::Null {
            let ties = last_key.map(|last| field().is_null().and(beyond(key(), last)));
            return ties
                .into_iter()
                .chain((order == Order::Ascending).then(|| field().is_not_null()))
                .collect();
        }
        let value = || self.value(column, &start.value);
        let mut ranges = match (last_key, self.context.engine()) {
            (None, _) => vec![beyond(field(), value())],
            (Some(last), Engine::Postgres) => {
                vec![beyond(Expr::tuple([field(), key()]), Expr::tuple([value(), last]))]
            }
            // Given a pair, SQLite seeks by the field alone, and then steps over every tie.
            (Some(last), Engine::Sqlite) => {
                vec![field().eq(value()).and(beyond(key(), last)), beyond(field(), value())]
            }
        };
        ranges.extend(nulls.filter(|_| order == Order::Descending));
        ranges
    }
}
