//! The text of server-sent events.

use std::time::Duration;

use specus_common::Json;

use super::Event;
use super::write::plain_text;
use crate::fault::BodyError;
use crate::model::{Kinds, Node, Type};

/// An event as it is on the wire.
pub(crate) type Fields = Event<Option<String>>;

/// Gathers lines into events.
#[derive(Default)]
pub(super) struct Reader(Fields);

impl Reader {
    /// The size of the event so far.
    pub(super) fn held(&self) -> usize {
        self.0.data.as_ref().map_or(0, |data| data.len() + 1)
    }

    /// Takes a line, and gives the event that it ends. As in a browser, one without data is none.
    pub(super) fn line(&mut self, line: &str) -> Option<Fields> {
        if line.is_empty() {
            return Some(std::mem::take(&mut self.0)).filter(|event| event.data.is_some());
        }
        let (name, value) = line.split_once(':').unwrap_or((line, ""));
        let value = value.strip_prefix(' ').unwrap_or(value);
        match (name, &mut self.0.data) {
            ("data", Some(data)) => data.extend(["\n", value]),
            ("data", None) => self.0.data = Some(value.to_owned()),
            ("event", _) => self.0.name = Some(value.to_owned()),
            ("id", _) if !value.contains('\0') => self.0.id = Some(value.to_owned()),
            ("retry", _) if !value.starts_with('+') => {
                self.0.retry = value.parse().ok().map(Duration::from_millis).or(self.0.retry);
            }
            _ => {}
        }
        None
    }
}

/// An event's data, for a type that may be a string, JSON, or either (a chunk, or else `[DONE]`).
pub(crate) fn data_node(data: String, ty: Option<Type>) -> Node<'static> {
    let kinds = ty.map_or(Kinds::STRING, Type::typed_kinds);
    let could_be = |kind, open| kinds.has(kind) && data.starts_with(open);
    let is_json = !kinds.has(Kinds::STRING)
        || (could_be(Kinds::OBJECT, '{') || could_be(Kinds::ARRAY, '['))
            && specus_common::json::Reader::is_json(&data);
    if is_json { Node::Json(data.into()) } else { Node::Text(data.into()) }
}

/// The bytes of [`to_node`]'s object, less its text.
pub(super) const NODE_SIZE: usize = 4 * size_of::<(String, Node<'_>)>();

/// An event as an object of its fields.
pub(crate) fn to_node(event: Fields, ty: Type) -> Node<'static> {
    // The members of a union each have their own `data`. Text is read as what each one asks for.
    let data = |data: String| match ty.property("data").filter(|data| !data.kinds().has(Kinds::OBJECT)) {
        Some(own) if own.typed_kinds().has(Kinds::ARRAY) => data_node(data, Some(own)),
        _ => Node::Text(data.into()),
    };
    let fields = [
        ("event", event.name.map(|name| Node::Text(name.into()))),
        ("id", event.id.map(|id| Node::Text(id.into()))),
        ("retry", event.retry.map(|retry| Node::Json(retry.as_millis().to_string().into()))),
        ("data", event.data.map(data)),
    ];
    Node::Map(fields.into_iter().filter_map(|(name, node)| Some((name.into(), node?))).collect())
}

/// The event that an object of its fields stands for. Any other value is an event's data.
pub(crate) fn from_object(item: &Json) -> Result<Fields, BodyError> {
    let is_field = |(name, _): (&str, &Json)| matches!(name, "data" | "event" | "id" | "retry");
    if item.as_object().is_none() || !item.members().all(is_field) {
        return Ok(Event::new(Some(plain_text(item).into_owned())));
    }
    let text = |name| item.get(name).filter(|it| !it.is_null()).map(|it| plain_text(it).into_owned());
    let retry = text("retry").map(|retry| retry.parse().map(Duration::from_millis)).transpose();
    let retry = retry.map_err(|_| BodyError::failed("an event's `retry` is not a number of milliseconds"))?;
    Ok(Event { data: text("data"), name: text("event"), id: text("id"), retry })
}

/// A value's JSON text as an event's data, in which a string stands as it is.
pub(crate) fn data_text(json: Vec<u8>) -> Result<String, BodyError> {
    match json.first() {
        Some(b'"') => serde_json::from_slice(&json).map_err(BodyError::failed),
        _ => String::from_utf8(json).map_err(BodyError::failed),
    }
}

pub(crate) fn write(event: &Fields, out: &mut Vec<u8>) -> Result<(), BodyError> {
    let mut field = |name: &str, value: &str| {
        [name, ": ", value, "\n"].iter().for_each(|piece| out.extend_from_slice(piece.as_bytes()));
    };
    let retry = event.retry.map(|retry| retry.as_millis().to_string());
    for (name, value) in [("event", &event.name), ("id", &event.id), ("retry", &retry)] {
        match value {
            // It would end the field, and what follows would pass for another.
            Some(value) if value.contains(['\r', '\n', '\0']) => {
                return Err(BodyError::failed(format!("an event's `{name}` holds a line break or a null")));
            }
            Some(value) => field(name, value),
            None => {}
        }
    }
    let lines = event.data.iter().flat_map(|data| data.split("\r\n")).flat_map(|run| run.split(['\r', '\n']));
    lines.for_each(|line| field("data", line));
    out.push(b'\n');
    Ok(())
}
