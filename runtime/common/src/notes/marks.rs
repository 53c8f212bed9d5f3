//! How notes recognise what they were made for. The generator and the export must agree on all of this, and
//! checked-in code holds its results, so none of it may change.

use foldhash::{HashMap, HashSet};

use super::Outlines;
use crate::applicator::{LIST_OF_SCHEMAS, MAP_OF_SCHEMAS, ONE_SCHEMA};
use crate::{Json, Kinds};

/// The mark that every value has, and its absence too.
pub const ANY: &str = "*";

/// FNV-1a, which is the same in every version of every library.
fn hash_bytes(seed: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(seed ^ 0x811c_9dc5, |hash, byte| (hash ^ u32::from(*byte)).wrapping_mul(0x0100_0193))
}

/// Equal values have equal hashes, whatever the order of their keys.
fn hash(value: &Json) -> u32 {
    match value {
        Json::Null => 0,
        Json::Bool(flag) => 1 + u32::from(*flag),
        Json::Number(number) => match number.as_integer() {
            Some(whole) => hash_bytes(3, &whole.to_le_bytes()),
            None => hash_bytes(4, &number.as_f64().to_le_bytes()),
        },
        Json::String(text) => hash_bytes(5, text.as_bytes()),
        Json::Array(items) => {
            items.iter().fold(6, |so_far, item| hash_bytes(so_far, &hash(item).to_le_bytes()))
        }
        Json::Object(members) => hash_members(members.iter()),
    }
}

fn hash_members<'a>(members: impl Iterator<Item = (&'a str, &'a Json)>) -> u32 {
    let one = |key: &str, value| hash_bytes(hash_bytes(7, key.as_bytes()), &hash(value).to_le_bytes());
    members.fold(8, |sum: u32, (key, value)| sum.wrapping_add(one(key, value)))
}

fn spelled(hash: u32) -> Json {
    format!("#{hash:08x}").into()
}

/// What a value is recognised by: itself if it is short, and otherwise a hash.
pub fn mark(value: &Json) -> Json {
    match value {
        Json::Bool(_) => value.clone(),
        Json::Number(number) if number.as_integer().is_some_and(|whole| whole.unsigned_abs() < 1 << 32) => {
            value.clone()
        }
        Json::String(text) if text.len() < 10 && !text.starts_with(['#', '*']) => value.clone(),
        _ => spelled(hash(value)),
    }
}

/// The mark of an object that is replaced whole. Its description does not count.
pub fn mark_of_whole(value: &Json) -> Json {
    spelled(hash_members(value.members().filter(|(key, _)| *key != "description")))
}

pub(super) fn has_mark(value: Option<&Json>, expected: &Json) -> bool {
    expected.as_str() == Some(ANY) || value.is_some_and(|value| mark(value) == *expected)
}

/// Whether a key is one of those that together say which values a schema allows.
pub fn is_keyword(key: &str) -> bool {
    #[rustfmt::skip]
    const OTHERS: [&str; 31] = [
        "$dynamicRef", "$ref", "additionalItems", "const", "contentEncoding", "contentMediaType", "contentSchema",
        "dependentRequired", "discriminator", "enum", "exclusiveMaximum", "exclusiveMinimum", "format", "itemSchema",
        "maxContains", "maxItems", "maxLength", "maxProperties", "maximum", "minContains", "minItems", "minLength",
        "minProperties", "minimum", "multipleOf", "nullable", "pattern", "required", "schema", "type", "uniqueItems",
    ];
    const EXTENSIONS: [&str; 5] =
        ["x-dependentRequired", "x-enum", "x-ms-enum", "x-patternProperties", "x-propertyNames"];
    [&OTHERS[..], &ONE_SCHEMA, &LIST_OF_SCHEMAS, &MAP_OF_SCHEMAS].iter().any(|keys| keys.contains(&key))
        || EXTENSIONS.iter().any(|start| key.starts_with(start))
}

/// Whether a member suits the schema, parameter or header that it is to be set on. Only an example or a default
/// can fail to, by its kind or by a plain bound.
pub fn suits(key: &str, value: &Json, holder: &Json) -> bool {
    let schema = holder.get("schema").unwrap_or(holder);
    let is_within = |measure: f64, least: &str, most: &str| {
        let bound = |keyword| schema.get(keyword).and_then(Json::as_number).map(|bound| bound.as_f64());
        bound(least).is_none_or(|it| measure >= it) && bound(most).is_none_or(|it| measure <= it)
    };
    let fits = |value: &Json| {
        let is_bounded = match value {
            Json::Null => return true,
            Json::Number(number) => is_within(number.as_f64(), "minimum", "maximum"),
            Json::String(text) => is_within(text.chars().count() as f64, "minLength", "maxLength"),
            _ => true,
        };
        is_bounded
            && schema.get("type").is_none_or(|names| Kinds::named(names).has(Kinds::of(value)))
            && schema.get("enum").and_then(Json::as_array).is_none_or(|values| values.contains(value))
    };
    match key {
        "default" | "example" => fits(value),
        "examples" => value.as_array().unwrap_or_default().iter().all(fits),
        _ => true,
    }
}

/// The name of each item of a list: a parameter's location and name, or else a hash of what tells a union's
/// member from the others. A name that comes again gets a number.
pub fn identities(items: &[Json]) -> Vec<String> {
    let identity = |item: &Json| match item.text("in").zip(item.text("name")) {
        Some((location, name)) => format!("{location} {name}"),
        None => {
            let telling = item.members().filter(|(key, _)| ["$ref", "const", "enum", "type"].contains(key));
            let names = item.members_of("properties").map(|(name, _)| (name, &Json::Null));
            format!("#{:08x}", hash_members(telling) ^ hash_members(names).rotate_left(1))
        }
    };
    let mut counts: HashMap<String, usize> = HashMap::default();
    let numbered =
        |name: String| match counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => name,
            count => format!("{name} {count}"),
        };
    items.iter().map(identity).map(numbered).collect()
}

/// Models whose fields a patch takes to be as they were, since it refers to them in the place of its own copy.
#[derive(Debug, Default)]
pub struct Reliance<'a> {
    /// The only properties that matter, if not all do.
    pub only: Option<Vec<&'a str>>,
    /// Properties of the user's own types, whose schemas the generator cannot know.
    pub vague: Vec<&'a str>,
}

impl<'a> Reliance<'a> {
    /// The entry of `"^"` for these outlines, each with its name.
    pub fn to_json<'n>(&self, outlines: impl IntoIterator<Item = (&'n str, &'n Json)>) -> Json {
        let marks = Json::object(outlines.into_iter().map(|(name, outline)| (name, self.mark(outline))));
        let only = self.only.as_ref().map(|names| ("only", names.iter().copied().collect()));
        let vague = (!self.vague.is_empty()).then(|| ("vague", self.vague.iter().copied().collect()));
        Json::object([("of", marks)].into_iter().chain(only).chain(vague))
    }

    pub(super) fn from_json(entry: &'a Json) -> Self {
        let names = |key| entry.list(key).iter().filter_map(Json::as_str).collect();
        Self { only: entry.get("only").map(|_| names("only")), vague: names("vague") }
    }

    pub(super) fn holds(entry: &'a Json, outlines: Outlines<'_>) -> bool {
        let reliance = Self::from_json(entry);
        entry
            .members_of("of")
            .all(|(name, was)| outlines(name).is_some_and(|now| reliance.mark(&now) == *was))
    }

    fn mark(&self, outline: &Json) -> Json {
        let required: HashSet<&str> = outline.list("required").iter().filter_map(Json::as_str).collect();
        let property = |name: &str| {
            let schema = outline.get("properties").and_then(|all| all.get(name));
            let schema =
                schema.map(|it| if self.vague.contains(&name) { Json::Null } else { mark_of_whole(it) });
            hash(&vec![name.into(), required.contains(name).into(), schema.unwrap_or(false.into())].into())
        };
        let Some(names) = &self.only else {
            let rest = outline
                .members()
                .filter(|(key, _)| is_keyword(key) && !["properties", "required"].contains(key));
            let names = outline.members_of("properties").map(|(name, _)| property(name));
            return spelled(names.fold(hash_members(rest), u32::wrapping_add));
        };
        spelled(names.iter().map(|name| property(name)).fold(0, u32::wrapping_add))
    }
}
