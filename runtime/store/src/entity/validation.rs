//! The checks that every insert and update passes before anything is written.

use std::any::Any;
use std::cmp::Ordering;

use specus::__private::store::{Node, Rules, decode_node};
use specus::Fault;
use specus_common::Json;

use super::cell::READING;
use super::declaration::{Occasion, Reason, Rule};
use super::{Cell, Column, Kind, Stored, Table};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Write {
    Insert,
    Update,
}

impl Occasion {
    fn covers(self, write: Write) -> bool {
        matches!(
            (self, write),
            (Self::Always, _) | (Self::Insert, Write::Insert) | (Self::Update, Write::Update)
        )
    }
}

pub(super) struct Validation {
    occasion: Occasion,
    test: Test,
    /// How a schema says it, if one can.
    keyword: Option<(&'static str, Json)>,
}

enum Test {
    Present,
    Absent,
    Text(Box<Rules>),
    Compare { bound: Cell, passes: fn(Ordering) -> bool, reason: String },
    OneOf { allowed: Vec<Cell>, reason: String },
    Custom(fn(Stored<'_>) -> Result<(), Reason>),
}

impl Validation {
    /// The error completes a sentence about the field.
    pub(super) fn new(column: &Column, occasion: Occasion, rule: Rule) -> Result<Self, String> {
        let (test, keyword) = match rule {
            Rule::Present => (Test::Present, None),
            Rule::Absent => (Test::Absent, None),
            Rule::Custom(check) => (Test::Custom(check), None),
            Rule::Keyword(keyword, json) => {
                let value =
                    Json::parse(json).map_err(|error| format!("has a malformed validation: {error}"))?;
                let test = Test::of_keyword(column, keyword, &value)?;
                let is_sayable = column.kind.is_number() || !matches!(test, Test::Compare { .. });
                (test, is_sayable.then_some((keyword, value)))
            }
        };
        Ok(Self { occasion, test, keyword })
    }

    /// Null passes all but the test of absence: whether it is allowed is the column's business.
    fn check(&self, column: &Column, cell: Option<&Cell>) -> Result<(), Reason> {
        match (&self.test, cell) {
            (Test::Present, None) => Err("is required".into()),
            (Test::Absent, Some(_)) => Err("must not be set".into()),
            (Test::Present | Test::Absent, _) | (_, None | Some(Cell::Null)) => Ok(()),
            (Test::Text(rules), Some(Cell::Text(text))) => {
                let read = decode_node(&Node::Text(text.into()), &mut None::<String>, rules, READING);
                read.err().into_iter().flatten().next().map_or(Ok(()), |violation| Err(violation.detail))
            }
            (Test::Text(_), Some(_)) => Err("must be text".into()),
            (Test::Compare { bound, passes, reason }, Some(cell)) => {
                if cell.compare(bound).is_some_and(passes) { Ok(()) } else { Err(reason.clone().into()) }
            }
            (Test::OneOf { allowed, reason }, Some(cell)) => {
                if allowed.contains(cell) {
                    Ok(())
                } else {
                    Err(reason.clone().into())
                }
            }
            (Test::Custom(check), Some(cell)) => check(Stored { column, cell }),
        }
    }
}

impl Test {
    fn of_keyword(column: &Column, keyword: &'static str, value: &Json) -> Result<Self, String> {
        let cell = |value: &Json| {
            let cell = column.kind.cell(&value.to_string());
            cell.map_err(|reason| format!("is validated against {value}, which {reason}"))
        };
        let (passes, words): (fn(Ordering) -> bool, _) = match keyword {
            "minimum" => (Ordering::is_ge, "at least"),
            "maximum" => (Ordering::is_le, "at most"),
            "exclusiveMinimum" => (Ordering::is_gt, "greater than"),
            "exclusiveMaximum" => (Ordering::is_lt, "less than"),
            "enum" => {
                let values = value.as_array().unwrap_or_default();
                let spelled: Vec<_> = values.iter().map(Json::to_string).collect();
                let allowed = values.iter().map(cell).collect::<Result<_, _>>()?;
                return Ok(Self::OneOf { allowed, reason: format!("must be one of {}", spelled.join(", ")) });
            }
            _ if column.kind == Kind::Text => {
                return Ok(Self::Text(Box::new(Rules::new(&Json::object([(keyword, value.clone())])))));
            }
            _ => return Err("is not text, so it has no pattern or length to validate".to_owned()),
        };
        if matches!(column.kind, Kind::Boolean | Kind::Bytes | Kind::Json) {
            return Err("has no order, so it cannot be compared with a bound".to_owned());
        }
        Ok(Self::Compare { bound: cell(value)?, passes, reason: format!("must be {words} {value}") })
    }
}

impl Column {
    fn validations(&self, write: Write) -> impl Iterator<Item = &Validation> {
        self.validations.iter().filter(move |validation| validation.occasion.covers(write))
    }

    /// Whether a write must give it a value.
    pub(super) fn is_needed(&self, write: Write) -> bool {
        let is_indispensable = write == Write::Insert && !self.nullable && self.fallback.is_none();
        is_indispensable || self.validations(write).any(|validation| matches!(validation.test, Test::Present))
    }

    pub(super) fn is_forbidden(&self, write: Write) -> bool {
        self.validations(write).any(|validation| matches!(validation.test, Test::Absent))
    }

    /// What its validations add to its schema.
    pub(super) fn keywords(&self, write: Write) -> impl Iterator<Item = &(&'static str, Json)> {
        self.validations(write).filter_map(|validation| validation.keyword.as_ref())
    }
}

impl Table {
    /// Every reason not to write the values that `given` has, by column. `query` is what the checks of a
    /// whole object are given.
    pub(crate) fn validate<'v>(
        &self,
        write: Write,
        given: impl Fn(usize) -> Option<&'v Result<Cell, Reason>>,
        query: &dyn Any,
    ) -> Vec<Fault> {
        let mut faults = Vec::new();
        for (index, column) in self.columns.iter().enumerate() {
            let cell = match given(index) {
                Some(Err(reason)) => {
                    faults.push(column.fault(reason.clone()));
                    continue;
                }
                Some(Ok(cell)) => Some(cell),
                None => None,
            };
            match cell {
                Some(Cell::Null) if !column.nullable => faults.push(column.fault("must not be null")),
                None if column.is_needed(write) => faults.push(column.fault("is required")),
                _ => {}
            }
            let reasons = column.validations(write).filter_map(|it| it.check(column, cell).err());
            faults.extend(reasons.map(|reason| column.fault(reason)));
        }
        let checks = self.checks.iter().filter(|(occasion, _)| occasion.covers(write));
        faults
            .extend(checks.filter_map(|(_, check)| check(query).err()).map(|reason| Fault::body("", reason)));
        faults.dedup();
        faults
    }
}
