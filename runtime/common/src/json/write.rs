//! Writes a tree as JSON text, compact or indented.

use std::fmt::Write;

use super::reader::plain_run;
use super::{Json, Number};

/// Appends text as a JSON string.
pub fn write_string(out: &mut String, mut text: &str) {
    out.push('"');
    loop {
        let (plain, rest) = text.split_at(plain_run(text.as_bytes()));
        out.push_str(plain);
        let Some(special) = rest.bytes().next() else { break };
        match special {
            b'"' => out.push_str("\\\""),
            b'\\' => out.push_str("\\\\"),
            b'\n' => out.push_str("\\n"),
            b'\r' => out.push_str("\\r"),
            b'\t' => out.push_str("\\t"),
            0x08 => out.push_str("\\b"),
            0x0c => out.push_str("\\f"),
            _ => drop(write!(out, "\\u{special:04x}")),
        }
        text = rest.split_at(1).1;
    }
    out.push('"');
}

/// `level` is how far the value is indented, and `None` for compact text.
pub(super) fn write(out: &mut String, value: &Json, level: Option<usize>) {
    let inner = level.map(|level| level + 1);
    match value {
        Json::Null => out.push_str("null"),
        Json::Bool(value) => out.push_str(if *value { "true" } else { "false" }),
        Json::Number(Number::Int(value)) => drop(write!(out, "{value}")),
        Json::Number(Number::Float(value)) if value.is_finite() => {
            out.push_str(zmij::Buffer::new().format_finite(*value));
        }
        Json::Number(Number::Float(_)) => out.push_str("null"),
        Json::String(text) => write_string(out, text),
        Json::Array(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                begin_line(out, index > 0, inner);
                write(out, item, inner);
            }
            begin_line(out, false, level.filter(|_| !items.is_empty()));
            out.push(']');
        }
        Json::Object(members) => {
            out.push('{');
            for (index, (key, member)) in members.iter().enumerate() {
                begin_line(out, index > 0, inner);
                write_string(out, key);
                out.push_str(if level.is_some() { ": " } else { ":" });
                write(out, member, inner);
            }
            begin_line(out, false, level.filter(|_| !members.is_empty()));
            out.push('}');
        }
    }
}

fn begin_line(out: &mut String, has_comma: bool, level: Option<usize>) {
    if has_comma {
        out.push(',');
    }
    if let Some(level) = level {
        out.push('\n');
        out.extend(std::iter::repeat_n("  ", level));
    }
}
