//! Models as serde types, and enums as text. None of it costs anything until it is used.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use specus_common::Json;

use super::{
    Declaration, Direction, Encode, Model, ParseError, Reading, Rules, Violation, decode_json, encode_json,
};

/// Writes a model in any serde format, with every property that it holds.
pub fn serialize<S: Serializer>(value: &dyn Encode, serializer: S) -> Result<S::Ok, S::Error> {
    let bytes = encode_json(value, Direction::Any).map_err(ser::Error::custom)?;
    Json::parse(&String::from_utf8_lossy(&bytes)).map_err(ser::Error::custom)?.serialize(serializer)
}

/// Reads and validates a model from any serde format that describes itself.
pub fn deserialize<'de, T: Model, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let text = Json::deserialize(deserializer)?.to_string();
    let mut slot: Option<T> = None;
    let faults = decode_json(&text, &mut slot, Rules::none(), Reading::new(Direction::Any)).err();
    slot.filter(|_| faults.is_none()).ok_or_else(|| de::Error::custom(summary(&faults.unwrap_or_default())))
}

fn summary(faults: &[Violation]) -> String {
    let place = |fault: &Violation| {
        if fault.pointer.is_empty() { "the value".to_owned() } else { format!("`{}`", fault.pointer) }
    };
    faults
        .iter()
        .map(|fault| format!("{} {}", place(fault), fault.detail))
        .collect::<Vec<String>>()
        .join("; ")
}

/// Writes an enum's constant as plain text.
pub fn display(
    declaration: &'static Declaration,
    index: usize,
    formatter: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    formatter.pad(declaration.plan().members.get(index).map_or("", |member| &member.name))
}

/// Reads an enum's constant from plain text.
pub fn parse<T>(
    declaration: &'static Declaration,
    text: &str,
    variant: fn(usize) -> Option<T>,
) -> Result<T, ParseError> {
    let plan = declaration.plan();
    let index = plan.members.iter().position(|member| member.name == text);
    index.and_then(variant).ok_or_else(|| ParseError::new(plan.demand_constant()))
}
