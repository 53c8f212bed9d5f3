//! Writes YAML that reads the same under YAML 1.1 and 1.2.
//!
//! `serde_yaml` leaves `on`, `no` and dates unquoted, and 1.1 readers (most Python and Ruby tools)
//! take those for booleans and timestamps.

use std::fmt::Write;

use super::{Json, Number};

/// A longer key must be written in the explicit form.
const LONGEST_KEY: usize = 1000;

pub(super) fn write(value: &Json) -> String {
    let mut out = String::new();
    block(&mut out, value, 0);
    out
}

/// Writes a value that starts at the cursor, and whose further lines are indented by `indent`.
fn block(out: &mut String, value: &Json, indent: usize) {
    match value {
        Json::Array(items) if !items.is_empty() => {
            for (index, item) in items.iter().enumerate() {
                pad(out, if index == 0 { 0 } else { indent });
                out.push_str("- ");
                block(out, item, indent + 2);
            }
        }
        Json::Object(object) if !object.is_empty() => {
            for (index, (key, member)) in object.iter().enumerate() {
                pad(out, if index == 0 { 0 } else { indent });
                entry(out, key, member, indent);
            }
        }
        Json::String(text) if indent > 0 && suits_literal(text) => literal(out, text, indent),
        other => {
            scalar(out, other);
            out.push('\n');
        }
    }
}

fn entry(out: &mut String, key: &str, member: &Json, indent: usize) {
    let start = out.len();
    string(out, key);
    if out.len() - start > LONGEST_KEY {
        out.insert_str(start, "? ");
        out.push('\n');
        pad(out, indent);
    }
    out.push(':');
    if member.as_array().is_some_and(|items| !items.is_empty()) || member.members().next().is_some() {
        out.push('\n');
        pad(out, indent + 2);
    } else {
        out.push(' ');
    }
    block(out, member, indent + 2);
}

fn scalar(out: &mut String, value: &Json) {
    match value {
        Json::String(text) => string(out, text),
        // YAML 1.1 needs a point and a signed exponent.
        Json::Number(Number::Float(float)) if float.is_finite() => {
            let text = format!("{float:?}");
            match text.split_once('e') {
                Some((digits, exponent)) => {
                    let point = if digits.contains('.') { "" } else { ".0" };
                    let sign = if exponent.starts_with('-') { "" } else { "+" };
                    let _ = write!(out, "{digits}{point}e{sign}{exponent}");
                }
                None => out.push_str(&text),
            }
        }
        other => out.push_str(&other.to_string()),
    }
}

fn string(out: &mut String, text: &str) {
    if suits_plain(text) {
        return out.push_str(text);
    }
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            _ if is_printable(character) => out.push(character),
            _ => drop(write!(out, "\\u{:04X}", u32::from(character))),
        }
    }
    out.push('"');
}

fn literal(out: &mut String, text: &str, indent: usize) {
    out.push_str(if text.ends_with('\n') { "|\n" } else { "|-\n" });
    for line in text.lines() {
        pad(out, if line.is_empty() { 0 } else { indent });
        out.push_str(line);
        out.push('\n');
    }
}

fn suits_plain(text: &str) -> bool {
    const WORDS: [&str; 9] = ["null", "true", "false", "yes", "no", "on", "off", "y", "n"];
    text.starts_with(|first: char| first.is_alphabetic() || "/$_".contains(first))
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !text.contains(" #")
        && text.chars().all(is_printable)
        && !WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn suits_literal(text: &str) -> bool {
    text.contains('\n')
        && !text.starts_with([' ', '\n'])
        && !text.ends_with("\n\n")
        && !text.ends_with(' ')
        && !text.contains(" \n")
        && text.chars().all(|character| character == '\n' || is_printable(character))
}

fn is_printable(character: char) -> bool {
    !character.is_control()
        && !matches!(character, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

fn pad(out: &mut String, width: usize) {
    out.extend(std::iter::repeat_n(' ', width));
}
