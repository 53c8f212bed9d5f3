//! Reads YAML, with the scalars of 1.2 and merge keys. No other file uses `serde_yaml`.

use std::fmt;

use serde::de::{DeserializeSeed, EnumAccess, Error, MapAccess, SeqAccess, Visitor};
use specus_common::{Json, Number, Object};

use super::{Fault, MAX_BYTES, Repeats, anchors};

/// What a value counts for against the budget, besides its text.
const VALUE_COST: usize = 16;
const INDENTED_BY_NO_BREAK_SPACE: &str = "a key starts with a no-break space";
const TOO_MANY_ALIASES: &str = "the aliases of this document expand without bound";

pub(super) fn parse(text: &str) -> Result<(Json, Repeats), Fault> {
    if let Some(byte) = text.find(is_forbidden) {
        let fault = Fault::new(byte, "invalid YAML: this control character is not allowed");
        return Err(fault.help("remove it, or write it as an escape in a double-quoted string"));
    }
    let prepared = anchors::prepare(text)?;
    // No text without aliases comes near this, and with them the tree stays linear in the file's size.
    let budget = (16 << 20) + text.len().saturating_mul(VALUE_COST + 4).min(4 * MAX_BYTES as usize);
    let mut builder = Builder { budget, repeats: Repeats::default() };
    let mut tree = Json::Null;
    for document in serde_yaml::Deserializer::from_str(&prepared) {
        match builder.deserialize(document).map_err(|error| explain(text, &prepared, &error))? {
            Json::Null => {}
            first if tree.is_null() => tree = first,
            _ => {
                let byte = text.rfind("\n---").map_or(0, |byte| byte + 1);
                return Err(
                    Fault::new(byte, "the file holds more than one YAML document").help("split it here")
                );
            }
        }
    }
    Ok((tree, builder.repeats))
}

fn is_forbidden(character: char) -> bool {
    character.is_control() && !matches!(character, '\t' | '\n' | '\u{85}')
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}

fn explain(text: &str, prepared: &str, error: &serde_yaml::Error) -> Fault {
    let byte = error.location().map_or(0, |location| location.index());
    // Renaming anchors moves bytes, but no text to another line.
    let byte = if text.len() == prepared.len() { byte } else { same_line(text, prepared, byte) };
    let full = error.to_string();
    if full.contains("recursion limit exceeded") {
        return Fault::too_deep(byte);
    }
    if full.contains(INDENTED_BY_NO_BREAK_SPACE) {
        let lines = text.split_inclusive('\n');
        let clean = lines.take_while(|line| !line.trim_start_matches([' ', '-']).starts_with('\u{a0}'));
        let line: usize = clean.map(str::len).sum();
        return Fault::no_break_space(no_break_space_near(text, line).unwrap_or(byte));
    }
    if full.contains(TOO_MANY_ALIASES) || full.contains("repetition limit exceeded") {
        let byte = if byte == 0 { text.find('*').unwrap_or_default() } else { byte };
        return Fault::new(byte, TOO_MANY_ALIASES).help("share values through `$ref` instead");
    }
    if let Some(byte) = no_break_space_near(text, byte) {
        return Fault::no_break_space(byte);
    }
    // The excerpt shows the place, which the message gives first.
    let place = error.location().map(|at| format!(" at line {} column {}", at.line(), at.column()));
    let fault =
        Fault::new(byte, format!("invalid YAML: {}", full.replacen(&place.unwrap_or_default(), "", 1)));
    match text.as_bytes().get(byte) {
        Some(b'\t') => fault.help("indent with spaces, not tabs"),
        _ if full.contains("while parsing a flow") => {
            fault.help("close the bracket that is opened there, or quote the value that holds it")
        }
        Some(b':') => fault.help("check the indentation, and quote any value that holds `: `"),
        _ => fault,
    }
}

/// A no-break space that stands for indentation or follows a key, on the line of `byte` or the one before.
fn no_break_space_near(text: &str, byte: usize) -> Option<usize> {
    let before = text.get(..text.floor_char_boundary(byte))?;
    let mut start = before.rmatch_indices('\n').nth(1).map_or(0, |(end, _)| end + 1);
    text.get(start..)?.split_inclusive('\n').take(2).find_map(|line| {
        let found = line.split_once('\u{a0}').map(|(head, _)| head);
        let found = found.filter(|head| head.trim_matches([' ', '-']).is_empty() || head.ends_with(':'));
        let byte = found.map(|head| start + head.len());
        start += line.len();
        byte
    })
}

/// The start of the line of `text` that `byte` of `prepared` is on.
fn same_line(text: &str, prepared: &str, byte: usize) -> usize {
    let line = prepared.bytes().take(byte).filter(|byte| *byte == b'\n').count();
    text.split_inclusive('\n').take(line).map(str::len).sum()
}

/// Builds the tree. `serde_yaml`'s own `Value` refuses integers beyond 64 bits.
struct Builder {
    budget: usize,
    repeats: Repeats,
}

impl Builder {
    fn spend<E: Error>(&mut self, bytes: usize) -> Result<(), E> {
        self.budget = self.budget.checked_sub(bytes).ok_or_else(|| E::custom(TOO_MANY_ALIASES))?;
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut Builder {
    type Value = Json;

    fn deserialize<D: serde::Deserializer<'de>>(self, deserializer: D) -> Result<Json, D::Error> {
        self.spend(VALUE_COST)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Builder {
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
        Ok(i128::try_from(value).map_or(Number::Float(value as f64), Number::Int).into())
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Json, E> {
        // JSON has no number for these, so they stay the words that they were.
        Ok(match value {
            f64::INFINITY => ".inf".into(),
            f64::NEG_INFINITY => "-.inf".into(),
            _ if value.is_nan() => ".nan".into(),
            _ => Number::Float(value).into(),
        })
    }

    fn visit_str<E: Error>(self, value: &str) -> Result<Json, E> {
        self.spend(value.len())?;
        Ok(value.into())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Json, A::Error> {
        let (tag, _) = access.variant::<String>()?;
        Err(Error::custom(format_args!("the tag `!{tag}` has no meaning in OpenAPI")))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        let (mut items, mut known) = (Vec::new(), self.repeats.0.len());
        while let Some(item) = access.next_element_seed(&mut *self)? {
            self.repeats.below(known, items.len());
            known = self.repeats.0.len();
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(Json::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Json, A::Error> {
        let mut object = Object::new();
        let mut merged = foldhash::HashSet::default();
        // As a `String`, a key is the text that was written: `200` and `1.10` are not numbers.
        while let Some(key) = access.next_key::<String>()? {
            // Read on, the key would silently belong to an outer mapping.
            if key.starts_with('\u{a0}') {
                return Err(Error::custom(INDENTED_BY_NO_BREAK_SPACE));
            }
            self.spend(key.len())?;
            let known = self.repeats.0.len();
            let value = access.next_value_seed(&mut *self)?;
            self.repeats.below(known, &key);
            if key == "<<" && is_mergeable(&value) {
                for (key, value) in merge_members(value) {
                    if !object.contains_key(&key) {
                        merged.insert(key.clone());
                        object.insert(key, value);
                    }
                }
                continue;
            }
            if object.contains_key(&key) && !merged.remove(&key) {
                self.repeats.found(&key);
            }
            object.insert(key, value);
        }
        object.shrink_to_fit();
        Ok(object.into())
    }
}

fn is_mergeable(value: &Json) -> bool {
    let is_map = |value: &Json| value.as_object().is_some();
    is_map(value) || value.as_array().is_some_and(|items| items.iter().all(is_map))
}

/// The members that a merge key brings, those that take precedence first.
fn merge_members(value: Json) -> Vec<(String, Json)> {
    match value {
        Json::Object(object) => object.into_iter().collect(),
        Json::Array(items) => items.into_iter().flat_map(merge_members).collect(),
        _ => Vec::new(),
    }
}
