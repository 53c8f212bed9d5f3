//! A query's filters in negation normal form: groups of "all" and "any" in turn, with `not` only on tests.
//!
//! The groups lie in one list and name each other by index, so nothing here recurses.

use std::collections::HashMap;

use super::filter::{Comparison, Condition, Step, Test};
use crate::entity::Cell;
use crate::entity::declaration::Reason;

/// The first group is the whole, and every group comes before those within it.
pub(super) struct Formula<'c> {
    pub(super) groups: Vec<Group<'c>>,
    /// How many values its tests have in all.
    pub(super) values: usize,
}

#[derive(Default)]
pub(super) struct Group<'c> {
    /// Whether one member is enough.
    pub(super) is_any: bool,
    pub(super) literals: Vec<Literal<'c>>,
    pub(super) groups: Vec<usize>,
    /// How many tests it has, at any depth.
    pub(super) size: usize,
}

/// A test of one column, or its opposite.
pub(super) struct Literal<'c> {
    pub(super) column: usize,
    pub(super) is_negated: bool,
    pub(super) predicate: Predicate<'c>,
}

pub(super) enum Predicate<'c> {
    Among(Vec<&'c Cell>),
    Compare(Comparison, &'c Cell),
}

impl<'c> Formula<'c> {
    /// All of the conditions. The error is the first column that is compared with an unusable value.
    pub(super) fn new(conditions: &'c [Condition]) -> Result<Self, (usize, &'c Reason)> {
        let mut formula = Self { groups: vec![Group::default()], values: 0 };
        // Read backwards, an operator comes before its operands. This holds the group that each operand
        // still to come belongs to, and whether it is negated.
        let mut pending = Vec::new();
        let mut tests = Vec::new();
        for step in conditions.iter().flat_map(Condition::steps).rev() {
            let (group, is_negated) = pending.pop().unwrap_or((0, false));
            match step {
                Step::Test(test) => tests.push((group, is_negated, test)),
                Step::Not => pending.push((group, !is_negated)),
                Step::And | Step::Or => {
                    let inner = formula.group_within(group, matches!(step, Step::Or) != is_negated);
                    pending.extend([(inner, is_negated); 2]);
                }
            }
        }
        // Where each column's merged list is among the literals of a group.
        let mut lists = HashMap::new();
        for (index, is_negated, test) in tests.into_iter().rev() {
            let group = &mut formula.groups[index];
            group.size += 1;
            let (column, predicate) = match test {
                Test::Unusable(column, reason) => return Err((*column, reason)),
                Test::Compare(column, comparison, cell) => {
                    formula.values += 1;
                    (*column, Predicate::Compare(*comparison, cell))
                }
                Test::Among(column, cells) => {
                    formula.values += cells.len();
                    // `a = 1 OR a = 2` is one list, and so is `a <> 1 AND a <> 2`.
                    if group.is_any != is_negated {
                        let place = *lists.entry((index, *column)).or_insert(group.literals.len());
                        if let Some(Literal { predicate: Predicate::Among(list), .. }) =
                            group.literals.get_mut(place)
                        {
                            list.extend(cells);
                            continue;
                        }
                    }
                    (*column, Predicate::Among(cells.iter().collect()))
                }
            };
            group.literals.push(Literal { column, is_negated, predicate });
        }
        for index in (0..formula.groups.len()).rev() {
            let within: usize =
                formula.groups[index].groups.iter().map(|inner| formula.groups[*inner].size).sum();
            formula.groups[index].size += within;
            formula.groups[index].groups.reverse();
        }
        Ok(formula)
    }

    /// The group for an operator's operands: `outer` itself if that is of the same kind.
    fn group_within(&mut self, outer: usize, is_any: bool) -> usize {
        if self.groups[outer].is_any == is_any {
            return outer;
        }
        let inner = self.groups.len();
        self.groups.push(Group { is_any, ..Group::default() });
        self.groups[outer].groups.push(inner);
        inner
    }
}
