//! Numbers. They are worked out as scaled integers, since `multipleOf` is decimal.

use specus_common::Number;

use super::Parts;

/// The least and the greatest integer of a format such as `int32` or `uint8`.
pub fn width(format: &str) -> Option<(i128, i128)> {
    let bits = format.strip_prefix("int").or(format.strip_prefix("uint"))?;
    let bits: u32 = bits.parse().ok().filter(|bits| [8, 16, 32, 64].contains(bits))?;
    Some(if format.starts_with('u') {
        (0, (1 << bits) - 1)
    } else {
        (-1 << (bits - 1), (1 << (bits - 1)) - 1)
    })
}

/// A valid number, near 1 where the bounds allow it.
pub(super) fn sample(parts: &Parts<'_>, whole: bool, variant: usize) -> Option<Number> {
    let whole = whole || parts.format().and_then(width).is_some();
    let needed = parts.numbers("multipleOf").map(decimals).max().unwrap_or(0);
    let finest = if whole || parts.numbers("multipleOf").next().is_some() { needed } else { 15 };
    // Every other variant has a fraction, which a `oneOf` with an integer beside it needs.
    let needed = needed.max((variant % 2) as u32).min(finest);
    // As few decimals as leave room for this variant.
    let mut grids = (needed..=finest).filter_map(|decimals| Grid::new(parts, whole, decimals)).peekable();
    let coarsest = *grids.peek()?;
    grids.find(|grid| grid.len() > variant as i128).unwrap_or(coarsest).nth(variant)
}

/// The numbers `n * step / 10^decimals`, for `n` from `first` to `last`.
#[derive(Clone, Copy)]
struct Grid {
    decimals: u32,
    step: i128,
    first: i128,
    last: i128,
}

impl Grid {
    fn new(parts: &Parts<'_>, whole: bool, decimals: u32) -> Option<Self> {
        let one = 10_i128.checked_pow(decimals)?;
        let mut step = if whole { one } else { 1 };
        for factor in parts.numbers("multipleOf").map(|factor| scale(factor, decimals).0).filter(|it| *it > 0)
        {
            step = (step / gcd(step, factor)).checked_mul(factor)?;
        }
        let widths = || parts.all("format").filter_map(|format| width(format.as_str()?));
        let mut low = widths().map(|(low, _)| low).fold(-1 << 126, i128::max).saturating_mul(one);
        let mut high = widths().map(|(_, high)| high).fold(1 << 126, i128::min).saturating_mul(one);
        let exclusive =
            |keyword, inclusive| parts.exclusive(keyword, inclusive).map(|it| scale(it, decimals));
        let bounds = |keyword| parts.numbers(keyword).map(|bound| scale(bound, decimals));
        low = bounds("minimum")
            .map(|(floor, exact)| floor.saturating_add((!exact).into()))
            .fold(low, i128::max);
        low = exclusive("exclusiveMinimum", "minimum")
            .map(|(floor, _)| floor.saturating_add(1))
            .fold(low, i128::max);
        high = bounds("maximum").map(|(floor, _)| floor).fold(high, i128::min);
        high = exclusive("exclusiveMaximum", "maximum")
            .map(|(floor, exact)| floor.saturating_sub(exact.into()))
            .fold(high, i128::min);

        let first = low.div_euclid(step).saturating_add((low.rem_euclid(step) != 0).into());
        let last = high.div_euclid(step);
        (first <= last).then_some(Self { decimals, step, first, last })
    }

    fn len(self) -> i128 {
        self.last.saturating_sub(self.first).saturating_add(1)
    }

    /// Counts up from the number nearest to one step, and then down from it.
    fn nth(self, variant: usize) -> Option<Number> {
        let start = 1.clamp(self.first, self.last);
        let offset = variant as i128 % self.len();
        let above = self.last.saturating_sub(start);
        let scaled =
            if offset <= above { start + offset } else { start - (offset - above) }.checked_mul(self.step)?;
        let one = 10_i128.checked_pow(self.decimals)?;
        if scaled % one == 0 {
            return Some(Number::Int(scaled / one));
        }
        format!("{scaled}e-{}", self.decimals).parse().ok().map(Number::Float)
    }
}

/// The shortest decimal spelling, without an exponent.
pub(super) fn spell(number: Number) -> String {
    match number {
        Number::Int(value) => value.to_string(),
        Number::Float(value) => value.to_string(),
    }
}

fn decimals(number: Number) -> u32 {
    spell(number).split_once('.').map_or(0, |(_, fraction)| fraction.len() as u32)
}

/// `number * 10^decimals`, rounded down, and whether nothing was lost.
fn scale(number: Number, decimals: u32) -> (i128, bool) {
    let text = spell(number);
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let width = decimals as usize;
    let exact = fraction.len() <= width;
    let negative = whole.starts_with('-');
    let beyond = if negative { i128::MIN } else { i128::MAX };
    let truncated = format!("{whole}{fraction:0<width$.width$}").parse().unwrap_or(beyond);
    (truncated.saturating_sub((negative && !exact).into()), exact)
}

fn gcd(left: i128, right: i128) -> i128 {
    if right == 0 { left } else { gcd(right, left % right) }
}
