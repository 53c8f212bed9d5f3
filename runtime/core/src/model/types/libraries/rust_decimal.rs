//! The decimals of `rust_decimal`.

use super::by_way_of;
use crate::model::types::{Decimal, ParseError};

/// It fails where it would have to round.
impl TryFrom<&Decimal> for rust_decimal::Decimal {
    type Error = ParseError;

    fn try_from(ours: &Decimal) -> Result<Self, ParseError> {
        let text = ours.as_str();
        let read = if text.contains(['e', 'E']) { Self::from_scientific(text) } else { text.parse() };
        // Its parsers round without a word.
        let exact = read.ok().filter(|theirs| Decimal::from(*theirs) == *ours);
        exact.ok_or_else(|| ParseError::new("has too many digits"))
    }
}

impl From<rust_decimal::Decimal> for Decimal {
    fn from(theirs: rust_decimal::Decimal) -> Self {
        theirs.to_string().parse().unwrap_or_default()
    }
}

by_way_of!(Decimal => rust_decimal::Decimal, |ours| (&ours).try_into(), |theirs| Ok(theirs.into()));
