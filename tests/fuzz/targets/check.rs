//! The first line as a JSON Schema, and the rest as a value to check against it.

#![no_main]

use specus::__private::store::Node;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (schema, value) = text.split_once('\n').unwrap_or((text, "0"));
    specus_fuzz::passes("check", schema, &Node::Json(value.into()));
});
