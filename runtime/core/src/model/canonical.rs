//! One spelling for all JSON values that are equal, so that they can be hashed.

use std::fmt::Write;

use specus_common::Json;

/// A text that two values share exactly if JSON Schema calls them equal. That of a string is the
/// string behind a `"`.
pub(crate) fn canonical(value: &Json) -> String {
    let mut out = String::new();
    match value {
        Json::String(text) => out.extend(["\"", text]),
        other => write(&mut out, other),
    }
    out
}

fn write(out: &mut String, value: &Json) {
    match value {
        Json::Null => out.push_str("null"),
        Json::Bool(value) => out.push_str(if *value { "true" } else { "false" }),
        Json::Number(number) => match number.as_integer() {
            Some(whole) => out.push_str(itoa::Buffer::new().format(whole)),
            None => drop(write!(out, "{number}")),
        },
        Json::String(text) => string(out, text),
        Json::Array(items) => {
            out.push('[');
            for item in items {
                write(out, item);
                out.push(',');
            }
            out.push(']');
        }
        Json::Object(object) => {
            let mut members: Vec<(&str, &Json)> = object.iter().collect();
            members.sort_unstable_by_key(|(key, _)| *key);
            out.push('{');
            for (key, member) in members {
                string(out, key);
                write(out, member);
                out.push(',');
            }
            out.push('}');
        }
    }
}

/// The length in front stands in for escapes.
fn string(out: &mut String, text: &str) {
    out.extend(["s", itoa::Buffer::new().format(text.len()), ":", text]);
}
