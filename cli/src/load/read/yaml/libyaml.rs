//! Reads the syntax of YAML 1.1, with libyaml. No other file uses `serde_yaml`.

use std::fmt;

use serde::de::{DeserializeSeed, EnumAccess, Error, MapAccess, SeqAccess, Visitor};
use specus_common::{Json, Number};

use super::tree::{self, Builder, Flaw, Mapping, VALUE_COST};
use super::{anchors, faults};
use crate::load::read::fault::Fault;
use crate::load::read::repeats::Repeats;

pub(super) fn parse(text: &str) -> Result<(Json, Repeats), Fault> {
    let prepared = anchors::prepare(text)?;
    let mut reader = Reader { builder: Builder::new(text), flaw: None };
    let mut tree = Json::Null;
    for document in serde_yaml::Deserializer::from_str(&prepared) {
        let root =
            reader.deserialize(document).map_err(|error| explain(text, &prepared, &error, reader.flaw))?;
        tree::add_document(&mut tree, root, text)?;
    }
    Ok((tree, reader.builder.repeats))
}

fn explain(text: &str, prepared: &str, error: &serde_yaml::Error, flaw: Option<Flaw>) -> Fault {
    let byte = error.location().map_or(0, |location| location.index());
    // Renaming anchors moves bytes, but no text to another line.
    let byte = if text.len() == prepared.len() { byte } else { same_line(text, prepared, byte) };
    if let Some(flaw) = flaw {
        return flaw.at(text, byte);
    }
    let full = error.to_string();
    if full.contains("recursion limit exceeded") {
        return Fault::too_deep(byte);
    }
    if full.contains("repetition limit exceeded") {
        return faults::too_many_aliases(text, byte);
    }
    // The excerpt shows the place, which the message gives first.
    let place = error.location().map(|at| format!(" at line {} column {}", at.line(), at.column()));
    let help = full.contains("while parsing a flow").then_some(faults::CLOSE_THE_BRACKET);
    faults::syntax(text, byte, &full.replacen(&place.unwrap_or_default(), "", 1), help)
}

/// The start of the line of `text` that `byte` of `prepared` is on.
fn same_line(text: &str, prepared: &str, byte: usize) -> usize {
    let line = prepared.bytes().take(byte).filter(|byte| *byte == b'\n').count();
    text.split_inclusive('\n').take(line).map(str::len).sum()
}

/// Builds the tree. `serde_yaml`'s own `Value` refuses integers beyond 64 bits.
struct Reader {
    builder: Builder,
    /// What stopped it, since serde's errors carry only text.
    flaw: Option<Flaw>,
}

impl Reader {
    fn stop<E: Error>(&mut self, flaw: Flaw) -> E {
        self.flaw = Some(flaw);
        E::custom("the tree cannot be built")
    }

    fn spend<E: Error>(&mut self, bytes: usize) -> Result<(), E> {
        self.builder.spend(bytes).map_err(|flaw| self.stop(flaw))
    }
}

impl<'de> DeserializeSeed<'de> for &mut Reader {
    type Value = Json;

    fn deserialize<D: serde::Deserializer<'de>>(self, deserializer: D) -> Result<Json, D::Error> {
        self.spend(VALUE_COST)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reader {
    type Value = Json;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value that JSON can hold")
    }

    fn visit_unit<E: Error>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_none<E: Error>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<Json, E> {
        Ok(value.into())
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Json, E> {
        Ok(value.into())
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Json, E> {
        self.visit_i128(value.into())
    }

    fn visit_i128<E: Error>(self, value: i128) -> Result<Json, E> {
        Ok(Number::Int(value).into())
    }

    fn visit_u128<E: Error>(self, value: u128) -> Result<Json, E> {
        Ok(tree::unsigned(value))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Json, E> {
        Ok(tree::float(value))
    }

    fn visit_str<E: Error>(self, value: &str) -> Result<Json, E> {
        self.spend(value.len())?;
        Ok(value.into())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Json, A::Error> {
        let (tag, _) = access.variant::<String>()?;
        Err(Error::custom(faults::unknown_tag(&tag)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        let (mut items, mut known) = (Vec::new(), self.builder.repeats.0.len());
        while let Some(item) = access.next_element_seed(&mut *self)? {
            self.builder.repeats.below(known, items.len());
            known = self.builder.repeats.0.len();
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(Json::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        let mut mapping = Mapping::default();
        // As a `String`, a key is the text that was written: `200` and `1.10` are not numbers.
        while let Some(key) = access.next_key::<String>()? {
            self.builder.accept_key(&key).map_err(|flaw| self.stop(flaw))?;
            let known = self.builder.repeats.0.len();
            let value = access.next_value_seed(&mut *self)?;
            self.builder.repeats.below(known, &key);
            mapping.insert(key, value, &mut self.builder.repeats);
        }
        Ok(mapping.finish())
    }
}
