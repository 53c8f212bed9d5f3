//! Models as serde types, and enums as text. None of it costs anything until it is used.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use specus_common::Json;

use super::{
    Direction, Encode, Encoder, Model, Node, ParseError, Reading, Rules, declared, decode_json, decode_node,
    encode_json,
};
use crate::fault::Fault;

/// What a serializer gives.
pub type Serialized<S> = Result<<S as Serializer>::Ok, <S as Serializer>::Error>;

/// Writes a model in any serde format, with every property that it holds.
pub fn serialize<S: Serializer>(value: &dyn Encode, serializer: S) -> Serialized<S> {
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

fn summary(faults: &[Fault]) -> String {
    let place = |fault: &Fault| {
        if fault.place().is_empty() { "the value".to_owned() } else { format!("`{}`", fault.place()) }
    };
    faults
        .iter()
        .map(|fault| format!("{} {}", place(fault), fault.detail))
        .collect::<Vec<String>>()
        .join("; ")
}

/// Writes an enum's constant as plain text.
pub fn display(value: &dyn Encode, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    formatter.pad(Encoder::name_of_constant(value))
}

/// Reads an enum's constant from plain text.
pub fn parse<T: Model>(text: &str) -> Result<T, ParseError> {
    parse_checked(text).map_err(|_| ParseError::new(declared::<T>().plan().demand_constant()))
}

/// Reads a model from plain text, under all of its constraints.
pub fn parse_checked<T: Model>(text: &str) -> Result<T, ParseError> {
    // The same function reads parameters, so the two agree.
    read(&Node::Text(text.into()))
}

/// Gives a value back if it meets all of its constraints.
pub fn checked<T: Model>(value: T) -> Result<T, ParseError> {
    let bytes = encode_json(&value, Direction::Any)
        .map_err(|error| ParseError::new(format!("is invalid: {error}")))?;
    read::<T>(&Node::Json(String::from_utf8_lossy(&bytes))).map(|_| value)
}

fn read<T: Model>(node: &Node<'_>) -> Result<T, ParseError> {
    let mut slot: Option<T> = None;
    let faults = decode_node(node, &mut slot, Rules::none(), Reading::new(Direction::Any)).err();
    match (faults.as_deref(), slot) {
        (None, Some(value)) => Ok(value),
        (Some([fault, ..]), _) if fault.place().is_empty() => Err(ParseError::new(&*fault.detail)),
        (faults, _) => Err(ParseError::new(format!("is invalid: {}", summary(faults.unwrap_or_default())))),
    }
}
