//! Bounds and `multipleOf`, and numbers as the decimals that they are written as.

use std::cmp::Ordering;

use specus_common::{Json, Number};

use super::Detail;

/// The constraints on a number.
pub(in crate::model) struct Bounds {
    limits: Vec<(Side, Number)>,
    /// Integers from the first to the second, and floats strictly between theirs, pass for certain.
    integers: (i128, i128),
    floats: (f64, f64),
    /// The divisor, with its significant digits and their power of ten.
    step: Option<(Number, u128, i64)>,
}

#[derive(Clone, Copy)]
enum Side {
    AtLeast,
    Above,
    AtMost,
    Below,
}

impl Bounds {
    pub(super) fn new(keywords: &Json) -> Option<Self> {
        let number = |keyword: &str| keywords.get(keyword)?.as_number();
        let sides = [
            ("minimum", Side::AtLeast),
            ("exclusiveMinimum", Side::Above),
            ("maximum", Side::AtMost),
            ("exclusiveMaximum", Side::Below),
        ];
        let limits: Vec<(Side, Number)> =
            sides.into_iter().filter_map(|(keyword, side)| Some((side, number(keyword)?))).collect();
        let step = number("multipleOf").and_then(|step| {
            let text = step.to_string();
            let decimal = Digits::new(&text);
            Some((step, decimal.significand().filter(|digits| *digits > 0)?, decimal.exponent))
        });
        let (mut integers, mut floats) = ((i128::MIN, i128::MAX), (f64::NEG_INFINITY, f64::INFINITY));
        for &(side, limit) in &limits {
            let whole = limit.as_integer();
            // The cast rounds towards zero, so one further is inside on either side.
            let near = whole.unwrap_or(limit.as_f64() as i128);
            let margin = i128::from(whole.is_none() || matches!(side, Side::Above | Side::Below));
            if matches!(side, Side::AtLeast | Side::Above) {
                integers.0 = integers.0.max(near.saturating_add(margin));
                floats.0 = floats.0.max(limit.as_f64());
            } else {
                integers.1 = integers.1.min(near.saturating_sub(margin));
                floats.1 = floats.1.min(limit.as_f64());
            }
        }
        (!limits.is_empty() || step.is_some()).then_some(Self { limits, integers, floats, step })
    }

    /// Whether an integer passes for certain. If not, [`Self::check`] decides.
    #[inline]
    pub(in crate::model) fn admit_integer(&self, value: i64) -> bool {
        self.step.is_none() && (self.integers.0..=self.integers.1).contains(&value.into())
    }

    /// The same for a float.
    #[inline]
    pub(in crate::model) fn admit_float(&self, value: f64) -> bool {
        self.step.is_none() && self.floats.0 < value && value < self.floats.1
    }

    /// Whether [`Self::check`] looks at how a number is written.
    #[cfg(feature = "jsonschema")]
    pub(super) fn needs_digits(&self) -> bool {
        self.step.is_some()
    }

    /// The work of checking a number that is written so. Dividing goes digit by digit.
    pub(in crate::model) fn steps(&self, text: &str) -> usize {
        const PER_DIGIT: usize = 5;
        let digits = |(.., exponent): (Number, u128, i64)| {
            text.len() + (Digits::new(text).exponent - exponent).clamp(0, 128) as usize
        };
        PER_DIGIT * (self.limits.len() + self.step.map_or(0, digits))
    }

    /// Checks a number, given also as it was written.
    pub(in crate::model) fn check(&self, value: Number, text: &str) -> Result<(), Detail> {
        self.check_by(text, |limit| value.partial_cmp(&limit))
    }

    /// Checks a number by all of its digits, and not by the float that is nearest to it.
    pub(in crate::model) fn check_exactly(&self, text: &str) -> Result<(), Detail> {
        self.check_by(text, |limit| Some(Digits::new(text).compare(&Digits::new(&limit.to_string()))))
    }

    fn check_by(&self, text: &str, compare: impl Fn(Number) -> Option<Ordering>) -> Result<(), Detail> {
        for &(side, limit) in &self.limits {
            let (holds, words): (fn(Ordering) -> bool, &str) = match side {
                Side::AtLeast => (Ordering::is_ge, "at least"),
                Side::Above => (Ordering::is_gt, "greater than"),
                Side::AtMost => (Ordering::is_le, "at most"),
                Side::Below => (Ordering::is_lt, "less than"),
            };
            if !compare(limit).is_some_and(holds) {
                return Err(format!("must be {words} {limit}").into());
            }
        }
        match self.step {
            Some((step, digits, exponent)) if !Digits::new(text).is_multiple(digits, exponent) => {
                Err(format!("must be a multiple of {step}").into())
            }
            _ => Ok(()),
        }
    }
}

/// A JSON number, exactly: its digits times a power of ten.
pub(in crate::model) struct Digits<'a> {
    negative: bool,
    /// Without trailing zeros; it may still hold the point.
    digits: &'a str,
    exponent: i64,
}

impl<'a> Digits<'a> {
    /// Reads text that has JSON's grammar of a number.
    pub(in crate::model) fn new(text: &'a str) -> Self {
        // Far beyond any float, and far from overflow when lengths are added.
        const HUGE: i64 = 1 << 48;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent = exponent.parse().unwrap_or(if exponent.starts_with('-') { -HUGE } else { HUGE });
        let all = mantissa.trim_start_matches('-');
        let decimals = all.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let digits = all.trim_end_matches(['0', '.']);
        let zeros = all.bytes().skip(digits.len()).filter(|byte| *byte == b'0').count();
        let exponent = exponent.clamp(-HUGE, HUGE) + zeros as i64 - decimals as i64;
        Self { negative: text.starts_with('-'), digits, exponent }
    }

    fn each_digit(&self) -> impl Iterator<Item = u128> {
        self.digits.bytes().filter(u8::is_ascii_digit).map(|digit| u128::from(digit - b'0'))
    }

    /// Its digits from the first to the last that is not zero.
    pub(in crate::model) fn significant(&self) -> impl Iterator<Item = u128> {
        self.each_digit().skip_while(|digit| *digit == 0)
    }

    /// The order of the two numbers.
    pub(in crate::model) fn compare(&self, other: &Self) -> Ordering {
        let sign = |it: &Self| {
            if it.digits.is_empty() {
                0
            } else if it.negative {
                -1
            } else {
                1
            }
        };
        let magnitude = |it: &Self| it.significant().count() as i64 + it.exponent;
        let size = || {
            magnitude(self).cmp(&magnitude(other)).then_with(|| self.significant().cmp(other.significant()))
        };
        match (sign(self), sign(other)) {
            (1, 1) => size(),
            (-1, -1) => size().reverse(),
            (ours, theirs) => ours.cmp(&theirs),
        }
    }

    fn significand(&self) -> Option<u128> {
        self.each_digit().try_fold(0_u128, |value, digit| value.checked_mul(10)?.checked_add(digit))
    }

    pub(in crate::model) fn is_whole(&self) -> bool {
        self.digits.is_empty() || self.exponent >= 0
    }

    /// Its value, if it is whole and fits.
    pub(in crate::model) fn integer(&self) -> Option<i128> {
        if self.digits.is_empty() {
            return Some(0);
        }
        let size = self.significand()?.checked_mul(10_u128.checked_pow(self.exponent.try_into().ok()?)?)?;
        if self.negative { 0_i128.checked_sub_unsigned(size) } else { size.try_into().ok() }
    }

    fn is_multiple(&self, digits: u128, exponent: i64) -> bool {
        // Its last digit is not zero, so it cannot be a multiple of anything that ends further left.
        if self.digits.is_empty() || self.exponent < exponent {
            return self.digits.is_empty();
        }
        // Zeros add only factors of two and five, of which a `u128` has fewer than 128.
        let zeros = std::iter::repeat_n(0, (self.exponent - exponent).min(128) as usize);
        let shift = |rest: u128, digit: u128| Some(rest.checked_mul(10)?.checked_add(digit)? % digits);
        self.each_digit().chain(zeros).try_fold(0, shift) == Some(0)
    }
}
