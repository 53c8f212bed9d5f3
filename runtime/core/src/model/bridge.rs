//! Models as JSON text and as serde types, and enums as text. None of it costs anything until it is used.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use specus_common::Json;

use super::{
    Direction, Encode, Encoder, Model, Node, ParseError, Reading, Rules, declared, decode_json, decode_node,
    encode_json,
};
use crate::fault::Fault;

/// Reads a model from JSON text, and checks all that its schema says.
///
/// It is several times as quick as `serde_json`, which has to build a tree for a model first. Properties that
/// go only one way, such as those that are `readOnly`, are kept and are not required.
///
/// ```
/// # extern crate specus_core as specus;
/// #[derive(Debug, specus::Model)]
/// struct Arch {
///     #[model(minimum = 1)]
///     height: u32,
/// }
///
/// let arch: Arch = specus::from_json(r#"{"height": 28}"#)?;
/// assert_eq!(specus::to_json(&arch)?, r#"{"height":28}"#);
///
/// let refused = specus::from_json::<Arch>(r#"{"height": 0}"#).unwrap_err();
/// assert_eq!(refused.to_string(), "the value is invalid: `/height` must be at least 1");
/// # Ok::<(), specus::ParseError>(())
/// ```
///
/// # Errors
/// If the text is not JSON in UTF-8, or breaks the schema. The error names each place.
pub fn from_json<T: Model>(text: &(impl AsRef<[u8]> + ?Sized)) -> Result<T, ParseError> {
    let text = str::from_utf8(text.as_ref()).map_err(|_| ParseError::new("is not valid UTF-8"))?;
    let mut slot: Option<T> = None;
    let read = decode_json(text, &mut slot, Rules::none(), Reading::new(Direction::Any));
    verdict(read, slot)
}

/// Writes a model as compact JSON text, with every property that it holds. [`from_json`] has an example.
///
/// # Errors
/// If JSON has no spelling for something in it, such as an infinite number. Its constraints are not checked.
pub fn to_json<T: Model>(value: &T) -> Result<String, ParseError> {
    json_text(value)
}

fn json_text(value: &dyn Encode) -> Result<String, ParseError> {
    let invalid = |cause: &dyn fmt::Display| ParseError::new(format!("is invalid: {cause}"));
    let bytes = encode_json(value, Direction::Any).map_err(|error| invalid(&error))?;
    String::from_utf8(bytes).map_err(|error| invalid(&error))
}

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
    from_json::<T>(&json_text(&value)?).map(|_| value)
}

fn read<T: Model>(node: &Node<'_>) -> Result<T, ParseError> {
    let mut slot: Option<T> = None;
    let read = decode_node(node, &mut slot, Rules::none(), Reading::new(Direction::Any));
    verdict(read, slot)
}

fn verdict<T>(read: Result<(), Vec<Fault>>, slot: Option<T>) -> Result<T, ParseError> {
    match (read, slot) {
        (Ok(()), Some(value)) => Ok(value),
        (read, _) => Err(refusal(&read.err().unwrap_or_default())),
    }
}

fn refusal(faults: &[Fault]) -> ParseError {
    match faults {
        [fault, ..] if fault.place().is_empty() => ParseError::new(&*fault.detail),
        _ => ParseError::new(format!("is invalid: {}", summary(faults))),
    }
}
