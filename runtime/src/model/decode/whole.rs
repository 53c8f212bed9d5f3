//! Reads untyped values, and checks the rules that look at a value as a whole.

use std::borrow::Cow;

use serde_json::Value;
use specus_common::{Json, Number};

use super::cursor::by_index;
use super::reader::Numeral;
use super::{Decoded, Decoder, Invalid, Next, Node, Place, Rest};
use crate::model::{Declaration, Direction, Encode, Kinds, Map, Model, Null, Rules, encode_json};

impl<'a> Decoder<'a> {
    /// Reads any value, under those of the rules that are for its kind.
    pub(in crate::model) fn value(&mut self, rules: &Rules) -> Decoded<Value> {
        let kind = match self.next()? {
            Next::Of(_) if self.file().is_some() => return Err(self.refuse("must not be a file")),
            Next::Of(Kinds::OBJECT) if self.is_indexed() => Kinds::ARRAY,
            Next::Of(kind) => kind,
            // Text stays text, unless the rules speak of numbers and it is one.
            Next::Text(text) if rules.number.is_some() && Numeral::parse(text).is_some() => Kinds::NUMBER,
            Next::Text(_) => Kinds::STRING,
        };
        if let Some(kinds) = rules.kinds.filter(|kinds| !kinds.has(kind)) {
            return Err(self.refuse_with(|| kinds.demand()));
        }
        Ok(match kind {
            Kinds::BOOLEAN => self.boolean()?.into(),
            Kinds::STRING => self.string(rules)?.into(),
            Kinds::NUMBER => match self.number(rules)? {
                Number::Int(whole) => {
                    serde_json::Number::from_i128(whole).map_or((whole as f64).into(), Value::Number)
                }
                Number::Float(float) => float.into(),
            },
            Kinds::ARRAY => Vec::<Value>::decode(self, rules)?.into(),
            Kinds::OBJECT => {
                let mut members: Rest<Map<Value>> = Rest::new();
                self.map(&mut members, rules)?;
                members.0.into_iter().collect()
            }
            _ => Null::decode(self, rules).map(|_| Value::Null)?,
        })
    }

    /// Whether a tree's map is next whose keys are the indices of a list.
    pub(super) fn is_indexed(&self) -> bool {
        matches!(self.at.node, Some(Node::Map(entries))
            if entries.iter().any(|(key, _)| key == "0") && by_index(entries).is_some())
    }

    /// Reads any value as a tree.
    pub(super) fn tree(&mut self) -> Decoded<Json> {
        serde_json::from_value(self.value(Rules::none())?).map_err(|_| Invalid)
    }

    /// Checks the next value against rules that stand beside its type's own, without moving on.
    #[inline]
    pub(super) fn also(&mut self, rules: &Rules) -> Decoded<()> {
        if rules.constrains { self.check_ahead(rules) } else { Ok(()) }
    }

    fn check_ahead(&mut self, rules: &Rules) -> Decoded<()> {
        let start = self.at;
        self.value(rules)?;
        self.rewind(start)
    }

    /// The JSON text of the value that was just read: as it came, or else as it was understood.
    pub(super) fn text_of(&self, start: Place<'a>, value: Option<&dyn Encode>) -> Cow<'a, str> {
        if start.node.is_none() {
            return self.at.reader.since(start.reader.at).trim_start().into();
        }
        let bytes = value.and_then(|value| encode_json(value, Direction::Any).ok());
        bytes.and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_default().into()
    }

    #[cfg(feature = "schemars")]
    pub(in crate::model) fn place(&self) -> Place<'a> {
        self.at
    }

    /// Reads a model that has `enum`, `const` or a schema of its own on its type.
    pub fn checked<T: Model>(
        &mut self,
        declaration: &'static Declaration,
        read: impl FnOnce(&mut Self) -> Decoded<T>,
    ) -> Decoded<T> {
        let start = self.at;
        let value = read(self)?;
        self.check_whole(start, Some(&value), &declaration.plan().rules).map(|()| value)
    }

    /// Checks the value that was just read against `enum`, `const` and a schema of its own.
    pub(in crate::model) fn check_whole(
        &mut self,
        start: Place<'a>,
        value: Option<&dyn Encode>,
        rules: &Rules,
    ) -> Decoded<()> {
        let Some(whole) = &rules.whole else { return Ok(()) };
        let text = self.text_of(start, value);
        self.spend(text.len())?;
        self.check(whole.check_allowed(|| Json::parse(&text).ok()))?;
        let Some(fault) = whole.check.as_ref().and_then(|check| check.fault(&text)) else { return Ok(()) };
        let known = self.faults.len();
        self.refuse(fault.detail);
        if let Some(recorded) = self.faults.get_mut(known) {
            recorded.pointer = fault.pointer;
        }
        Err(Invalid)
    }

    /// Goes back, to read a value again.
    pub(super) fn rewind(&mut self, start: Place<'a>) -> Decoded<()> {
        const NODE: usize = 16;
        let read =
            if start.node.is_some() { NODE } else { 1 + self.at.reader.at.saturating_sub(start.reader.at) };
        self.at = start;
        self.spend(read)
    }

    /// Bounds the work on one value at a multiple of its size, whatever its schema.
    fn spend(&mut self, bytes: usize) -> Decoded<()> {
        const TIMES: usize = 64;
        const FREE: usize = 4 << 20;
        self.reread += bytes;
        if self.reread > FREE + TIMES * self.size {
            Err(self.halt("is too complex to check"))
        } else {
            Ok(())
        }
    }
}
