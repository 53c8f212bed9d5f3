//! Reads untyped values, and checks the rules that look at a value as a whole.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::Value;
use specus_common::{Json, Number, Object};

use super::cursor::{REPEATED, by_index};
use super::{Decoded, Decoder, Invalid, Next, Node, Place, Slot, costs};
use crate::model::{Declaration, Direction, Encode, Kinds, Model, Null, Reading, Rules, encode_json};
use specus_common::json::Numeral;

/// The properties of an untyped object. The decoder sees to it that their names differ.
struct Entries(Vec<(String, Value)>);

impl Entries {
    fn into_object(mut self) -> Value {
        const FEW: usize = 8;
        const MANY: usize = 1 << 12;
        // Collecting sorts them and builds the tree in bulk, which does not pay for a few.
        if self.0.len() <= FEW {
            let mut object = serde_json::Map::new();
            object.extend(self.0);
            return Value::Object(object);
        }
        // serde_json's map is sorted, unless a feature has it keep the order. Sorting follows two pointers
        // for each comparison, so most of it is done here, on the names' first bytes.
        if self.0.len() >= MANY
            && size_of::<serde_json::Map<String, Value>>() == size_of::<BTreeMap<(), ()>>()
        {
            self.0.sort_by_cached_key(|(name, _)| {
                u64::from_be_bytes(std::array::from_fn(|at| name.as_bytes().get(at).copied().unwrap_or(0)))
            });
        }
        Value::Object(self.0.into_iter().collect())
    }
}

impl Slot for Entries {
    fn fill(&mut self, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        self.fill_named("", decoder, rules)
    }

    fn filled(&self) -> Option<&dyn Encode> {
        self.0.last().map(|(_, value)| value as &dyn Encode)
    }

    fn fill_named(&mut self, name: &str, decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<()> {
        if self.0.len() == self.0.capacity() {
            self.0.reserve_exact(decoder.grow(self.0.len(), size_of::<(String, Value)>())?);
        }
        decoder.spend(costs::KEY)?;
        decoder.take(name.len())?;
        self.0.push((name.to_owned(), Value::decode(decoder, rules)?));
        Ok(())
    }
}

impl<'a> Decoder<'a> {
    /// Reads any value, under those of the rules that are for its kind.
    #[inline]
    pub(in crate::model) fn value(&mut self, rules: &Rules) -> Decoded<Value> {
        // Most are strings, which need little of the large frame below.
        if self.at.node.is_none() && rules.kinds.is_none() && self.at.reader.peek() == Some(b'"') {
            self.budget.count(3 * costs::VALUE);
            return self.owned_string(rules).map(Value::String);
        }
        self.any_value(rules)
    }

    #[inline(never)]
    fn any_value(&mut self, rules: &Rules) -> Decoded<Value> {
        let kind = match self.next()? {
            Next::Of(_) if self.file().is_some() => return Err(self.refuse("must not be a file")),
            Next::Of(Kinds::OBJECT) if self.is_indexed() => Kinds::ARRAY,
            Next::Of(kind) => kind,
            // Text stays text, unless the rules speak of numbers and it is one.
            Next::Text(text) if rules.number.is_some() && Numeral::parse(text).is_some() => Kinds::NUMBER,
            Next::Text(_) => Kinds::STRING,
        };
        self.budget.count(3 * costs::VALUE);
        if let Some(kinds) = rules.kinds.filter(|kinds| !kinds.has(kind) && !self.tolerates()) {
            return Err(self.refuse_with(|| kinds.demand()));
        }
        Ok(match kind {
            Kinds::BOOLEAN => self.boolean()?.into(),
            Kinds::STRING => self.owned_string(rules)?.into(),
            Kinds::NUMBER => match self.number(rules)? {
                Number::Int(whole) => {
                    serde_json::Number::from_i128(whole).map_or_else(|| (whole as f64).into(), Value::Number)
                }
                Number::Float(float) => float.into(),
            },
            Kinds::ARRAY => Vec::<Value>::decode(self, rules)?.into(),
            Kinds::OBJECT => {
                let mut entries = Entries(Vec::new());
                self.map(&mut entries, rules)?;
                let freed = entries.0.capacity() * size_of::<(String, Value)>();
                self.collect_map(entries.0.len(), freed, size_of::<Value>())?;
                entries.into_object()
            }
            _ => Null::decode(self, rules).map(|_| Value::Null)?,
        })
    }

    /// Whether a tree's map is next whose keys are the indices of a list.
    pub(super) fn is_indexed(&self) -> bool {
        matches!(self.at.node, Some(Node::Map(entries))
            if entries.iter().any(|(key, _)| key == "0") && by_index(entries).is_some())
    }

    /// Reads any value as a tree, whose numbers are as exact as they can be kept.
    pub(super) fn tree(&mut self) -> Decoded<Json> {
        self.budget.count(2 * costs::VALUE);
        Ok(match self.next()? {
            Next::Of(_) if self.file().is_some() => return Err(self.refuse("must not be a file")),
            Next::Of(Kinds::OBJECT) if !self.is_indexed() => self.object_tree()?.into(),
            Next::Of(Kinds::OBJECT | Kinds::ARRAY) => {
                let (mut members, mut items) = (self.open_array()?, Vec::new());
                while self.next_item(&mut members)? {
                    let item = self.tree()?;
                    self.afford(self.budget.push(&mut items, item))?;
                }
                items.into()
            }
            Next::Of(Kinds::BOOLEAN) => self.boolean()?.into(),
            Next::Of(Kinds::NUMBER) => self.number(Rules::none())?.into(),
            Next::Of(Kinds::STRING) | Next::Text(_) => self.owned_string(Rules::none())?.into(),
            Next::Of(_) => Null::decode(self, Rules::none()).map(|_| Json::Null)?,
        })
    }

    fn object_tree(&mut self) -> Decoded<Object> {
        let (mut members, mut object) = (self.open_object()?, Object::new());
        while let Some(key) = self.next_key(&mut members)? {
            let count = object.len();
            let is_full = count == 0 || count >= 4 && count.is_power_of_two();
            self.take_entry(&key, is_full, count, size_of::<Json>())?;
            if object.insert(key, self.tree()?).is_some() {
                return Err(self.refuse(REPEATED));
            }
        }
        Ok(object)
    }

    /// Other text as a tree, if it is JSON.
    pub(super) fn tree_of(&mut self, text: &str) -> Decoded<Option<Json>> {
        self.spend(text.len())?;
        // The stack is guarded, and whatever was let in must be readable again.
        let mut decoder = Decoder::new(text, Reading { max_depth: usize::MAX, ..self.reading }, self.budget);
        decoder.quiet = true;
        let tree = decoder.tree().and_then(|tree| decoder.end().map(|()| tree));
        self.afford(self.budget.overrun().map_or(Ok(tree.ok()), Err))
    }

    /// Checks the next value against rules that stand beside its type's own, without moving on.
    #[inline]
    pub(super) fn also(&mut self, rules: &Rules) -> Decoded<()> {
        if rules.constrains && !self.tolerates() { self.check_ahead(rules) } else { Ok(()) }
    }

    fn check_ahead(&mut self, rules: &Rules) -> Decoded<()> {
        let start = self.mark();
        self.value(rules)?;
        self.drop_since(start);
        self.rewind(start)
    }

    /// The JSON text of the value that was just read: as it came, or else as it was understood.
    pub(super) fn text_of(&self, start: Place<'a>, value: Option<&dyn Encode>) -> Cow<'a, str> {
        if start.node.is_none() {
            return self.at.reader.since(start.reader.at).trim_start().into();
        }
        let bytes = value.and_then(|value| encode_json(value, Direction::Any).ok());
        self.budget.count(costs::KEY + 2 * bytes.as_ref().map_or(0, Vec::len));
        bytes.and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_default().into()
    }

    #[cfg(feature = "schemars")]
    pub(in crate::model) fn place(&self) -> Place<'a> {
        self.at
    }

    /// Reads a model that has `enum`, `const` or a schema of its own on its type.
    pub fn checked<T: Encode>(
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
        let Some(whole) = rules.whole.as_ref().filter(|_| !self.tolerates()) else { return Ok(()) };
        let (text, mark) = (self.text_of(start, value), self.mark());
        let tree = self.tree_of(&text)?;
        let verdict = whole.check(tree.as_ref(), self.budget);
        self.drop_since(mark);
        let Err(fault) = verdict else { return Ok(()) };
        let known = self.faults.len();
        self.refuse(fault.detail);
        if let Some(recorded) = self.faults.get_mut(known) {
            recorded.pointer = fault.pointer;
        }
        Err(Invalid)
    }
}
