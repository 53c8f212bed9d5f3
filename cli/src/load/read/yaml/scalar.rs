//! What a scalar means, for the parser that gives only its text.
//!
//! This is YAML 1.2's core schema as `serde_yaml` has it, so that a value does not change with the parser:
//! `007` is text, and `0b11` and `-0x1f` are numbers.

use specus_common::{Json, Number};

use super::tree;

/// The value of a scalar that has no quotes and no tag.
pub(super) fn plain(text: &str) -> Json {
    let number = || integer(text).or_else(|| float(text).filter(|_| !is_padded(text)));
    null(text).or_else(|| boolean(text)).or_else(number).unwrap_or_else(|| text.into())
}

/// The value of a scalar with a tag such as `!!int`. The error is what the text should have been.
pub(super) fn tagged(tag: &str, text: &str) -> Result<Json, &'static str> {
    match tag {
        "null" => null(text).ok_or("null"),
        "bool" => boolean(text).ok_or("a boolean"),
        "int" => integer(text).ok_or("an integer"),
        "float" => float(text).ok_or("a float"),
        _ => Ok(text.into()),
    }
}

fn null(text: &str) -> Option<Json> {
    matches!(text, "" | "~" | "null" | "Null" | "NULL").then_some(Json::Null)
}

fn boolean(text: &str) -> Option<Json> {
    match text {
        "true" | "True" | "TRUE" => Some(true.into()),
        "false" | "False" | "FALSE" => Some(false.into()),
        _ => None,
    }
}

fn integer(text: &str) -> Option<Json> {
    let (radix, digits) = match unsigned(text).split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, unsigned(text)),
    };
    if digits.starts_with('+') || is_padded(text) {
        return None;
    }
    let size = u128::from_str_radix(digits, radix).ok()?;
    match text.starts_with('-') {
        true => Some(Number::Int(0_i128.checked_sub_unsigned(size)?).into()),
        false => Some(tree::unsigned(size)),
    }
}

fn float(text: &str) -> Option<Json> {
    let value = match (text, unsigned(text)) {
        (".nan" | ".NaN" | ".NAN", _) => f64::NAN,
        (_, ".inf" | ".Inf" | ".INF") if text.starts_with('-') => f64::NEG_INFINITY,
        (_, ".inf" | ".Inf" | ".INF") => f64::INFINITY,
        _ => text.parse().ok().filter(|value: &f64| value.is_finite())?,
    };
    Some(tree::float(value))
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// Digits behind a zero, as in a postal code.
fn is_padded(text: &str) -> bool {
    let rest = unsigned(text).strip_prefix('0').unwrap_or_default();
    !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit())
}
